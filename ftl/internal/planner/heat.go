package planner

// heat is how often a page has been written lately. It outlasts a trim, since a file system
// tends to use an address in the same way again.
type heat struct {
	// count gains oneWrite with each write, and loses an eighth in each sweep.
	count uint16
	// class is that of the count at the last write, or lower once the page has cooled.
	class class
	// live is 1 if the page holds data. It is set anew on opening.
	live uint8
}

// class is a range of counts. The planner does not guess how often a class is written:
// it measures that. So it sees no hot pages under uniform writes, though the counts differ.
type class uint8

const (
	classes  = 16
	oneWrite = 64
	// With so many sweeps, a count halves in two thirds of a drive write. Slower follows a
	// hot set that moves too late, and quicker mistakes hot pages for cold ones.
	sweepsPerDriveWrite = 8
	// The sizes of the classes are sampled once in this many writes.
	sampleEvery = 16
)

// classFloors has the least count of each class, in writes. The classes are narrow where the
// line between tiers is likely to fall. Class 0 has stood still for some drive writes.
var classFloors = [classes]float64{0, 1.0 / 16, 1.2, 1.4, 1.65, 2, 2.4, 3, 4, 5.5, 8, 12, 24, 64, 192, 640}

// classTable has the class of each count, in steps of four.
var classTable = func() (table [1 << 14]class) {
	var c class
	for step := range table {
		if c+1 < classes && float64(4*step) >= classFloors[c+1]*oneWrite {
			c++
		}
		table[step] = c
	}
	return table
}()

func classOf(count uint16) class { return classTable[count/4] }

// fixedOne is 1 in fixed point, which keeps the decay of small sums from being lost in rounding.
const fixedOne = 256

// decay takes off an eighth, rounded up so that a sum reaches 0.
func decay[T uint16 | uint64](x T) T { return T(uint64(x) * 7 / 8) }

func (h heat) countAfterWrite() uint16 { return h.count + min(oneWrite, ^h.count) }

// Write notes a write of the host's that is about to be placed.
func (p *Planner) Write(page Page) {
	h := &p.heats[page]
	h.count = h.countAfterWrite()
	now := classOf(h.count)
	if h.live != 0 {
		p.invalidate(page, h.class)
		p.sizes[now]++
	}
	h.class = now
	p.meter.written(page)
}

// NextTier returns the tier that a page would belong in after one more write.
func (p *Planner) NextTier(page Page) Tier {
	return p.plan.tierOf[classOf(p.heats[page].countAfterWrite())]
}

// SetLive notes that an empty page has got data, or that a page with data was trimmed.
func (p *Planner) SetLive(page Page, live bool) {
	h := &p.heats[page]
	if live {
		h.live = 1
		p.live++
		p.sizes[h.class]++
	} else {
		h.live = 0
		p.live--
		p.invalidate(page, h.class)
	}
}

// invalidate notes that a page of a class is overwritten or trimmed.
func (p *Planner) invalidate(page Page, c class) {
	p.meter.invalidated(page, c)
	p.stats.invalidated[c] += fixedOne
	p.sizes[c]--
}

// Tick counts a write before [Planner.Write] does, and reports whether a sweep is due first.
func (p *Planner) Tick() (sweep bool) {
	p.stats.sinceSweep++
	if p.stats.sinceSweep%sampleEvery != 0 {
		return false
	}
	p.stats.sample(&p.sizes, uint64(p.live))
	// A sweep visits every page, so a nearly empty drive counts as an eighth full.
	return p.stats.sinceSweep >= uint64(max(p.live, p.drive.Pages/8)/sweepsPerDriveWrite)
}

// Sweep cools every page. If it may, and if that is due, it plans anew for so many blocks.
// outgrown says that the pages no longer fit the plan in force.
func (p *Planner) Sweep(blocks int, mayPlan, outgrown bool) {
	s := &p.stats
	s.writes += fixedOne * s.sinceSweep
	p.meter.sweep(&s.order)
	p.judgeCodes(s.sinceSweep)
	p.schedule.writesSince += s.sinceSweep
	if mayPlan {
		p.replanIfDue(blocks, outgrown)
	}
	s.sinceSweep = 0
	s.decay(uint64(p.live))
	for page := range p.heats {
		h := &p.heats[page]
		h.count = decay(h.count)
		if h.live != 0 {
			p.cool(h)
		}
	}
}

// coolingLag is how many classes a page stays above its count. With this hysteresis, a hot page
// that happens to be left alone for a while is not moved out of its tier.
const coolingLag = 2

// cool brings a live page's class down after its count.
func (p *Planner) cool(h *heat) {
	limit := classOf(h.count)
	if limit > 0 {
		limit += coolingLag
	}
	for ; h.class > limit; h.class-- {
		p.stats.cooled[h.class] += fixedOne
		p.sizes[h.class]--
		p.sizes[h.class-1]++
	}
}
