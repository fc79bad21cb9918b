package kernel

// trellisPlain is the search in plain Go, one lane after another. Its sums
// saturate as 16-bit lanes do.
type trellisPlain struct {
	// edges goes by state from the first, then by tag.
	edges []plainEdge
	// solved has the direct solution's pattern for each step, and tags each state's decision.
	solved, tags []uint8
}

type plainEdge struct{ from, pattern uint8 }

// metrics is indexed by a byte, so that no index needs a check.
type metrics [256]uint32

func newTrellisPlain(t *Trellis, steps int) trellisPlain {
	p := trellisPlain{solved: make([]uint8, steps), tags: make([]uint8, steps*t.states)}
	for i := range t.edges {
		e := t.edge(i/t.fanIn, i%t.fanIn)
		p.edges = append(p.edges, plainEdge{uint8(e.from / laneBytes), uint8(e.pattern / laneBytes)})
	}
	return p
}

func (p *trellisPlain) find(t *Trellis, raise []uint64, change, levels Planes, costs *Costs) {
	clear(raise)
	for lane := range Lanes {
		p.trace(t, lane, p.search(t, lane, &change, &levels, costs), raise, change.Len)
	}
}

// nibbles returns a lane's numbers in one chunk, four bits for each step.
func (x *Planes) nibbles(word, lane int) (numbers uint64) {
	for p := range x.Count {
		bits := x.Words[p*x.Stride+word] >> (lane % 4 * ChunkSteps) & 0xffff
		bits = (bits | bits<<24) & 0x000000ff000000ff
		bits = (bits | bits<<12) & 0x000f000f000f000f
		bits = (bits | bits<<6) & 0x0303030303030303
		numbers |= (bits | bits<<3) & 0x1111111111111111 << p
	}
	return numbers
}

// search returns the best last state.
func (p *trellisPlain) search(t *Trellis, lane int, change, levels *Planes, costs *Costs) (best int) {
	var one, other, branches metrics
	var cells [maxRows + maxFreeColumns]uint64
	var changes uint64
	old, next, pending, floor := &one, &other, uint64(0), uint32(0)
	for step := range p.solved {
		if step%ChunkSteps == 0 {
			word := step/ChunkSteps*ChunkWords + lane/4
			changes = change.nibbles(word, lane)
			for c := range t.tags {
				cells[c] = levels.nibbles(c*change.Len+word, lane)
			}
		}
		rows := (pending ^ changes) & (1<<(t.band.Rows&7) - 1) & 15
		changes, pending = changes>>4, pending>>(t.band.Rows&7)^uint64(t.carryOn[rows])
		solved, filled := uint32(t.solve[rows]), uint8(1)
		p.solved[step], branches[0] = uint8(solved), 0
		for c, tag := range t.tags {
			cost := uint32(costs[cells[c&7]&15])
			stay := cost & -(solved & 1)
			for i := range filled {
				branches[i], branches[i+filled] = branches[i]+stay, branches[i]+cost-stay+uint32(tag)
			}
			cells[c&7], solved, filled = cells[c&7]>>4, solved>>1, 2*filled
		}
		floor = p.choose(next, old, &branches, p.tags[step*t.states:][:t.states], t.fanIn, floor)
		old, next = next, old
	}
	for old[best] != floor {
		best++
	}
	return best
}

// choose takes the cheapest edge into each state, and returns the lowest metric.
func (p *trellisPlain) choose(next, old, branches *metrics, tags []uint8, fanIn int, floor uint32) uint32 {
	lowest, edges, tagMask := uint32(Forbidden), p.edges, uint32(fanIn-1)
	for state := range tags {
		best := uint32(Forbidden)
		for range fanIn >> 1 {
			a, b := edges[0], edges[1]
			best = min(best, old[a.from]+branches[a.pattern], old[b.from]+branches[b.pattern])
			edges = edges[2:]
		}
		tags[state] = uint8(best & tagMask)
		best = max(best&^tagMask, floor) - floor
		next[uint8(state)], lowest = best, min(lowest, best)
	}
	return lowest
}

func (p *trellisPlain) trace(t *Trellis, lane, state int, raise []uint64, words int) {
	for chunk := len(p.solved)/ChunkSteps - 1; chunk >= 0; chunk-- {
		// Bit c of each pattern goes to the c-th 16 bits of these.
		var low, high uint64
		for step := (chunk+1)*ChunkSteps - 1; step >= chunk*ChunkSteps; step-- {
			e := p.edges[state*t.fanIn+int(p.tags[step*t.states+state])]
			pattern := uint64(e.pattern ^ p.solved[step])
			const spread, eachLane = 1 | 1<<15 | 1<<30 | 1<<45, 0x0001000100010001
			state, low, high = int(e.from), low<<1|pattern&15*spread&eachLane, high<<1|pattern>>4*spread&eachLane
		}
		for c := range t.tags {
			bits := [2]uint64{low, high}[c/4] >> (c % 4 * ChunkSteps) & 0xffff
			raise[c*words+chunk*ChunkWords+lane/4] |= bits << (lane % 4 * ChunkSteps)
		}
	}
}
