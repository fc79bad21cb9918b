package ftl

import "slices"

const fanOut = 16

// ranking finds the block with the highest score, and among those the lowest
// number. Row 0 has each block's score, or 0 for none, and each further row the
// highest of fanOut entries of the row before. Raising a score seldom goes past
// row 0, which suits a policy that hears of every spent slot.
type ranking struct{ rows [][]uint64 }

func newRanking(blocks int) ranking {
	var r ranking
	for width := blocks; ; {
		width = (width + fanOut - 1) / fanOut
		r.rows = append(r.rows, make([]uint64, width*fanOut))
		if width == 1 {
			return r
		}
	}
}

func (r *ranking) holds(block Block) bool { return r.rows[0][block] != 0 }

// raise gives a block a score above 0, and no lower than the one that it has.
func (r *ranking) raise(block Block, score uint64) {
	for _, row := range r.rows {
		if row[block] >= score {
			return
		}
		row[block] = score
		block /= fanOut
	}
}

func (r *ranking) remove(block Block) {
	var score uint64
	for _, row := range r.rows {
		row[block] = score
		block /= fanOut
		score = slices.Max(row[block*fanOut:][:fanOut])
	}
}

func (r *ranking) top() (Block, bool) {
	block, best := Block(0), slices.Max(r.rows[len(r.rows)-1])
	for _, row := range slices.Backward(r.rows) {
		block *= fanOut
		block += Block(slices.Index(row[block:][:fanOut], best))
	}
	return block, best != 0
}
