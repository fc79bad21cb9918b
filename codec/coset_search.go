package codec

import (
	"math/big"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/internal/kernel"
)

// searchPage runs the strategies a, b and balanced on all groups side by side.
type searchPage struct {
	cosetPage
	strategy strategy
	search   *kernel.CosetSearch
	// weights is filled on demand, by the lowest and the highest level in a slot.
	// The fewer levels lie between, the fewer bits a cost has.
	weights [][]*kernel.Weights

	need, tops, wide   kernel.Planes
	open, raise, marks []uint64
}

func newSearchPage(c cosetPage, s strategy) *searchPage {
	p := &searchPage{
		cosetPage: c, strategy: s, search: kernel.NewCosetSearch(c.code.Columns, c.code.Bits, c.run),
		need: kernel.NewPlanes(c.code.Bits, c.run),
		tops: kernel.NewPlanes(device.Planes(c.levels), c.run), wide: kernel.NewPlanes(2, c.words()),
		open: kernel.NewRow(c.words()), raise: kernel.NewRow(c.words()), marks: kernel.NewRow(c.run),
	}
	for range c.levels {
		p.weights = append(p.weights, make([]*kernel.Weights, c.levels))
	}
	return p
}

func (p *searchPage) encode(dst, cells kernel.Planes, data []byte, _ int) Outcome {
	top := p.levels - 1
	p.changes(p.need, cells.Row(0), p.packer.Split(data))
	kernel.AtLeast(p.open, cells, top)
	kernel.Not(p.open, p.open)
	if p.strategy == lowestTop {
		p.spareTops(cells)
	}
	highest := min(kernel.Highest(cells, p.wide), top-1)
	lowest := min(kernel.Lowest(cells, p.wide), highest)
	weights := &p.weights[lowest][highest]
	if *weights == nil {
		*weights = kernel.NewWeights(lowest, p.strategy.weights(highest-lowest+1, p.code.Bits), p.code.Bits)
	}
	p.search.Find(p.raise, p.need, cells, p.open, *weights)
	return fits(!kernel.Any(p.need.Words) && kernel.Increment(dst, cells, p.raise, top))
}

// spareTops closes the highest cells of each group that can do without them.
func (p *searchPage) spareTops(cells kernel.Planes) {
	below := p.wide.Row(0)
	p.highest(p.tops, cells, p.marks)
	for cell := range p.code.Cells() {
		kernel.Less(below[cell*p.run:][:p.run], cells.Part(cell, p.run), p.tops)
	}
	enough := p.search.Reachable(p.need, below)
	for cell := range p.code.Cells() {
		open := p.open[cell*p.run:][:p.run]
		kernel.Mux(open, enough, below[cell*p.run:], open)
	}
}

// weights returns a whole number for each of some successive levels. Sums of up
// to most of them are ordered exactly as the strategy orders sets of cells. No
// more cells are ever raised than a syndrome has bits.
func (s strategy) weights(levels, most int) []*big.Int {
	one, factor := big.NewInt(1), big.NewInt(int64(most))
	// In a tie, a cell outweighs any number of lower ones.
	ties := []*big.Int{new(big.Int)}
	for range levels {
		next := new(big.Int).Mul(ties[len(ties)-1], factor)
		ties = append(ties, next.Add(next, one))
	}
	weights := make([]*big.Int, levels)
	for level := range weights {
		w := big.NewInt(1)
		if s == balanced {
			w.Exp(big.NewInt(3), big.NewInt(int64(level)), nil).Lsh(w, uint(levels-1-level))
		}
		if s == balanced && most <= 4 {
			// So few cells tie only where the set with more of them lies lower.
			weights[level] = w.Mul(w, factor).Sub(w, one)
		} else {
			weights[level] = w.Mul(w, ties[levels]).Add(w, ties[level])
		}
	}
	return weights
}
