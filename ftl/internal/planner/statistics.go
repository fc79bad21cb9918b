package planner

// statistics say what has become of each class's pages lately. The sums decay like the heats.
type statistics struct {
	// invalidated counts the pages that were overwritten or trimmed, and cooled those that fell
	// to the class below. pages sums the class's size over the samples that were taken.
	invalidated, cooled, pages [classes]uint64
	samples                    uint64
	// wear is what the erases added, and writes counts the host's.
	wear, writes uint64
	// order runs from 0 for random writes to 255 for evenly spaced ones.
	order [classes]uint8
	// peak is the most live pages in the last few drive writes.
	peak uint64
	// sinceSweep counts page writes.
	sinceSweep uint64
}

// Erased notes the wear that an erase added.
func (p *Planner) Erased(rung Rung, wear float64) {
	p.stats.wear += uint64(fixedOne * wear)
	p.trial.wear[rung%judgedRungs] += wear
}

// sample adds the present to the sums.
func (s *statistics) sample(sizes *[classes]int, live uint64) {
	for class, n := range sizes {
		s.pages[class] += fixedOne * uint64(n)
	}
	s.samples += fixedOne
	s.peak = max(s.peak, live)
}

// decay lets the past count for less, once in each sweep.
func (s *statistics) decay(live uint64) {
	for c := range classes {
		s.invalidated[c], s.cooled[c], s.pages[c] = decay(s.invalidated[c]), decay(s.cooled[c]), decay(s.pages[c])
	}
	s.samples, s.wear, s.writes = decay(s.samples), decay(s.wear), decay(s.writes)
	// The peak sinks by a 64th of its height above the live pages, rounded up.
	s.peak -= (s.peak - min(s.peak, live) + 63) / 64
}

// schedule says when to plan again: after interval writes, or sooner if the live pages stray from peak.
type schedule struct {
	writesSince    uint64
	peak, interval uint32
}

// maxInterval is the writes from which planning is a small part of their cost.
const maxInterval = 8192

// replanIfDue plans after each sweep while things change, and backs off exponentially while the
// fill and the choice of tiers and codes stay as they are. It does not wait if the plan is outgrown.
func (p *Planner) replanIfDue(blocks int, outgrown bool) {
	s, peak := &p.schedule, uint32(p.stats.peak)
	fillChanged := max(peak, s.peak)-min(peak, s.peak) > uint32(p.drive.Pages/32)
	if s.writesSince < uint64(s.interval) && !fillChanged && !outgrown {
		return
	}
	if fillChanged {
		p.penalties, p.trial = penalties{}, trial{} // what the codes cost at another fill says nothing
	}
	old := p.plan
	p.search.revise(&p.plan, p.demand(blocks))
	interval := 2 * s.writesSince
	if fillChanged || p.plan.tierOf != old.tierOf || p.plan.rungOf != old.rungOf {
		interval = s.writesSince / 2
	}
	*s = schedule{peak: peak, interval: uint32(min(interval, maxInterval))}
}
