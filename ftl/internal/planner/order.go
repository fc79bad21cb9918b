package planner

import "math"

// Writes are ordered if a page's data always lives equally long, as when a log wraps or a job
// rewrites a file. Take two lifetimes in a row of one page, a and b. Then |a-b| / (a+b) is 0 for
// such writes, and for random ones it is uniform from 0 to 1, whatever the page's rate.

// Only one page in this many is timed. A prime keeps clear of a file system's alignments.
const timedEvery = 7

// timing has the clock at a page's last write, and the lifetime before that. Either is 0 if unknown.
type timing struct{ born, lifetime uint32 }

// orderMeter measures the order of each class, and the length of its runs. None of it is stored.
type orderMeter struct {
	clock   uint32
	timings []timing
	// jitter sums |a-b| / (a+b) over so many pairs of lifetimes, in fixed point.
	jitter, pairs [classes]uint64
	// So many invalidated pages came in so many runs of neighbours. The last run would go on at next.
	runs, pages [classes]uint64
	next        Page
}

func (m *orderMeter) written(page Page) {
	m.clock++
	if page%timedEvery == 0 {
		m.timings[page/timedEvery].born = m.clock
	}
}

// invalidated compares the lifetime that has ended with the one before it.
func (m *orderMeter) invalidated(page Page, c class) {
	m.pages[c] += fixedOne
	if page != m.next {
		m.runs[c] += fixedOne
	}
	m.next = page + 1
	t := &m.timings[page/timedEvery]
	if page%timedEvery != 0 || t.born == 0 {
		return
	}
	a, b := uint64(t.lifetime), uint64(m.clock-t.born+1)
	if a != 0 {
		m.pairs[c] += fixedOne
		m.jitter[c] += fixedOne * (max(a, b) - min(a, b)) / (a + b)
	}
	t.lifetime = uint32(b)
}

// sweep updates the order of each class that has enough pairs, and lets the sums decay.
func (m *orderMeter) sweep(order *[classes]uint8) {
	measuredBelow := false
	for c, pairs := range m.pairs {
		// Random writes must not pass for ordered. They seem so by chance, up to three standard
		// errors, and by up to this bias, since a class picks pages with like lifetimes.
		const bias = 0.3
		if floor := bias + math.Sqrt(3*fixedOne/float64(pairs)); floor < 1 {
			seeming := 1 - 2*float64(m.jitter[c])/float64(pairs)
			order[c] = uint8(math.MaxUint8 * max(seeming-floor, 0) / (1 - floor))
			measuredBelow = true
		} else if measuredBelow {
			// Hardly a lifetime ends here, so the pages are on their way to the class below.
			order[c] = order[c-1]
		}
		m.jitter[c], m.pairs[c] = decay(m.jitter[c]), decay(pairs)
		m.runs[c], m.pages[c] = decay(m.runs[c]), decay(m.pages[c])
	}
}

// meanRun counts one lone page more, so that a class with no writes has runs of 1.
func (m *orderMeter) meanRun(c int) float64 {
	return float64(m.pages[c]+fixedOne) / float64(m.runs[c]+fixedOne)
}
