package binary

import (
	"math/bits"
	"slices"

	"github.com/womfs/womfs/device"
)

// Ranking orders sets of cells to raise. Ties go to the set that leaves the
// lowest levels, sorted from the top, and then to the one with the earliest cell.
type Ranking int

const (
	// Fewest counts the cells.
	Fewest Ranking = iota
	// Lightest adds up 1.5^level.
	Lightest
)

// cost is exact: 1.5^63 in whole numbers needs more than one word.
type cost struct{ high, low, tie uint64 }

func (a cost) plus(b cost) cost {
	low, carry := bits.Add64(a.low, b.low, 0)
	return cost{a.high + b.high + carry, low, a.tie + b.tie}
}

func (a cost) less(b cost) bool {
	_, borrow := bits.Sub64(a.tie, b.tie, 0)
	_, borrow = bits.Sub64(a.low, b.low, borrow)
	_, borrow = bits.Sub64(a.high, b.high, borrow)
	return borrow == 1
}

// powers[l] is 1.5^l times 2^63.
var powers = func() (p [device.MaxLevels]cost) {
	p[0].low = 1 << 63
	for l := 1; l < len(p); l++ {
		p[l] = p[l-1].plus(cost{high: p[l-1].high >> 1, low: p[l-1].high<<63 | p[l-1].low>>1})
	}
	return p
}()

// weigh gives each cell its cost. Of two sets, the one with fewer cells at the
// highest level where they differ leaves the lower levels. So in a tie, a cell
// outweighs all the cells below it together.
func (r Ranking) weigh(costs *[MaxCells]cost, cells []device.Level) {
	var ties [device.MaxLevels]uint64
	for _, level := range cells {
		ties[level]++
	}
	weight := uint64(1)
	for level, count := range ties[:slices.Max(cells)+1] {
		ties[level], weight = weight, weight*(count+1)
	}
	for i, level := range cells {
		costs[i] = cost{low: 1}
		if r == Lightest {
			costs[i] = powers[level]
		}
		costs[i].tie = ties[level]
	}
}

// earlier reports whether a has the first cell in which the two sets differ.
func earlier(a, b Word) bool { return a&(a^b)&-(a^b) != 0 }
