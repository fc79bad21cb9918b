package device

import (
	"math/bits"

	"github.com/womfs/womfs/internal/kernel"
)

// Level is the charge in one cell, from 0 to q-1.
type Level uint8

// MaxLevels is the largest q.
const MaxLevels = 64

// WordCells is the number of cells in a word of a bit plane. Blocks, spans and
// Levels come in whole words.
const WordCells = 64

// Levels is a run of cells as Count bit planes, each Len words long and Stride
// words after the one before. Plane p holds bit p of every cell's level.
type Levels struct {
	Words              []uint64
	Stride, Len, Count int
}

// Planes returns the number of bit planes that hold q levels.
func Planes(q int) int { return bits.Len(uint(q - 1)) }

// NewLevels returns erased cells of q levels, rounded up to whole words.
func NewLevels(cells, q int) Levels {
	return Levels(kernel.NewPlanes(Planes(q), (cells+WordCells-1)/WordCells))
}

// Cells returns the number of cells.
func (l Levels) Cells() int { return l.Len * WordCells }

// Plane returns bit p of every cell.
func (l Levels) Plane(p int) []uint64 { return kernel.Planes(l).Row(p) }

// At returns the level of one cell.
func (l Levels) At(cell int) Level {
	var level Level
	word := l.wordOf(cell)
	for p := range l.Count {
		level |= Level(l.Words[p*l.Stride+word]>>(uint(cell)%WordCells)&1) << p
	}
	return level
}

// Set changes the level of one cell.
func (l Levels) Set(cell int, level Level) {
	first, bit := l.wordOf(cell), uint(cell)%WordCells
	for p := range l.Count {
		word := &l.Words[p*l.Stride+first]
		*word = *word&^(1<<bit) | uint64(level>>p&1)<<bit
	}
}

// wordOf returns where a cell lies in the first plane, and panics if there is no such cell.
func (l *Levels) wordOf(cell int) int {
	word := uint(cell) / WordCells
	_ = l.Words[:l.Len][word]
	return int(word)
}

// CopyFrom gives l the levels of src, which has the same number of cells.
func (l Levels) CopyFrom(src Levels) { kernel.Copy(kernel.Planes(l), kernel.Planes(src)) }
