package drive

import (
	"errors"
	"fmt"
	"slices"

	"github.com/womfs/womfs/drive/internal/image"
	"github.com/womfs/womfs/drive/internal/watch"
	"github.com/womfs/womfs/ftl"
)

// ErrNoSuchPlace is wrapped by the error for a block, slot or page that the drive does not have.
var ErrNoSuchPlace = errors.New("out of range")

// View looks into a drive: at its blocks, their slots and the levels of the cells. It changes
// and counts nothing, needs no power, and is safe for concurrent use.
type View struct {
	drive *Drive
	// ownsDrive is set if the drive was opened for this view alone.
	ownsDrive bool
	// These are nil until it watches, and are used under the drive's lock.
	writes      *watch.Writes
	collections *watch.Collections
}

// View returns a view of the drive, which works until the drive is closed.
func (d *Drive) View() *View { return &View{drive: d} }

// OpenView returns a view of an image file, which it only reads. Like [Check], it recovers
// from a kill or a power cut in a private copy.
func OpenView(path string) (*View, error) {
	d, err := open(path, image.Private)
	if err != nil {
		return nil, err
	}
	return &View{drive: d, ownsDrive: true}, nil
}

// Close lets go of the image that [OpenView] opened. It leaves any other drive as it is.
func (v *View) Close() error {
	if !v.ownsDrive {
		return nil
	}
	return v.drive.Close()
}

// Config returns the drive's settings.
func (v *View) Config() Config { return v.drive.Config() }

// Geometry returns the drive's shape. Slot s lies in block s / SlotsPerBlock.
func (v *View) Geometry() Geometry { return v.drive.plan.Geometry }

// Condition is how a drive stands at one moment.
type Condition struct {
	// LivePages hold data on the chip.
	LivePages int
	Powered   bool
	// Collection is the last since [View.Watch] was first called, or nil.
	Collection *Collection
}

// Collection is the erase of a block, and the copies that emptied it.
type Collection struct {
	// Number counts from 1, so that a caller can tell how many it has missed.
	Number  int64       `json:"number"`
	Block   ftl.Block   `json:"block"`
	Copies  int         `json:"copies"`
	Targets []ftl.Block `json:"targets"`
}

// Condition returns how the drive stands, in constant time.
func (v *View) Condition() (c Condition, err error) {
	d := v.drive
	err = d.do(func() error {
		c = Condition{LivePages: d.ftl.Status().LivePages, Powered: d.power() == nil}
		if last := v.collections; last != nil && last.Seen > 0 {
			c.Collection = &Collection{last.Seen, last.Erased, last.Copies, slices.Clone(last.Targets)}
		}
		return nil
	})
	return c, err
}

// Role is the part that a block plays.
type Role string

// The roles of a block.
const (
	InService Role = "in service"
	Reserve   Role = "reserve" // the next collection copies into it
	Retired   Role = "retired" // it has reached its endurance
	Bad       Role = "bad"     // it was dead from the factory
)

// BlockView describes a block.
type BlockView struct {
	Block  ftl.Block `json:"block"`
	Role   Role      `json:"role"`
	Erases int       `json:"erases"`
	// These count its slots by [SlotState].
	Valid  int `json:"valid"`
	Stale  int `json:"stale"`
	Spent  int `json:"spent"`
	Erased int `json:"erased"`
	// Heat and Codec are the block's own on an adaptive drive. They are otherwise empty, as in the reserve.
	Heat  string `json:"heat,omitempty"`
	Codec string `json:"codec,omitempty"`
	// Slots is filled in by [View.BlocksWithSlots]. Under a sparser codec, a block of an
	// adaptive drive has only the first few of its slot numbers.
	Slots []SlotView `json:"-"`
}

// slotsPerLock bounds how long a view keeps requests waiting, to about a millisecond.
const slotsPerLock = 1 << 15

// Blocks describes count blocks from first on. Requests go on meanwhile: blocks that have
// up to 32,768 slots between them are seen at one moment, and the next ones a little later.
func (v *View) Blocks(first ftl.Block, count int) ([]BlockView, error) {
	return v.blocks(first, count, false)
}

// BlocksWithSlots is [View.Blocks] with every slot.
func (v *View) BlocksWithSlots(first ftl.Block, count int) ([]BlockView, error) {
	return v.blocks(first, count, true)
}

func (v *View) blocks(first ftl.Block, count int, withSlots bool) ([]BlockView, error) {
	d, g := v.drive, v.Geometry()
	if int64(first) >= int64(g.Blocks) {
		return nil, noSuch("block", int64(first), int64(g.Blocks))
	}
	if count < 0 || count > g.Blocks-int(first) {
		return nil, noSuch("block", int64(first)+int64(count)-1, int64(g.Blocks))
	}
	blocks := make([]BlockView, count)
	if withSlots {
		// Made before the lock is taken, since that is as slow as filling them in.
		for i := range blocks {
			blocks[i].Slots = make([]SlotView, g.SlotsPerBlock)
		}
	}
	step := max(slotsPerLock/g.SlotsPerBlock, 1)
	for start := 0; start < count; start += step {
		err := d.do(func() error {
			for i := start; i < min(start+step, count); i++ {
				blocks[i] = v.block(first+ftl.Block(i), blocks[i].Slots)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return blocks, nil
}

// block needs the lock. It fills in slots, unless that is nil.
func (v *View) block(block ftl.Block, slots []SlotView) BlockView {
	d := v.drive
	status := d.ftl.Block(block)
	view := BlockView{
		Block: block, Role: roleOf(status), Erases: d.medium.Erases(block),
		Valid: status.Valid, Stale: status.Stale, Spent: status.Spent, Erased: status.Erased,
	}
	// The reserve gets its codec only when a collection opens it.
	if d.plan.adaptive && !status.Reserve && !status.Bad {
		view.Heat, view.Codec = status.Tier.String(), d.plan.Rungs[status.Rung].Name
	}
	if slots != nil {
		view.Slots = slots[:status.Slots]
		first := ftl.Slot(block) * ftl.Slot(d.plan.SlotsPerBlock)
		for i := range view.Slots {
			view.Slots[i] = v.slot(first + ftl.Slot(i))
		}
	}
	return view
}

func roleOf(status ftl.BlockStatus) Role {
	switch {
	case status.Bad:
		return Bad
	case status.Retired:
		return Retired
	case status.Reserve:
		return Reserve
	}
	return InService
}

func noSuch(thing string, number, count int64) error {
	return fmt.Errorf("%s %d is %w: the %ss are 0 to %d", thing, number, ErrNoSuchPlace, thing, count-1)
}
