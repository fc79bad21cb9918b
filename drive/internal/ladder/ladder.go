package ladder

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/retention"
	"github.com/womfs/womfs/ftl"
)

// DatasheetPrograms, as MaxPrograms, allows a slot 4 programs on two levels and 1 on more.
const DatasheetPrograms = -1

// Chip is what the codes must run on.
type Chip struct {
	Levels, PageBytes, BlockCells int
	// MaxPrograms is how many programs a slot takes between erases, or 0 for any number.
	MaxPrograms int
	// Each of the Costs that is 0 takes the default for the levels that a code uses.
	Costs        device.Costs
	WearByCharge bool
}

// CostsOf returns the costs of a block under a codec.
func (c Chip) CostsOf(of *codec.Codec) device.Costs {
	own, usual := c.Costs, device.DefaultCosts(of.LevelsInUse())
	return device.Costs{
		Read: cmp.Or(own.Read, usual.Read), Program: cmp.Or(own.Program, usual.Program),
		Erase: cmp.Or(own.Erase, usual.Erase), Endurance: cmp.Or(own.Endurance, usual.Endurance), PageCells: usual.PageCells,
	}
}

// maxPrograms is how many programs a slot of a codec takes between erases, or 0 for any number.
func (c Chip) maxPrograms(of *codec.Codec) int {
	switch {
	case c.MaxPrograms != DatasheetPrograms:
		return c.MaxPrograms
	case of.LevelsInUse() == 2:
		return 4
	}
	return 1
}

// Rung is one of a drive's codes.
type Rung struct {
	medium.Code
	Codec *codec.Codec
	Costs device.Costs
}

// Fits has the fit of each code with +ecc, by its name. An image keeps them.
type Fits map[string]codec.Fit

// Ladder is the codes that fit a chip.
type Ladder struct {
	Rungs []Rung
	Fits  Fits
	chip  Chip
}

// New puts the chosen codes on a chip. Those with +ecc get the known fits, if there are any,
// and are else fitted to the rating. A code after the first is left out if it cannot meet the rating or fit a block.
func New(choice Choice, chip Chip, rating retention.Rating, known Fits) (Ladder, error) {
	l := Ladder{Fits: Fits{}, chip: chip}
	maps.Copy(l.Fits, known)
	var all []Rung
	for i, one := range choice.Codecs {
		// An image has the fits of all the codes on its ladder, and a code that cannot meet the rating is on none.
		if _, fitted := known[one.Name()]; len(known) > 0 && !fitted && i > 0 {
			continue
		}
		one, err := l.Fits.apply(one, rating)
		if err != nil && i > 0 {
			continue
		} else if err != nil {
			return l, err
		}
		page, err := one.NewPage(chip.PageBytes)
		if err != nil {
			return l, err
		}
		code := medium.Code{Name: one.Name(), Fit: l.Fits[one.Name()], Page: page, LevelsInUse: one.LevelsInUse(), MaxPrograms: chip.maxPrograms(one)}
		if one.NeedsFit() && rating.Table == nil {
			code.Tolerated = rating.Tolerated(code)
		}
		all = append(all, Rung{code, one, chip.CostsOf(one)})
	}
	if strings.HasPrefix(choice.Name, everyLevel) {
		slices.SortStableFunc(all[1:], func(a, b Rung) int { return a.Cells() - b.Cells() })
	}
	for _, r := range all {
		if len(l.Rungs) == 0 || r.Cells() <= chip.BlockCells && r.Cells() >= l.Rungs[len(l.Rungs)-1].Cells() {
			l.Rungs = append(l.Rungs, r)
		}
	}
	return l, nil
}

// apply returns a codec that can make pages. One with +ecc that has no fit yet gets one.
func (f Fits) apply(c *codec.Codec, rating retention.Rating) (*codec.Codec, error) {
	if !c.NeedsFit() {
		return c, nil
	}
	if _, known := f[c.Name()]; !known {
		fit, err := rating.Fit(c)
		if err != nil {
			return nil, err
		}
		f[c.Name()] = fit
	}
	return c.WithFit(f[c.Name()])
}

// Codes returns the rungs as a medium takes them.
func (l *Ladder) Codes() (codes []medium.Code) {
	for _, r := range l.Rungs {
		codes = append(codes, r.Code)
	}
	return codes
}

// NewPage returns one more page of a rung. It is safe for concurrent use.
func (l *Ladder) NewPage(of ftl.Rung) *codec.Page {
	page, _ := l.Rungs[of].Codec.NewPage(l.chip.PageBytes) // New has made one of this size
	return page
}

// UncodedCells returns the cells of a page with no code, on so many levels.
func UncodedCells(levels, pageBytes int) (int, error) {
	uncoded, err := codec.New("uncoded", levels)
	if err != nil {
		return 0, err
	}
	page, err := uncoded.NewPage(pageBytes)
	if err != nil {
		return 0, err
	}
	return page.Cells(), nil
}
