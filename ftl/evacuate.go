package ftl

import (
	"fmt"
	"sync/atomic"
)

// evacuate copies a victim's pages to the reserve, which takes the given label, and erases the
// victim as the new reserve. The map is untouched until every page is copied, so an interrupted
// copy is simply thrown away, and no number of interruptions can use up the reserve.
func (f *FTL) evacuate(victim Block, l label) error {
	if err := f.eraseReserve(); err != nil {
		return err
	}
	f.close(victim)
	reserve := f.collection.reserve()
	// From here on, a kill leaves a reserve that must be erased again.
	f.enter(dirty, reserve, 0)
	// The label goes in before the first copy. So whenever the map leads to a block, its label
	// says how to read it.
	f.relabel(reserve, l)
	if err := f.copyPages(reserve, victim); err != nil {
		return err
	}
	// This store commits the collection: after it, recovery finishes switching the map.
	f.enter(copied, reserve, victim)
	f.switchMap()

	f.streamOf(victim).victims.remove(victim)
	f.byWear.remove(victim)
	f.blocks[victim].spent, f.blocks[victim].misplaced = 0, 0
	pages := f.open(reserve)
	f.groupOf(victim).Blocks--
	f.groupOf(victim).Pages -= pages
	return f.eraseReserve()
}

// close takes a block's free slots out of use until its erase. A kill after it only wastes them.
func (f *FTL) close(block Block) {
	free, closed := &f.streamOf(block).free, 0
	if free.len() == 0 {
		return
	}
	for slot, end := f.slotsOf(block); slot < end; slot++ {
		if f.owners[slot] == 0 && f.room[slot] != full {
			f.room[slot] = full
			f.spend(block)
			closed++
		}
	}
	free.drop(block, closed)
}

// relabel gives the reserve its stream and code. The slots that the code lacks are full at once.
func (f *FTL) relabel(reserve Block, l label) {
	if f.isRetired(reserve) {
		// This filling is the block's last, so slots that it left unused would be lost for good.
		l = newLabel(l.stream(), 0)
	}
	f.labels[reserve] = l
	f.format(reserve, l.rung())
	first, end := f.slotsOf(reserve)
	for slot := first + Slot(f.ladder[l.rung()].Slots); slot < end; slot++ {
		f.room[slot] = full
	}
}

// validSlots lists the slots of a block that have an owner, until the next call.
func (f *FTL) validSlots(block Block) []Slot {
	first, end := f.slotsOf(block)
	valid, n := f.scratch, 0
	for i, owner := range f.owners[first:end] {
		// In this form it compiles to no branch, where one would be unpredictable.
		valid[n] = first + Slot(i)
		if owner != 0 {
			n++
		}
	}
	return valid[:n]
}

func (f *FTL) copyPages(reserve, victim Block) error {
	dst, dstEnd := f.slotsOf(reserve)
	valid := f.validSlots(victim)
	for i, src := range valid {
		if i+1 < len(valid) {
			f.medium.Prefetch(valid[i+1])
		}
		for waiting := true; waiting; dst++ {
			// The slots that a sparse code lacks are full from the start.
			if dst == dstEnd || f.room[dst] == full {
				return fmt.Errorf("collecting block %d: %w", victim, ErrWriteFailed)
			}
			f.room[dst] = full
			outcome, err := f.medium.Move(dst, src)
			if err != nil {
				return err
			}
			if outcome != Stuck {
				f.countProgram(erased)
				f.counts.Copies++
			}
			if outcome == Written {
				f.room[dst] = used
			}
			if outcome.stored() {
				f.owners[dst] = f.owners[src]
				waiting = false
			}
		}
	}
	return nil
}

// switchMap points the map at the copies, and makes the victim the reserve.
// Recovery may do it again.
func (f *FTL) switchMap() {
	reserve, victim := f.collection.reserve(), f.collection.victim()
	for slot, end := f.slotsOf(reserve); slot < end; slot++ {
		owner := f.owners[slot]
		if owner != 0 {
			f.slotOf[owner.page()] = slot.ref()
		}
	}
	f.clock++
	f.lives[reserve].opened = f.clock
	f.enter(dirty, victim, 0)
}

// open puts a block into service, files the slots that have no owner, and counts the others.
func (f *FTL) open(block Block) (pages int) {
	if !f.isRetired(block) {
		f.byWear.raise(block, ^uint64(f.blocks[block].wear))
	}
	free := &f.streamOf(block).free
	for slot, end := f.slotsOf(block); slot < end; slot++ {
		switch {
		case f.owners[slot] != 0:
			pages++
		case f.room[slot] == full:
			f.spend(block)
		default:
			free.push(slot)
		}
	}
	f.groupOf(block).Blocks++
	f.groupOf(block).Pages += pages
	return pages
}

// eraseReserve erases the reserve if it needs it, and completes that block's life.
func (f *FTL) eraseReserve() error {
	reserve := f.collection.reserve()
	if f.collection.phase() == clean {
		return nil
	}
	if f.isRetired(reserve) {
		return f.wearOut()
	}
	wear := f.wearOf(reserve)
	if err := f.medium.Erase(reserve); err != nil {
		return err
	}
	f.counts.Erases++
	added := f.wearOf(reserve) - wear
	f.counts.Wear += added
	f.groupOf(reserve).Erases++
	f.router.erased(f.labels[reserve].rung(), added)
	f.counts.AbsorbedBytes += f.lives[reserve].absorbedBytes
	f.lives[reserve].absorbedBytes = 0
	f.loadWear(reserve)
	first, end := f.slotsOf(reserve)
	clear(f.owners[first:end])
	clear(f.room[first:end])
	// Only now, or a kill could leave a clean reserve whose slots look used.
	f.enter(clean, reserve, 0)
	return nil
}

func (f *FTL) enter(p phase, reserve, victim Block) {
	atomic.StoreUint64((*uint64)(&f.collection), uint64(newCollection(p, reserve, victim)))
}
