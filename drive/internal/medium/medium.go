// Package medium has the two media that an FTL can run on. [Cells] stores pages
// in the cells of a chip, with scrambling, a codec, checksums, write
// verification and repair. [Counting] stores nothing, and only knows how long
// slots last. [Aged] wraps either, and a [Listener] hears of their operations.
package medium

import (
	"iter"
	"time"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
)

// Medium is what a drive needs of either medium.
type Medium interface {
	ftl.Medium
	// Work returns all that the chip has done.
	Work() device.Work
	// Listen adds a listener to the chip's operations.
	Listen(Listener)
	// Format gives an erased block one of the codes, and Rung tells which it has.
	Format(ftl.Block, ftl.Rung)
	Rung(ftl.Block) ftl.Rung
	// Writes returns how many pages a slot has taken since its erase.
	Writes(ftl.Slot) int
	// MeanLevel returns the mean level of the cells in a block's slots.
	MeanLevel(ftl.Block) float64
	// Peek is a read that changes and counts nothing. It returns the errors that it
	// corrected, and whether the data passed its checksum.
	Peek(slot ftl.Slot, data []byte) (corrected int, good bool)
	// Counts returns the faults so far, and the answers to them.
	Counts() Counts
	// Pass moves the clock on by a span, in which voltages drift by an age. Waited reads the clock.
	Pass(span time.Duration, age voltage.Days) error
	Waited() time.Duration
	// Oldest returns the greatest age of the voltages in some slots.
	Oldest(slots iter.Seq[ftl.Slot]) voltage.Days
}

// Code is a codec on pages of one size.
type Code struct {
	Name string
	*codec.Page
	// Fit tells apart the codes of one name under +ecc, and is empty for any other.
	Fit codec.Fit
	// LevelsInUse is how many of the chip's levels the code uses.
	LevelsInUse int
	// Tolerated is the errors that a read may correct, on a chip without voltages, and leave the page where it is.
	Tolerated int
	// MaxPrograms is how many programs a slot takes between erases, or 0 for any number.
	MaxPrograms int
}

// Shape is what both media are built from.
type Shape struct {
	device.Geometry
	// Codes has one code, or the ladder of an adaptive drive. The first numbers the slots.
	Codes     []Code
	PageBytes int
	Seed      uint64
}

// layout knows where slots lie, and which code each block has.
type layout struct {
	Shape
	slotsPerBlock ftl.Slot
	// rungs is nil if there is one code.
	rungs []ftl.Rung
}

func newLayout(s Shape) layout {
	l := layout{Shape: s, slotsPerBlock: ftl.Slot(s.BlockCells / s.Codes[0].Cells())}
	if len(s.Codes) > 1 {
		l.rungs = make([]ftl.Rung, s.Blocks)
	}
	return l
}

// Format implements [Medium].
func (l *layout) Format(block ftl.Block, rung ftl.Rung) {
	if l.rungs != nil {
		l.rungs[block] = rung
	}
}

// Rung implements [Medium].
func (l *layout) Rung(block ftl.Block) ftl.Rung {
	if l.rungs == nil {
		return 0
	}
	return l.rungs[block]
}

func (l *layout) rungAt(slot ftl.Slot) ftl.Rung {
	if l.rungs == nil {
		return 0
	}
	return l.rungs[slot/l.slotsPerBlock]
}

// usedCells is how many cells from its start a block's slots take.
func (l *layout) usedCells(block ftl.Block) int {
	return l.BlockCells - l.BlockCells%l.Codes[l.Rung(block)].Cells()
}
