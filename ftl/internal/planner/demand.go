package planner

import (
	"math"
	"slices"
)

// demand is what a plan must serve: each class's pages, and its flows in any one unit.
type demand struct {
	pages, writes, cooled [classes]float64
	blocks                float64
	// wearPerWrite is what the plan in force has really cost of late.
	wearPerWrite float64
	penalties    penalties
	// order runs from 0 for random writes to 1 for evenly spaced ones.
	order [classes]float64
	// run is the mean number of neighbouring pages that are overwritten together.
	run [classes]float64
}

// normalise takes as the unit of time that in which the mean page is overwritten once. It
// reports false if none ever is.
func (d *demand) normalise() bool {
	pages, writes := sum(d.pages[:]), sum(d.writes[:])
	if pages == 0 || writes == 0 {
		return false
	}
	for class := range classes {
		d.writes[class] *= pages / writes
		d.cooled[class] *= pages / writes
	}
	return true
}

// meanOver is the mean of a figure over the writes to the classes from one up to another.
func (d *demand) meanOver(figure *[classes]float64, from, to class) (total float64) {
	for c := from; c < to; c++ {
		total += float64(figure[c] * d.writes[c])
	}
	return total / max(sum(d.writes[from:to]), math.SmallestNonzeroFloat64)
}

// demand is the statistics as the search needs them.
func (p *Planner) demand(blocks int) (d demand) {
	s := &p.stats
	for class := range classes {
		d.pages[class] = float64(s.pages[class]) / float64(max(s.samples, 1))
		d.writes[class], d.cooled[class] = float64(s.invalidated[class]), float64(s.cooled[class])
		d.order[class] = float64(s.order[class]) / math.MaxUint8
		d.run[class] = p.meter.meanRun(class)
	}
	mean, writes := sum(d.pages[:]), sum(d.writes[:])
	// Room must last through the peaks. The pages that come and go are those being written.
	peak := float64(min(s.peak, uint64(p.drive.Pages)))
	for class := range d.pages {
		if peak < mean {
			d.pages[class] *= peak / mean
		} else if writes > 0 {
			d.pages[class] += (peak - mean) * d.writes[class] / writes
		}
	}
	d.makeMonotone()
	d.wearPerWrite = float64(s.wear) / float64(max(s.writes, 1))
	d.penalties = p.penalties
	d.blocks = float64(blocks)
	return d
}

// makeMonotone is isotonic regression: it pools neighbouring classes until none is written less
// often than the one below. Under sequential writes the page that has waited longest is the
// next, and moving it to a colder tier would only add a copy.
func (d *demand) makeMonotone() {
	type pool struct {
		from          int
		pages, writes float64
	}
	var pools [classes]pool
	count := 0
	for class := range classes {
		top := pool{class, d.pages[class], d.writes[class]}
		for count > 0 && top.writes*pools[count-1].pages <= pools[count-1].writes*top.pages {
			count--
			top = pool{pools[count].from, top.pages + pools[count].pages, top.writes + pools[count].writes}
		}
		pools[count] = top
		count++
	}
	end := classes
	for _, p := range slices.Backward(pools[:count]) {
		for class := p.from; class < end && p.pages > 0; class++ {
			d.writes[class] = p.writes * d.pages[class] / p.pages
		}
		end = p.from
	}
}
