package drive

import (
	"slices"

	"github.com/womfs/womfs/result"
)

// now is the present point.
func (d *Drive) now() result.Point {
	counts := d.ftl.Counts().Since(d.window.ftl)
	p := result.Point{
		WriteBytes: d.window.host.WriteBytes,
		Erases:     counts.Erases,
		Programs:   counts.Programs + d.reprograms(),
		Fill:       float64(d.ftl.Status().LivePages) / float64(d.plan.Pages),
	}
	for _, g := range d.ftl.Groups() {
		if g.Blocks == 0 {
			continue
		}
		if p.Blocks == nil {
			p.Blocks, p.Tiers = map[string]int{}, map[string]int{}
		}
		p.Blocks[d.plan.Rungs[g.Rung].Name] += g.Blocks
		p.Tiers[g.Tier.String()] += g.Blocks
	}
	return p
}

// EndWarmup is [Drive.ResetStats], but the result's series goes on, with all that came
// before marked as warm-up.
func (d *Drive) EndWarmup() {
	_ = d.do(func() error {
		h := d.history.AsWarmup(d.now())
		d.resetStats()
		d.history = h
		return nil
	})
}

// tiers lists the groups of an adaptive drive that have blocks, or have counted something.
func (d *Drive) tiers() (tiers []result.Tier) {
	groups := d.ftl.Groups()
	for i, g := range slices.Backward(groups) {
		if d.window.groups != nil {
			g.PageWrites -= d.window.groups[i].PageWrites
			g.Erases -= d.window.groups[i].Erases
		}
		if g.Blocks > 0 || g.PageWrites > 0 || g.Erases > 0 {
			tiers = append(tiers, result.Tier{
				Heat: g.Tier.String(), Codec: d.plan.Rungs[g.Rung].Name,
				Blocks: g.Blocks, Pages: g.Pages, PageWrites: g.PageWrites, Erases: g.Erases,
			})
		}
	}
	return tiers
}
