package medium

import (
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
	"github.com/womfs/womfs/internal/splitmix"
)

// Options are the controller's settings.
type Options struct {
	Scramble, VerifyWrites, Repair bool
	// Pristine promises that no fault has changed a cell before now. An image cannot promise that.
	Pristine bool
}

// Cells is a medium whose data lives in cell levels alone. It serves one
// goroutine at a time.
type Cells struct {
	Options
	layout
	listeners
	counts Counts

	chip   *errmodel.Chip
	device *device.Chip
	sensor *sensor // nil on a chip without voltages
	// intended has the levels that the cells were meant to have, or is nil.
	intended *device.Chip
	coders   []coder // by rung
	slotTable

	key uint64
	scratch
	// readBack is a page as the cells hold it, when verifying.
	readBack []byte
	tooHigh  []uint64
	watcher  func(ftl.Slot, device.Levels)

	ahead     *ahead // nil unless the medium uses other cores
	usedAhead int64
}

// scratch is what one goroutine needs to scramble and unscramble.
type scratch struct {
	keystream kernel.Keystream
	// stored is a page as the cells hold it.
	stored []byte
}

// coder is a code with its scratch memory.
type coder struct {
	Code
	cells          int
	target, mended device.Levels
	// firstOutcome is how the codec ends a first write, or Stuck before it has made one.
	firstOutcome ftl.Outcome
}

// NewCells returns a medium over a chip whose blocks hold at least one slot of each
// code. It keeps its slot table in a region of [SlotTableBytes], which starts on an
// 8-byte boundary. All zeros goes with an erased chip.
func NewCells(chip *errmodel.Chip, s Shape, o Options, region []byte) *Cells {
	m := &Cells{
		Options: o, layout: newLayout(s), chip: chip, device: chip.Device(), slotTable: viewSlotTable(region),
		key: splitmix.Mix(s.Seed), scratch: scratch{stored: newBuffer(s.PageBytes)}, readBack: newBuffer(s.PageBytes),
	}
	for _, code := range s.Codes {
		cells := code.Cells()
		target := kernel.NewPlanesApart(device.Planes(s.Levels), cells/device.WordCells)
		m.coders = append(m.coders, coder{
			Code: code, cells: cells, target: device.Levels(target), mended: device.NewLevels(cells, s.Levels),
		})
	}
	return m
}

func newBuffer(bytes int) []byte { return kernel.Bytes(kernel.NewRow(bytes / 8)) }

// Work implements [Medium].
func (m *Cells) Work() device.Work { return m.device.Work() }

// Writes implements [Medium].
func (m *Cells) Writes(slot ftl.Slot) int { return int(m.bySlot[slot].writes) }

// Levels returns a view of a slot's cells as they are, at no cost. It is for pictures, and no read.
func (m *Cells) Levels(slot ftl.Slot) device.Levels { return m.device.Peek(m.span(slot)) }

// MeanLevel implements [Medium].
func (m *Cells) MeanLevel(block ftl.Block) float64 {
	cells := m.device.Peek(device.Span{Block: device.Block(block), Cells: m.usedCells(block)})
	var sum int
	for p := range cells.Count {
		sum += kernel.Count(cells.Plane(p)) << p
	}
	return float64(sum) / float64(cells.Cells())
}

// Watch shows a function the cells of each used slot just before a write changes them.
// Nil ends that.
func (m *Cells) Watch(watcher func(slot ftl.Slot, before device.Levels)) { m.watcher = watcher }

// Bump moves a cell of a slot, and reports false if there is no such level.
func (m *Cells) Bump(slot ftl.Slot, cell, levels int) bool {
	m.Pristine = false
	span := m.span(slot)
	return m.chip.Disturb(span.Block, span.First+cell, levels)
}

// Erase implements [ftl.Medium].
func (m *Cells) Erase(block ftl.Block) error {
	m.ahead.drop()
	if err := m.chip.Erase(device.Block(block)); err != nil {
		return err
	}
	clear(m.bySlot[ftl.Slot(block)*m.slotsPerBlock:][:m.slotsPerBlock])
	m.onErase(block)
	return nil
}

// Erases implements [ftl.Medium].
func (m *Cells) Erases(block ftl.Block) int { return m.device.Erases(device.Block(block)) }

// Prefetch implements [ftl.Medium].
func (m *Cells) Prefetch(slot ftl.Slot) { m.device.Expect(m.span(slot)) }

func (m *Cells) coderOf(slot ftl.Slot) *coder { return &m.coders[m.rungAt(slot)] }

// longestSlot returns the cells in a slot of the sparsest code.
func (m *Cells) longestSlot() (cells int) {
	for i := range m.coders {
		cells = max(cells, m.coders[i].cells)
	}
	return cells
}

func (m *Cells) span(slot ftl.Slot) device.Span {
	cells := m.coderOf(slot).cells
	return device.Span{Block: device.Block(slot / m.slotsPerBlock), First: int(slot%m.slotsPerBlock) * cells, Cells: cells}
}

// site is a slot with all that a write or a repair needs of it.
type site struct {
	*coder
	slot ftl.Slot
	span device.Span
	info *slotInfo
	// target is the coder's, or that of an encoding made ahead.
	target *device.Levels
}

func (m *Cells) site(slot ftl.Slot) site {
	code := m.coderOf(slot)
	return site{code, slot, m.span(slot), &m.bySlot[slot], &code.target}
}
