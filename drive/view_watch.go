package drive

import (
	"github.com/womfs/womfs/drive/internal/watch"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/result"
)

// WatchedCells is how many cells of a slot [View.Watch] keeps from every write.
const WatchedCells = watch.ExcerptCells

// Watch makes the drive keep its last [Collection], and the levels that slots had on either side
// of their last write, for [Contents]. From each write it keeps the run of [WatchedCells] that
// has the given cell. It keeps all cells from the first MiB of slots after each call, so a caller
// who repeats the call sees the whole of a slow drive. All this takes at most 16 MiB, so only the
// latest 16,384 writes are sure to be there.
//
// A drive serves only the view that called last. A drive that was never watched pays nothing.
func (v *View) Watch(cell int) error {
	d := v.drive
	return d.do(func() error {
		if v.collections == nil {
			v.collections = watch.NewCollections(d.ftl, d.plan.SlotsPerBlock)
			d.medium.Listen(v.collections)
		}
		if d.cells == nil {
			return nil
		}
		if v.writes == nil {
			v.writes = watch.NewWrites(d.cells, func(slot ftl.Slot) int { return d.medium.Erases(d.plan.blockOf(slot)) })
		}
		v.writes.Focus(cell)
		return nil
	})
}

// Unwatch frees the levels that [View.Watch] has kept, and keeps no more.
func (v *View) Unwatch() {
	_ = v.drive.do(func() error { // a drive that has stopped keeps nothing more
		if v.writes != nil {
			v.writes.Stop()
		}
		return nil
	})
}

// Sample returns a small picture of the chip, or nil if the drive has stopped.
// The levels are those of the block that holds the first live page.
func (d *Drive) Sample() (sample *result.Sample) {
	_ = d.do(func() error {
		s := watch.SampleWear(d.medium, d.plan.Blocks)
		if d.cells != nil {
			for slot := range d.liveSlots {
				s.Block = int(d.plan.blockOf(slot))
				break
			}
			s.Levels = watch.SampleLevels(d.cells, ftl.Slot(s.Block*d.plan.SlotsPerBlock), d.ftl.Block(ftl.Block(s.Block)).Slots)
		}
		sample = s
		return nil
	})
	return sample
}
