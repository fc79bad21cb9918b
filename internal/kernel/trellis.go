package kernel

import (
	"math/bits"
	"unsafe"
)

// Forbidden is the cost of a cell that may not be raised.
const Forbidden = 0xffff

// Costs gives the cost of raising a cell by the low four bits of its level.
type Costs [16]uint16

// lanes has a number for each segment.
type lanes [Lanes]uint16

const laneBytes = 2 * Lanes

func newLanes(n int) []lanes {
	return unsafe.Slice((*lanes)(unsafe.Pointer(&NewRow(n * ChunkWords)[0])), n)
}

// edge leads into a state. Both fields are byte offsets into lanes.
type edge struct{ from, pattern uint32 }

// Trellis is a Viterbi search for the cheapest cells to raise, so that a band's
// syndrome changes by a given amount.
//
// One solution is found directly, step by step. All others differ from it by a
// word of the band's code, so every lane can walk the same trellis, that of the
// code, and only the costs differ. The edges into a state are told apart by a
// tag, which rides in the low bits of the cost: one minimum then gives both the
// cost and the decision, and breaks ties the same way everywhere.
type Trellis struct {
	band           Band
	states, fanIn  int
	tagBits        int    // log2 of fanIn
	group, words   int    // states in a word of decisions, and such words in a step
	edges          []edge // by state from the last, then by tag
	tags           []uint16
	solve, carryOn [1 << maxRows]uint8 // the pattern that clears a step's rows, and what it leaves
	vectors        trellisVectors

	solved, decisions []lanes
}

// NewTrellis prepares for rows of the given number of chunks. The band must
// have passed its Check.
func NewTrellis(b Band, chunks int) *Trellis {
	t := &Trellis{band: b, states: 1 << (b.Height - b.Rows), tagBits: len(b.Columns) - b.Rows}
	t.fanIn = 1 << t.tagBits
	t.group = min(t.states, 16/t.fieldBits())
	t.words = t.states / t.group
	t.tags = make([]uint16, len(b.Columns))
	pivots := b.pivots(b.Height - b.Rows)
	for c, next := 0, uint16(1); c < len(b.Columns); c++ {
		if pivots>>c&1 == 0 {
			t.tags[c], next = next, next<<1
		}
	}
	t.edges = make([]edge, t.states*t.fanIn)
	for pattern := range 1 << len(b.Columns) {
		sum := b.sum(pattern)
		if uint(pattern)&^b.pivots(0) == 0 {
			rows := sum & (1<<b.Rows - 1)
			t.solve[rows], t.carryOn[rows] = uint8(pattern), uint8(sum>>b.Rows)
		}
		for state := range t.states {
			if from := state<<b.Rows ^ sum; from < t.states {
				*t.edge(state, t.tag(pattern)) = edge{uint32(from * laneBytes), uint32(pattern * laneBytes)}
			}
		}
	}
	t.solved, t.decisions = newLanes(chunks*ChunkSteps), newLanes(chunks*ChunkSteps*t.words)
	t.vectors = newTrellisVectors(t)
	return t
}

// Unit is what every cost but Forbidden must be a multiple of.
func (t *Trellis) Unit() int { return t.fanIn }

// fieldBits is the room for one tag in a word of decisions.
func (t *Trellis) fieldBits() int { return 1 << bits.Len(uint(t.tagBits-1)) }

func (t *Trellis) edge(state, tag int) *edge { return &t.edges[(t.states-1-state)*t.fanIn+tag] }

func (t *Trellis) tag(pattern int) int {
	tag := 0
	for c, bit := range t.tags {
		tag |= int(bit) * (pattern >> c & 1)
	}
	return tag
}

// Find marks in raise the cells to raise. Change has a row for each row of a
// step; levels (at most four planes) and raise have a run of that length for
// each column. A segment may start in any state, so the band's first Height-1
// rows end up arbitrary. Where a forbidden cell cannot be avoided it is marked.
func (t *Trellis) Find(raise []uint64, change, levels Planes, costs *Costs) {
	if fast.words > 0 {
		t.vectors.find(t, raise, change, levels, costs)
		return
	}
	clear(raise)
	for lane := range Lanes {
		t.traceLane(lane, t.searchLane(lane, change, levels, costs), raise, change.Len)
	}
}

// laneBit returns the word and the bit that hold one step of a lane.
func laneBit(lane, step int) (word, bit int) {
	return step/ChunkSteps*ChunkWords + lane/4, lane%4*ChunkSteps + step%ChunkSteps
}

func (x *Planes) number(word, bit int) int {
	n := 0
	for p := range x.Count {
		n |= int(x.Words[p*x.Stride+word]>>bit&1) << p
	}
	return n
}

// searchLane returns the best last state. Its sums saturate as 16-bit lanes do.
func (t *Trellis) searchLane(lane int, change, levels Planes, costs *Costs) int {
	var buffers [2][1 << maxStateBits]uint32
	var branches [1 << (maxRows + maxFreeColumns)]uint32
	metrics, next := &buffers[0], &buffers[1]
	tagMask, field := uint32(t.fanIn-1), t.fieldBits()
	pending, floor := 0, uint32(0)
	for step := range t.solved {
		word, bit := laneBit(lane, step)
		rows := (pending ^ change.number(word, bit)) & (1<<t.band.Rows - 1)
		pending = pending>>t.band.Rows ^ int(t.carryOn[rows])
		t.solved[step][lane] = uint16(t.solve[rows])

		branches[0] = 0
		for c, tag := range t.tags {
			cost := uint32(costs[levels.number(c*change.Len+word, bit)])
			stay := cost * uint32(t.solve[rows]>>c&1)
			for i, sum := range branches[:1<<c] {
				branches[i], branches[i+1<<c] = sum+stay, sum+cost-stay+uint32(tag)
			}
		}

		lowest, edges, state := uint32(Forbidden), t.edges, t.states
		for w := range t.words {
			var decisions uint32
			for range t.group {
				best := uint32(Forbidden)
				for _, e := range edges[:t.fanIn] {
					best = min(best, metrics[e.from/laneBytes]+branches[e.pattern/laneBytes])
				}
				edges, state = edges[t.fanIn:], state-1
				decisions = decisions<<field | best&tagMask
				next[state] = max(best&^tagMask, floor) - floor
				lowest = min(lowest, next[state])
			}
			t.decisions[step*t.words+w][lane] = uint16(decisions)
		}
		metrics, next, floor = next, metrics, lowest
	}
	best := 0
	for metrics[best] != floor {
		best++
	}
	return best
}

func (t *Trellis) traceLane(lane, state int, raise []uint64, words int) {
	for step := len(t.solved) - 1; step >= 0; step-- {
		decisions := int(t.decisions[(step+1)*t.words-1-state/t.group][lane])
		e := t.edge(state, decisions>>(state%t.group*t.fieldBits())&(t.fanIn-1))
		state = int(e.from / laneBytes)
		pattern := uint64(e.pattern/laneBytes) ^ uint64(t.solved[step][lane])
		word, bit := laneBit(lane, step)
		for c := range t.tags {
			raise[c*words+word] |= pattern >> c & 1 << bit
		}
	}
}
