package ftl

import "math"

// Stream numbers the sets of blocks that a drive writes to, from 0 for the coldest. Each has
// its own free slots, so pages of different streams do not share a block. A plain drive has one.
type Stream int

type stream struct {
	free queue
	// victims is the stream's own on an adaptive drive. On any other, the streams share one.
	victims picker
	groups  []Group // by rung; their pages and writes are counted only on an adaptive drive
}

// label is a block's stream above its rung: one word, so one store.
type label uint16

func newLabel(s Stream, r Rung) label { return label(s)<<8 | label(r) }
func (l label) stream() Stream        { return Stream(l >> 8) }
func (l label) rung() Rung            { return Rung(l) }

func (f *FTL) streamAt(slot Slot) Stream { return f.labels[f.blockOf(slot)].stream() }

func (f *FTL) streamOf(block Block) *stream {
	if len(f.streams) == 1 {
		return &f.streams[0] // saves the plain drive a look-up on each write
	}
	return &f.streams[f.labels[block].stream()]
}

func (f *FTL) groupOf(block Block) *Group {
	l := f.labels[block]
	return &f.streams[l.stream()].groups[l.rung()]
}

// router makes the choices that the allocator leaves open. No answer of its can lose data.
type router interface {
	// Placer is asked only if there are several streams.
	Placer
	// guess returns the likely stream of a page's next write, given that of the write at hand.
	guess(page Page, current Stream) Stream
	// setLive tells that an empty page has got data, or that a page was trimmed.
	setLive(page Page, live bool)
	// erased tells of the wear that the erase of a block with some code added.
	erased(rung Rung, wear float64)
	// patience is how many collections a write may wait for on behalf of other streams.
	patience() int
	// donor returns another stream's victim if s should have that block, and else noBlock.
	donor(s Stream) (Block, error)
	// rungFor picks the code of the block in s that a victim's pages are copied to.
	rungFor(s Stream, victim Block) Rung
	// idleTarget is the number of free slots up to which idle time is used to collect for s.
	idleTarget(s Stream) int
}

// unplanned routes a drive that has one code. Its streams need no shares of the spare, since
// the policy picks among the blocks of all of them.
type unplanned struct {
	Placer
	idleSlots int
}

func (unplanned) guess(_ Page, current Stream) Stream { return current }
func (unplanned) setLive(Page, bool)                  {}
func (unplanned) erased(Rung, float64)                {}
func (unplanned) patience() int                       { return math.MaxInt }
func (unplanned) donor(Stream) (Block, error)         { return noBlock, nil }
func (unplanned) rungFor(Stream, Block) Rung          { return 0 }
func (u unplanned) idleTarget(Stream) int             { return u.idleSlots }

// startUnplanned gives a drive the streams of its placement. Their labels bear on no data and
// are not stored, so on opening every block is in stream 0.
func (f *FTL) startUnplanned() {
	c, placement := f.config, f.config.placement()
	router, victims := unplanned{idleSlots: (c.SlotsPerBlock-1)/placement.streams + 1}, newPicker(c)
	if placement.streams > 1 {
		router.Placer = placement.new(c)
	}
	f.router = router
	for range placement.streams {
		f.addStream(victims)
	}
}

func (f *FTL) addStream(victims picker) {
	s := stream{free: newQueue(f.config), victims: victims}
	for rung := range f.ladder {
		s.groups = append(s.groups, Group{Tier: Tier(len(f.streams)), Rung: Rung(rung)})
	}
	f.streams = append(f.streams, s)
}
