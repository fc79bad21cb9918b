package ladder

import (
	"cmp"
	"slices"

	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/ftl"
)

// HasMixedCosts reports whether some codes have other times or another endurance than the first, as on fewer levels.
func (l *Ladder) HasMixedCosts() bool {
	return slices.ContainsFunc(l.Rungs, func(r Rung) bool { return r.Costs != l.Rungs[0].Costs })
}

// WeighsErases reports whether some erases wear more than others.
func (l *Ladder) WeighsErases() bool { return l.chip.WearByCharge || l.HasMixedCosts() }

// Weigher returns what tells the wear of a block's next erase, or nil if each erase wears 1.
func (l *Ladder) Weigher(m medium.Medium) func(ftl.Block) float64 {
	if !l.WeighsErases() {
		return nil
	}
	return func(block ftl.Block) float64 {
		var level float64
		if l.chip.WearByCharge {
			level = m.MeanLevel(block)
		}
		return l.eraseWear(&l.Rungs[m.Rung(block)], level)
	}
}

// eraseWear is the wear of erasing a block with the given code and mean level, where 1 is
// that of a block of random data under the first code.
func (l *Ladder) eraseWear(r *Rung, meanLevel float64) float64 {
	wear := float64(l.Rungs[0].Costs.Endurance) / float64(r.Costs.Endurance)
	if l.chip.WearByCharge {
		// Random data, written once, leaves the cells halfway up the levels in use.
		wear *= meanLevel / (float64(r.LevelsInUse-1) / 2)
	}
	return wear
}

// ForFTL returns the rungs as the FTL takes them, from a short trial of each code.
func (l *Ladder) ForFTL() (codes []ftl.Code) {
	for _, r := range l.Rungs {
		sample, bytes := l.sample(r)
		writes, level := medium.RoughLife(sample, l.chip.Levels, bytes)
		codes = append(codes, ftl.Code{Slots: l.chip.BlockCells / r.Cells(), Writes: max(writes, 1), Wear: l.eraseWear(&r, level)})
	}
	return codes
}

// TypicalLife returns the writes that a slot took under the first code, in one trial.
func (l *Ladder) TypicalLife() int {
	code, bytes := l.sample(l.Rungs[0])
	life := max(medium.TypicalLife(code.Page, l.chip.Levels, bytes), 1)
	return min(life, cmp.Or(code.MaxPrograms, life))
}

// sample returns a code on pages that are quick to try, and their size. A larger page lasts
// about as long, but a fit, or a code of the user's, may hold for one size only.
func (l *Ladder) sample(r Rung) (medium.Code, int) {
	const quick = 4 << 10
	if l.chip.PageBytes <= quick || r.Slow() || r.Codec.NeedsFit() {
		return r.Code, l.chip.PageBytes
	}
	r.Page, _ = r.Codec.NewPage(quick) // a built-in code takes any size
	return r.Code, quick
}
