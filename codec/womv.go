package codec

import (
	"fmt"

	"github.com/womfs/womfs/codec/internal/pack"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/internal/kernel"
)

// residue stores some bits in one cell, as its level mod 2^bits. This is the
// WOM-v code of Jaffer, Mahdaviani and Schroeder (FAST 2022).
type residue struct{ bits, levels int }

func womv(bits int) family {
	return family{
		name: fmt.Sprintf("womv%d", bits), summary: fmt.Sprintf("WOM-v: a cell's level mod %d", 1<<bits),
		build: func(levels int, _ strategy) (inner, error) { return residue{bits, levels}.inner() },
	}
}

// parity has one word for each message, so a strategy has nothing to choose.
func parity(levels int, s strategy) (inner, error) {
	if s == complement {
		return inner{}, errNoComplement
	}
	return residue{1, levels}.inner()
}

func (r residue) inner() (inner, error) {
	if r.levels < r.Messages() {
		return inner{}, fmt.Errorf("%d bits in a cell need %d levels or more, and the cells have %d",
			r.bits, r.Messages(), r.levels)
	}
	return inner{
		group:    Group{Code: r, Labels: bitLabels(r.bits), Promise: []int{r.Messages()}, Alphabet: r.Messages()},
		byParity: r.bits == 1,
		newPager: func(bytes int) pager {
			packer := pack.Bits(bytes, r.bits)
			return &residuePage{r, packer, kernel.NewRow(packer.Words())}
		},
	}, nil
}

func (r residue) Cells() int    { return 1 }
func (r residue) Messages() int { return 1 << r.bits }

func (r residue) Encode(cells []device.Level, m Message, _ int) bool {
	level := int(cells[0]) + (int(m)-int(cells[0]))&(r.Messages()-1)
	if level >= r.levels {
		return false
	}
	cells[0] = device.Level(level)
	return true
}

func (r residue) Decode(cells []device.Level, _ int) (Message, bool) {
	return Message(int(cells[0]) & (r.Messages() - 1)), true
}

type residuePage struct {
	residue
	packer pack.Packer
	marks  []uint64
}

func (r *residuePage) words() int          { return r.packer.Words() }
func (r *residuePage) footprints() [][]int { return r.packer.Footprints() }

// encode puts the message in the low planes, and carries into the others where
// that alone would lower the cell.
func (r *residuePage) encode(dst, cells kernel.Planes, data []byte, _ int) Outcome {
	message, high := r.packer.Split(data), dst.Rows(r.bits, dst.Count)
	kernel.Less(r.marks, message, cells)
	kernel.Copy(dst.Rows(0, r.bits), message)
	if high.Count == 0 {
		return fits(!kernel.Any(r.marks))
	}
	if !kernel.Increment(high, cells.Rows(r.bits, cells.Count), r.marks, (r.levels-1)>>r.bits) {
		return Stuck
	}
	if r.levels%r.Messages() == 0 {
		return Written
	}
	kernel.AtLeast(r.marks, dst, r.levels)
	return fits(!kernel.Any(r.marks))
}

func (r *residuePage) decode(data []byte, cells kernel.Planes, _ int) {
	kernel.Copy(r.packer.Rows(data), cells)
	r.packer.Join(data)
}

func fits(ok bool) Outcome {
	if ok {
		return Written
	}
	return Stuck
}
