package ftl

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// BenchmarkWrite times a random page write in steady state over a medium that
// only counts, with 1 write a slot as in uncoded storage and with 14.
func BenchmarkWrite(b *testing.B) {
	for _, mib := range []int{64, 6400} {
		for _, policy := range Policies() {
			for _, room := range []uint8{1, 14} {
				b.Run(fmt.Sprintf("size=%dMiB/gc=%s/writes=%d", mib, policy, room), func(b *testing.B) {
					c := withSpare(mib*256*5/4/85, 85, 0.25)
					c.Policy = policy
					d := newCounter(b, c, room, c.Pages)
					for d.counts.Erases < 2*int64(c.Blocks) {
						d.writePage(d.uniform())
					}
					b.ReportAllocs()
					for b.Loop() {
						d.writePage(d.uniform())
					}
				})
			}
		}
	}
}

func TestRequestsDoNotAllocate(t *testing.T) {
	forEachRule(t, func(t *testing.T, placement Placement, policy Policy) {
		c := withSpare(20, 8, 0.25)
		c.Placement, c.Policy = placement, policy
		d := newCounter(t, c, 2, c.Pages)
		assert.Zero(t, testing.AllocsPerRun(5, func() {
			for range 1000 {
				offset := int64(d.below(c.Pages-1))*4096 + 512
				_, _ = d.WriteAt(d.page, offset)
				_, _ = d.ReadAt(d.page, offset)
				_ = d.Trim(offset, 8192)
			}
		}))
		assert.Positive(t, d.Counts().Erases)
	})
}

func TestMemoryForEachSlot(t *testing.T) {
	for _, policy := range Policies() {
		c := withSpare(4000, 85, 0.25)
		c.Policy = policy
		assert.Less(t, c.StateBytes()+c.HeapBytes(), 14*c.slots())

		medium, region := &countingMedium{erases: make([]int, c.Blocks)}, make([]byte, c.StateBytes())
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := New(c, medium, region)
		runtime.ReadMemStats(&after)
		require.NoError(t, err)
		assert.LessOrEqual(t, int64(after.TotalAlloc-before.TotalAlloc), c.HeapBytes(), policy)
	}
}
