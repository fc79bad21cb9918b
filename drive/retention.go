package drive

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/womfs/womfs/drive/internal/retention"
	"github.com/womfs/womfs/ftl"
)

func (p *plan) rating() retention.Rating {
	c := p.config
	return retention.Rating{
		Table: p.voltages, Source: c.Voltages, FixedThresholds: c.FixedThresholds, Temperature: c.Temperature.celsius(), Rates: p.rates(),
		For: cmp.Or(c.RatedFor, defaultRatedFor), UBER: cmp.Or(c.RatedUBER, defaultRatedUBER), PageBytes: c.PageSize,
	}
}

// checkRated says why +ecc has no meaning on this drive.
func (p *plan) checkRated() error {
	c := p.config
	switch {
	case !c.IsRated():
	case c.Voltages == "" && c.Leak == 0 && c.WriteError == 0:
		return fmt.Errorf("%s fits itself to the faults of the chip, and there is none to fit to; add --voltages tlc, --leak or --write-error", c.Codec)
	case !c.Scramble:
		return fmt.Errorf("%s needs --scramble on: its checks are chosen for the levels of random data", c.Codec)
	}
	return nil
}

// Warnings returns what a user should hear before the drive is built: above all, that its
// codec cannot keep a page on its chip. A result repeats them.
func (c Config) Warnings() []string {
	if c.Voltages == "" {
		return nil
	}
	p, err := newPlan(c)
	if err != nil {
		return nil
	}
	return p.doubts()
}

// retentionFindings takes a look at every live page, if the drive has voltages.
func (d *Drive) retentionFindings() retention.Findings {
	if d.plan.voltages == nil && !d.plan.config.IsRated() {
		return retention.Findings{}
	}
	state := retention.Drive{
		Exposure: retention.Exposure{Waited: d.medium.Waited(), Age: d.medium.Oldest(d.liveSlots), Wear: d.aged.MaxCycles()},
		Rungs:    []ftl.Rung{0}, VerifyWrites: d.plan.config.VerifyWrites, AgedBefore: d.agedBefore,
	}
	for _, g := range d.ftl.Groups() {
		if g.Pages > 0 && !slices.Contains(state.Rungs, g.Rung) {
			state.Rungs = append(state.Rungs, g.Rung)
		}
	}
	return d.monitor.Findings(state)
}

// liveSlots yields the slot of each page that holds data.
func (d *Drive) liveSlots(yield func(ftl.Slot) bool) {
	for page := range ftl.Page(d.plan.Pages) {
		if slot, live := d.ftl.Locate(page); live && !yield(slot) {
			return
		}
	}
}
