// Package slotcopy gives benchmarks their unit of speed: the time to copy one
// slot of 18 KiB out of a random place in 360 MiB of memory, and back. That is
// the floor for a cell-exact write, so figures in it carry across machines.
package slotcopy

import (
	"sync"
	"testing"
	"time"

	"github.com/womfs/womfs/internal/kernel"
)

const (
	slotBytes = 18 << 10
	slots     = 360 << 20 / slotBytes
	// burst is how many copies make one measurement, of about 40 ms.
	burst = 20_000
)

type memory struct {
	slots, scratch []byte
	draws          uint64
}

// touched returns the memory after its first use, which is slow.
var touched = sync.OnceValue(func() *memory {
	m := &memory{slots: make([]byte, slots*slotBytes), scratch: make([]byte, slotBytes)}
	for i := 0; i < len(m.slots); i += 1 << 10 {
		m.slots[i] = 1
	}
	return m
})

func (m *memory) copyOne() {
	m.draws++
	slot := m.slots[kernel.Mix(m.draws)%slots*slotBytes:][:slotBytes]
	copy(m.scratch, slot)
	copy(slot, m.scratch)
}

// Time measures one slot copy, now.
func Time() time.Duration {
	m, start := touched(), time.Now()
	for range burst {
		m.copyOne()
	}
	return time.Since(start) / burst
}

// Report adds the time of an operation in slot copies to a benchmark whose loop
// has just ended.
func Report(b *testing.B) {
	b.StopTimer()
	b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(Time()), "slot-copies/op")
}
