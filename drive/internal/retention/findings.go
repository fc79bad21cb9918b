package retention

import (
	"fmt"
	"slices"

	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/result"
)

// Findings are what a result says of retention.
type Findings struct {
	// Voltages is nil without a table, and UBERBound without +ecc or under disturb.
	Voltages  *result.Voltages
	UBERBound *float64
	// Warnings say where the chip, or the bound, is not what a reader may take it for.
	Warnings []string
}

// Drive is how a drive stands.
type Drive struct {
	// Exposure has the greatest age of any live page, and the greatest wear of any block.
	Exposure
	// Rungs are the codes that hold pages.
	Rungs        []ftl.Rung
	VerifyWrites bool
	// AgedBefore is set if time had passed on an image before it was opened.
	AgedBefore bool
}

// Findings returns the voltages of a drive's oldest page, and the bound on losing it.
func (m *Monitor) Findings(d Drive) (f Findings) {
	if m.codes[0].Fit != "" {
		f.UBERBound = m.uberBound(d.Rungs, d.Exposure)
		m.doubtBound(&f, d)
	}
	r := &m.rating
	if r.Table == nil {
		return f
	}
	c := r.conditions(m.codes[0].LevelsInUse, d.Exposure)
	f.Voltages = &result.Voltages{AgeSeconds: result.Seconds(float64(d.Age) * human.Day.Seconds()), Thresholds: slices.Clone(c.Thresholds)}
	for i, level := range c.ChipLevels {
		f.Voltages.Levels = append(f.Voltages.Levels, result.LevelVoltage{Level: level, Mean: c.Means[i], Sigma: c.Sigmas[i]})
	}
	if c.PastAge {
		f.warn("pages are %.0f days old at 25C, and --voltages %s ends at %.4g: their errors are extrapolated", d.Age, r.Source, voltage.DaysOf(r.Table.LastAge()))
	}
	if c.PastWear {
		f.warn("blocks have had %d cycles, which is past the table of --voltages %s: their errors are extrapolated", d.Wear, r.Source)
	}
	return f
}

func (f *Findings) warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// doubtBound says what the bound of +ecc leaves out, or that it misses the rating.
func (m *Monitor) doubtBound(f *Findings, d Drive) {
	r, bound := &m.rating, f.UBERBound
	if bound == nil {
		f.warn("+ecc is not fitted to disturb, so there is no bound on the chance to lose a page")
		return
	}
	if *bound > r.UBER {
		f.warn("pages are past the rating of +ecc, now or once the blocks are worn: up to %.3g%% of them may be lost, "+
			"which is an UBER of %.2g for a --rated-uber of %s", 100**bound*r.pageBits(), *bound, human.FormatNumber(r.UBER))
	}
	if m.worst.WriteError > 0 && !d.VerifyWrites {
		f.warn("with --verify-writes off the bound is for each program of a page, and every copy by collection is one more")
	}
	if d.AgedBefore {
		f.warn("the bound goes by the image's own fault rates, and knows of none that was set in an earlier opening")
	}
}

// Doubts returns the warnings about a code on the rating's voltages, which need no drive but take some trials.
// The argument name is the drive's codec, and better is the one to suggest if that loses fresh pages.
func (r Rating) Doubts(code medium.Code, levels int, name, better string) []string {
	var f Findings
	if !code.ReadsSoft() && medium.LosesFreshPages(code, levels, r.PageBytes, r.conditions(code.LevelsInUse, Exposure{})) {
		f.warn("on --voltages %s, pages of %s are lost as soon as they are written; %s would keep them", r.Source, name, better)
	}
	if rated := r.exposure(); code.Fit != "" && r.conditions(code.LevelsInUse, rated).PastAge {
		f.warn("the rating is for %.0f days at 25C, which is past the table of --voltages %s: +ecc is fitted to extrapolated errors", rated.Age, r.Source)
	}
	if rates := r.Rates; rates.WearFactor > 1 && rates.Leak+rates.WriteError+rates.Disturb+rates.ReadDisturb == 0 {
		f.warn("--wear-factor does not change voltages; a table with several values of cycles does")
	}
	return f.Warnings
}
