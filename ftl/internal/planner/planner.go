// Package planner decides how an adaptive drive spends its spare: which pages share a tier, and
// how much room and which code each tier gets. It only advises, and never touches data. So its
// state may be thrown away at any time, at the cost of learning the workload again.
package planner

import (
	"slices"
	"unsafe"
)

type (
	// Page numbers the drive's pages.
	Page uint32
	// Tier numbers the tiers from the coldest.
	Tier uint8
	// Rung is a place on the ladder of codes.
	Rung uint8
)

// A plan with one tier uses the cold one, and a plan with two adds the hot one.
const (
	cold Tier = iota
	warm
	hot
	Tiers = 3
)

// Code is a rung: a block's slots, the mean writes of each, and the wear of an erase.
type Code struct {
	Slots        int
	Writes, Wear float64
}

// Drive is what stays the same about a drive. Its ladder starts with the densest code.
type Drive struct {
	Pages, Slots int
	Ladder       []Code
}

// Planner watches the writes to one drive, and keeps a plan for it.
type Planner struct {
	drive Drive
	*state
	heats []heat // by page
	// live counts the pages that hold data, and sizes those of each class.
	live   int
	sizes  [classes]int
	search search
	meter  orderMeter
	trial  trial
}

// state lies at the start of the region, and the heats follow it.
type state struct {
	tag       uint64
	stats     statistics
	plan      plan
	schedule  schedule
	penalties penalties
}

const (
	// tag marks this layout of the region. A change to the layout needs another tag, and no
	// new version of the image format.
	tag = 0x334e414c50 // "PLAN3"
	// stateRoom is fixed by the image format. The state may be smaller.
	stateRoom = 544
)

var _ [stateRoom - unsafe.Sizeof(state{})]byte // does not compile if the state outgrows its room

// StateBytes is the size of the region for so many pages.
func StateBytes(pages int) int64 { return stateRoom + 4*int64(pages) }

// HeapBytes bounds the memory that grows with the pages.
func HeapBytes(pages int) int64 { return 8 * int64(pages/timedEvery+1) }

// Open returns the planner whose state is in a region that starts on an 8-byte boundary. If that
// state is unknown or makes no sense, it starts afresh.
func Open(d Drive, region []byte, isLive func(Page) bool) *Planner {
	p := &Planner{drive: d, search: newSearch(d.Ladder), meter: orderMeter{timings: make([]timing, d.Pages/timedEvery+1)}}
	p.state = (*state)(unsafe.Pointer(&region[0]))
	p.heats = unsafe.Slice((*heat)(unsafe.Pointer(&region[stateRoom])), d.Pages)
	sound := p.isSound()
	if !sound {
		*p.state = state{}
	}
	for page, old := range p.heats {
		var h heat
		if sound {
			h = old
		}
		if h.live = 0; isLive(Page(page)) {
			h.live = 1
			p.live++
			p.sizes[h.class]++
		}
		// Storing only what differs keeps a new image sparse.
		if h != old {
			p.heats[page] = h
		}
	}
	p.tag = tag
	return p
}

// isSound tests what is used as an index, and what would take long to fade if it were wrong.
func (p *Planner) isSound() bool {
	return p.tag == tag &&
		slices.Max(p.plan.tierOf[:]) < Tiers && int(slices.Max(p.plan.rungOf[:])) < len(p.drive.Ladder) &&
		p.stats.peak <= uint64(p.drive.Pages) && p.schedule.interval <= maxInterval &&
		!slices.ContainsFunc(p.heats, func(h heat) bool { return h.class >= classes })
}

// Tier returns the tier that a page belongs in.
func (p *Planner) Tier(page Page) Tier { return p.plan.tierOf[p.heats[page].class] }

// Rung returns the code that is planned for a tier.
func (p *Planner) Rung(t Tier) Rung { return p.plan.rungOf[t] }

// Slack returns the room in blocks that a tier should have beyond its pages, or 0 if it is not in use.
func (p *Planner) Slack(t Tier) float64 { return float64(p.plan.slack[t]) / fixedOne }
