package device

import "fmt"

// Block numbers the blocks of a chip from 0.
type Block uint32

// Span is a run of cells in one block. First and Cells are multiples of WordCells.
type Span struct {
	Block        Block
	First, Cells int
}

// Geometry is the shape of a chip.
type Geometry struct {
	Levels     int // q
	Blocks     int
	BlockCells int
}

// CellBytes is the size of the region that holds the cells.
func (g Geometry) CellBytes() int64 {
	return int64(g.Blocks) * int64(g.BlockCells) / 8 * int64(Planes(g.Levels))
}

// WearBytes is the size of the region that holds the erase counts.
func (g Geometry) WearBytes() int64 { return 8 * int64(g.Blocks) }

func (g Geometry) check() error {
	switch {
	case g.Levels < 2 || g.Levels > MaxLevels:
		return fmt.Errorf("a cell has from 2 to %d levels, not %d", MaxLevels, g.Levels)
	case g.Blocks < 1:
		return fmt.Errorf("a chip needs a block, and this one has %d", g.Blocks)
	case g.BlockCells < 1 || g.BlockCells%WordCells != 0:
		return fmt.Errorf("a block has a positive multiple of %d cells, not %d", WordCells, g.BlockCells)
	}
	return nil
}

func (g Geometry) holds(s Span) bool {
	return int(s.Block) < g.Blocks && s.First >= 0 && s.Cells >= 0 && s.Cells <= g.BlockCells-s.First &&
		(s.First|s.Cells)%WordCells == 0
}
