package planner

// The model of one tier takes each page to be overwritten at random, at the rate of its class.
// Let the tier's blocks live so long that a page is overwritten x times in a life, on average.
// A slot of t writes that serves such pages is offered a Poisson number N of overwrites, and
// absorbs min(N, t) of them. So each page needs x / E[min(N, t)] slots: one if it is cold, and
// x/t if it is hot. Summed over the classes, that gives the blocks which a life takes. Turned
// around, the blocks give the life, and each block is erased once in it.
//
// Under ordered writes N is x itself, and a page needs x/t slots, or one if that is more.
// The two are blended by the measured order of the page's class.
//
// The sums use no exponential, and no product that may be fused with a sum, so that every
// machine makes the same plans.

const (
	// The lives that are tried run from shortestLife to 2^14 overwrites of the mean page, four to a doubling.
	lifeSteps    = 104
	shortestLife = 1.0 / (1 << 12)
	lifeRatio    = 1.189207115002721
	// The table of slots for a page reaches to where a slot is as good as always used up.
	needSteps = 256
	// Each further page of a run counts for this much, since runs straddle blocks. It is a fit to measurements.
	runWeight = 0.3
)

// lives has the lives that are tried.
var lives = func() (lives [lifeSteps]float64) {
	life := shortestLife
	for step := range lives {
		lives[step] = life
		life *= lifeRatio
	}
	return lives
}()

type codeModel struct {
	slots, writes, wear float64
	// need is the slots for a page at each x from 0, in steps of xStep.
	need  [needSteps + 1]float64
	xStep float64
	// minNeed is that of a page which is never written.
	minNeed float64
	// blocks has, for each life, the blocks that the classes below each one take.
	blocks [lifeSteps][classes + 1]float64
}

func newCodeModel(c Code) codeModel {
	m := codeModel{slots: float64(c.Slots), writes: c.Writes, wear: c.Wear, xStep: (2*c.Writes + 8) / needSteps}
	m.need[0], m.minNeed = 1, 1/m.greedyGain(1)
	for step := 1; step <= needSteps; step++ {
		x := float64(step) * m.xStep
		m.need[step] = x / meanUpTo(x, c.Writes)
	}
	return m
}

// meanUpTo is the mean of min(N, limit), for a Poisson N with mean x.
func meanUpTo(x, limit float64) float64 {
	// The chances are taken relative to that of the likeliest N, and fall away on both sides.
	const negligible = 1e-9
	mode := float64(int(x))
	var total, sum float64
	for n, chance := mode, 1.0; chance > negligible; n++ {
		total += chance
		sum += float64(chance * min(n, limit))
		chance *= x / (n + 1)
	}
	for n, chance := mode-1, mode/x; n >= 0 && chance > negligible; n-- {
		total += chance
		sum += float64(chance * min(n, limit))
		chance *= n / x
	}
	return sum / total
}

// slotsForPage blends the needs of random writes, which greedy collection lowers by a gain, and of ordered ones.
func (m *codeModel) slotsForPage(x, order, gain float64) float64 {
	ordered, at := x/m.writes, x/m.xStep
	if !(at < needSteps) {
		return ordered
	}
	step := int(at)
	random := m.need[step] + float64((at-float64(step))*(m.need[step+1]-m.need[step]))
	// Runs gain nothing for pages that are never written, and no gain makes a slot take more writes.
	random = max(random/gain, m.minNeed, ordered)
	return random + float64(order*(max(ordered, 1)-random))
}

// greedyGain is the factor by which picking the emptiest block stretches its slots. That is worth
// half a slot in each, and more if pages are overwritten in runs. It is worth less under a code,
// whose slots are spent more evenly.
func (m *codeModel) greedyGain(run float64) float64 {
	if m.writes > 1 {
		run = 1 // the reuse of stale slots scatters a run
	}
	return 1 + min(1+float64(runWeight*(run-1)), m.slots)/(2*m.writes*m.slots)
}

// prepare works out the blocks for a demand, whose writes add up to its pages.
func (m *codeModel) prepare(d *demand) {
	var rate, gain [classes]float64
	for class, pages := range d.pages {
		rate[class], gain[class] = d.writes[class]/pages, m.greedyGain(d.run[class])
	}
	for step, life := range &lives {
		var slots float64
		for class, pages := range d.pages {
			if pages > 0 {
				slots += float64(pages * m.slotsForPage(life*rate[class], d.order[class], gain[class]))
			}
			m.blocks[step][class+1] = slots / m.slots
		}
	}
}

// lifeFinder gives the life of some classes' blocks, for a rising number of blocks.
type lifeFinder struct {
	model    *codeModel
	from, to class
	step     int
}

func (m *codeModel) finder(from, to class) lifeFinder {
	return lifeFinder{model: m, from: from, to: to}
}

func (f *lifeFinder) blocksAt(step int) float64 {
	return f.model.blocks[step][f.to] - f.model.blocks[step][f.from]
}

func (f *lifeFinder) lifeWith(blocks float64) float64 {
	// Most of the way is to the first answer, so that goes in strides.
	const stride = 8
	for f.step+stride < lifeSteps && f.blocksAt(f.step+stride) <= blocks {
		f.step += stride
	}
	for f.step+1 < lifeSteps && f.blocksAt(f.step+1) <= blocks {
		f.step++
	}
	life, below := lives[f.step], f.blocksAt(f.step)
	if f.step+1 == lifeSteps || blocks <= below {
		return life
	}
	part := (blocks - below) / (f.blocksAt(f.step+1) - below)
	return life * (1 + float64(part*(lifeRatio-1)))
}
