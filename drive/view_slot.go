package drive

import (
	"errors"
	"fmt"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/watch"
	"github.com/womfs/womfs/ftl"
)

// ErrNoData is wrapped by the error for a page that has no slot: it was never written, was
// trimmed, or is still in the write cache.
var ErrNoData = errors.New("holds no data on the chip")

// SlotState is what a slot is good for.
type SlotState string

// The states of a slot.
const (
	Valid  SlotState = "valid"  // it holds a page
	Stale  SlotState = "stale"  // its page has moved on, and it may have room for another
	Spent  SlotState = "spent"  // only an erase helps
	Erased SlotState = "erased" // it has taken no write since the erase
)

var slotStates = [...]SlotState{ftl.SlotValid: Valid, ftl.SlotStale: Stale, ftl.SlotSpent: Spent, ftl.SlotErased: Erased}

// SlotView describes a slot.
type SlotView struct {
	Slot  ftl.Slot
	State SlotState
	// Page is the one that a valid slot holds.
	Page ftl.Page
	// Writes counts its programs since the erase.
	Writes int
}

// Contents is a slot with its cells.
type Contents struct {
	SlotView
	// Block has the slot, and does not list its slots.
	Block BlockView
	// Levels has one for each cell. It is empty at the fidelity of pages.
	Levels []device.Level
	// Before has the levels just before the slot's last write, of the cells from BeforeFirst on.
	// After a first write they are all there, and all 0. After a rewrite there are only
	// those that [View.Watch] has kept, if any.
	Before      []device.Level
	BeforeFirst int
	// After has the levels that the last write left, as far as [View.Watch] has kept them.
	// Where Levels differs from it, a fault or a repair has moved the cell since.
	After      []device.Level
	AfterFirst int
	// Voltages is nil without [Config.Voltages], and for an erased slot.
	Voltages *SlotVoltages
}

// Slot returns what a slot holds.
func (v *View) Slot(slot ftl.Slot) (Contents, error) {
	if slots := v.Geometry().slots(); int64(slot) >= slots {
		return Contents{}, noSuch("slot", int64(slot), slots)
	}
	return v.contents(func() (ftl.Slot, error) { return slot, nil })
}

// Page returns the slot that holds a page.
func (v *View) Page(page ftl.Page) (Contents, error) {
	if pages := int64(v.Geometry().Pages); int64(page) >= pages {
		return Contents{}, noSuch("page", int64(page), pages)
	}
	return v.contents(func() (ftl.Slot, error) {
		slot, live := v.drive.ftl.Locate(page)
		if !live {
			return 0, fmt.Errorf("page %d %w", page, ErrNoData)
		}
		return slot, nil
	})
}

// contents copies the bit planes under the lock, and does the slow work of unpacking them after it.
func (v *View) contents(find func() (ftl.Slot, error)) (c Contents, err error) {
	d := v.drive
	var now, before, after watch.Snapshot
	err = d.do(func() error {
		slot, err := find()
		if err != nil {
			return err
		}
		c.Block = v.block(d.plan.blockOf(slot), nil)
		if slots := d.ftl.Block(c.Block.Block).Slots; int(slot)%d.plan.SlotsPerBlock >= slots {
			return fmt.Errorf("slot %d is %w: block %d now has %d slots", slot, ErrNoSuchPlace, c.Block.Block, slots)
		}
		c.SlotView = v.slot(slot)
		if d.cells != nil {
			now, c.Voltages = watch.Take(d.cells.Levels(slot)), v.voltages(slot)
		}
		if v.writes != nil {
			before, after = v.writes.Around(slot)
		}
		return nil
	})
	if err != nil {
		return Contents{}, err
	}
	c.Levels, c.Before, c.After = now.Unpack(), before.Unpack(), after.Unpack()
	c.BeforeFirst, c.AfterFirst = before.First, after.First
	if c.Writes == 1 {
		c.Before, c.BeforeFirst = make([]device.Level, len(c.Levels)), 0
	}
	return c, nil
}

// slot needs the lock.
func (v *View) slot(slot ftl.Slot) SlotView {
	state, page := v.drive.ftl.Slot(slot)
	return SlotView{Slot: slot, State: slotStates[state], Page: page, Writes: v.drive.medium.Writes(slot)}
}
