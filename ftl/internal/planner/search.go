package planner

import "math"

// plan is what the drive aims for. The zero value is one uncoded tier, which is the plain drive.
type plan struct {
	// slack is the room that each tier should have beyond its pages, in blocks and fixed point.
	// It is 0 for a tier that is not in use.
	slack  [Tiers]uint32
	tierOf [classes]Tier
	rungOf [Tiers]Rung
}

func (p *plan) tiersInUse() int {
	count := 1
	for _, slack := range p.slack[warm:] {
		if slack > 0 {
			count++
		}
	}
	return count
}

const (
	// shares is the number of parts in which the spare blocks are dealt out to the tiers.
	shares = 32
	// openRoom is the room, in blocks, that each further tier leaves idle in free slots.
	openRoom = 0.6
	// A further tier must promise to save a part of the wear, since the model is rough.
	tierMargin = 1.02
	// What is in place counts as a little cheaper than it is, since changing moves pages.
	hysteresis = 0.97
	// Of the pages that cool out of a tier, about this share is still cold when its block is
	// collected. The others are written again before that.
	staysCool = 0.3
)

// search finds the plan that wears least, by the model of model.go. It cuts the
// classes into bands, one for each tier, and deals out the spare among them.
type search struct {
	models []codeModel
	demand demand
	old    plan
	// pages and writes are the demand's totals.
	pages, writes float64
	// predicted is the wear for each write under the last plan, and plain that with no codes or tiers.
	predicted, plain float64
	// unit is a share, in blocks.
	unit float64
}

func newSearch(ladder []Code) search {
	var s search
	for _, code := range ladder {
		s.models = append(s.models, newCodeModel(code))
	}
	return s
}

// band is the classes from one up to another, in a tier with some shares of the spare.
type band struct {
	from, to class
	shares   int
	rung     Rung
	wear     float64
}

// bands has the best band of some classes for each number of shares.
type bands [shares + 1]band

// revise changes a plan in place.
func (s *search) revise(current *plan, d demand) {
	if !d.normalise() {
		return
	}
	s.demand, s.old = d, *current
	for rung := range s.models {
		s.models[rung].prepare(&d)
	}
	s.pages, s.writes = sum(d.pages[:]), sum(d.writes[:])
	spare := d.blocks - s.pages/s.models[0].slots
	uncoded := s.models[0].finder(0, classes)
	s.plain = s.models[0].wear * d.blocks / uncoded.lifeWith(d.blocks) / s.writes
	least, margin := math.Inf(1), 1.0
	for count := 1; count <= Tiers; count++ {
		s.unit = max(spare-float64(openRoom*float64(count-1)), 0) / shares
		chosen, wear := s.best(count)
		// The model misses some order, such as that of long requests, which cost less than it says.
		// A new tier or a first code might only break that up. So it must beat what is measured.
		isPlain := s.old.tiersInUse() == 1 && s.old.rungOf[cold] == 0
		isBolder := count > s.old.tiersInUse() || isPlain && chosen[cold].rung > 0
		unproven := isBolder && wear > d.wearPerWrite*s.writes
		if wear*margin < least && !unproven {
			least = wear * margin
			*current, s.predicted = s.planOf(chosen), wear/s.writes
		}
		margin *= tierMargin
	}
}

// best returns the bands of a plan with so many tiers. One that is not in use has no classes.
func (s *search) best(count int) (chosen [Tiers]band, least float64) {
	if count == 1 {
		chosen[cold] = s.bandsOf(cold, 0, classes)[shares]
		return chosen, chosen[cold].wear
	}
	var colds, hots [classes]bands
	for cut := class(1); cut < classes; cut++ {
		if s.cuts(cut) {
			colds[cut], hots[cut] = s.bandsOf(cold, 0, cut), s.bandsOf(hot, cut, classes)
		}
	}
	least = math.Inf(1)
	for low := class(1); low < classes; low++ {
		for high := low; high < classes; high++ {
			if !s.cuts(low) || !s.cuts(high) || (high == low) != (count == 2) {
				continue
			}
			var warms bands
			if count == Tiers {
				warms = s.bandsOf(warm, low, high)
			}
			dealt, wear := deal(&colds[low], &warms, &hots[high])
			if wear < least {
				chosen, least = dealt, wear
			}
		}
	}
	return chosen, least
}

// cuts reports whether a tier may begin at a class.
func (s *search) cuts(c class) bool {
	d := &s.demand
	// A class with next to nothing in it would give the same plan as the next.
	const negligible = 0.002
	matters := func(c class) bool { return d.pages[c] > negligible*s.pages || d.writes[c] > negligible*s.writes }
	// The pages of one ordered file hop between neighbouring classes, and would hop between tiers.
	sameRate := d.writes[c]*d.pages[c-1] < 1.1*d.writes[c-1]*d.pages[c]
	splitsFile := d.order[c] > 0.5 && sameRate && matters(c-1)
	return matters(c) && !splitsFile
}

// deal tries every way to split the shares, since a change of code makes the wear of a tier
// fall in steps.
func deal(colds, warms, hots *bands) (dealt [Tiers]band, least float64) {
	least = math.Inf(1)
	maxWarm := shares
	if warms[0].to == 0 {
		maxWarm = 0
	}
	for w := range maxWarm + 1 {
		for c := range shares - w + 1 {
			wear := colds[c].wear + warms[w].wear + hots[shares-w-c].wear
			if wear < least {
				dealt, least = [Tiers]band{colds[c], warms[w], hots[shares-w-c]}, wear
			}
		}
	}
	return dealt, least
}

func sum(of []float64) (total float64) {
	for _, x := range of {
		total += x
	}
	return total
}

// blocksOf is the size of a tier with so many pages and shares.
func (s *search) blocksOf(pages float64, shares int) float64 {
	return pages/s.models[0].slots + float64(s.unit*float64(shares))
}

func (s *search) bandsOf(tier Tier, from, to class) (all bands) {
	for n := range all {
		all[n] = band{from: from, to: to, shares: n, wear: math.Inf(1)}
	}
	pages := sum(s.demand.pages[from:to])
	// A page that cools out of the tier is copied to another.
	copies := float64(s.demand.cooled[from]*staysCool) * s.models[0].wear / s.models[0].slots
	// Ordered writes empty one block while they fill another. With less than a block for that,
	// collection mixes old pages with new, and the order is lost for good.
	draining := s.demand.meanOver(&s.demand.order, from, to)
	// Under random writes, runs of pages cross between the tiers by chance. A code must have room
	// for a standard deviation more than the mean.
	variance := s.demand.meanOver(&s.demand.run, from, to) * pages * max(1-pages/s.pages, 0)
	swing := float64((1 - draining) * math.Sqrt(variance))
	for rung := range Rung(len(s.models)) {
		model, bias := &s.models[rung], s.demand.penalties.factor(rung)
		// The code in force is favoured, and so is any other of its density, since a change to that moves no page.
		if model.slots == s.models[s.old.rungOf[tier]].slots {
			bias *= hysteresis
		}
		if s.isInPlace(tier, from, to) {
			bias *= hysteresis
		}
		finder := model.finder(from, to)
		for n := range all {
			blocks := s.blocksOf(pages, n)
			if rung > 0 && blocks*model.slots <= pages+swing {
				continue
			}
			blocks = max(blocks-draining, blocks/2)
			wear := bias*model.wear*blocks/finder.lifeWith(blocks) + copies
			if wear < all[n].wear {
				all[n].rung, all[n].wear = rung, wear
			}
		}
	}
	return all
}

func (s *search) isInPlace(tier Tier, from, to class) bool {
	for c, old := range s.old.tierOf {
		if (old == tier) != (class(c) >= from && class(c) < to) {
			return false
		}
	}
	return true
}

func (s *search) planOf(chosen [Tiers]band) (made plan) {
	for tier, b := range chosen {
		if b.to == 0 {
			continue
		}
		for c := b.from; c < b.to; c++ {
			made.tierOf[c] = Tier(tier)
		}
		pages := sum(s.demand.pages[b.from:b.to])
		slack := s.blocksOf(pages, b.shares) - pages/s.models[b.rung].slots
		made.rungOf[tier], made.slack[tier] = b.rung, uint32(min(fixedOne*(max(slack, 0)+openRoom), math.MaxUint32))
	}
	return made
}
