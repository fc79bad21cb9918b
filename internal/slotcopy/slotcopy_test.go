package slotcopy

import "testing"

// BenchmarkSlotCopy should come out at one slot copy.
func BenchmarkSlotCopy(b *testing.B) {
	m := touched()
	for b.Loop() {
		m.copyOne()
	}
	Report(b)
}
