package ftl

import "github.com/womfs/womfs/ftl/internal/planner"

// planned routes an adaptive drive: it keeps the planner informed, and steers towards its plan.
type planned struct {
	*FTL
	planner *planner.Planner
	// outgrown is set if, at the last sweep, the planned codes would have left the drive short of room.
	outgrown bool
}

func (f *FTL) startPlanned(region []byte) {
	drive := planner.Drive{Pages: f.config.Pages, Slots: len(f.room)}
	for _, code := range f.ladder {
		drive.Ladder = append(drive.Ladder, planner.Code(code))
	}
	f.router = &planned{FTL: f, planner: planner.Open(drive, region, func(page planner.Page) bool { return f.slotOf[page] != 0 })}
	for range tiers {
		f.addStream(newPicker(f.config))
	}
}

func (p *planned) Write(page Page) {
	if p.planner.Tick() {
		p.outgrown = p.isShort(true)
		// Until the first collection no block can change its code, so there is nothing to plan.
		p.planner.Sweep(p.config.Blocks-1-p.retired-p.bad, p.clock > 0, p.outgrown)
		p.countMisplaced()
	}
	p.planner.Write(planner.Page(page))
}

func (p *planned) Stream(page Page) Stream { return Stream(p.planner.Tier(planner.Page(page))) }

func (p *planned) guess(page Page, _ Stream) Stream {
	return Stream(p.planner.NextTier(planner.Page(page)))
}

func (p *planned) setLive(page Page, live bool)   { p.planner.SetLive(planner.Page(page), live) }
func (p *planned) erased(rung Rung, wear float64) { p.planner.Erased(planner.Rung(rung), wear) }

// patience bounds the latency that the plan may add to a write.
func (p *planned) patience() int { return 8 }

// countMisplaced finds the pages that have cooled below their block's tier, and ranks the blocks anew.
func (p *planned) countMisplaced() {
	for block := range Block(p.config.Blocks) {
		s := p.labels[block].stream()
		if s == 0 || !p.isInService(block) {
			continue
		}
		var misplaced uint32
		for _, slot := range p.validSlots(block) {
			if p.Stream(p.owners[slot].page()) < s {
				misplaced++
			}
		}
		p.blocks[block].misplaced = misplaced
		if victims := p.streams[s].victims; victims.holds(block) {
			victims.remove(block)
			victims.offer(p.candidate(block))
		}
	}
}

// donor takes a block from the tier that is furthest above its share of the spare.
func (p *planned) donor(s Stream) (Block, error) {
	// The giver must still be ahead after half a block has moved, and by some hysteresis. So
	// blocks do not go back and forth.
	const moved, hysteresis = 0.55, 1.03
	best, highest := noBlock, hysteresis*p.slackRatio(s, moved)
	for other := range Stream(tiers) {
		ratio := p.slackRatio(other, -moved)
		if other == s || ratio <= highest {
			continue
		}
		victim, err := p.pick(other)
		if err != nil {
			return noBlock, err
		}
		if victim != noBlock {
			best, highest = victim, ratio
		}
	}
	return best, nil
}

// slack is a tier's room beyond its pages, in blocks: as it stands, or once its blocks have
// taken a sparser code that is planned for them.
func (p *planned) slack(s Stream, recoded bool) (slack float64, blocks int) {
	maxSlots := p.config.SlotsPerBlock
	if recoded {
		maxSlots = p.ladder[p.planner.Rung(planner.Tier(s))].Slots
	}
	for _, g := range p.streams[s].groups {
		if g.Blocks > 0 {
			slack += float64(g.Blocks) - float64(g.Pages)/float64(min(p.ladder[g.Rung].Slots, maxSlots))
			blocks += g.Blocks
		}
	}
	return slack, blocks
}

// slackRatio is a tier's slack, with some blocks added, over the planned one. A tier should get
// its blocks before it takes a sparser code, or ordered writes fall out of step meanwhile.
func (p *planned) slackRatio(s Stream, added float64) float64 {
	slack, blocks := p.slack(s, !p.outgrown)
	target := p.planner.Slack(planner.Tier(s))
	if target == 0 {
		const beyondAll = 1e9 // a tier that is not in use gives up all it has
		return beyondAll * float64(blocks)
	}
	return (slack + added) / target
}

// isShort reports whether the drive has under half of the planned slack, as when a hot set moves.
func (p *planned) isShort(recoded bool) bool {
	var total, target float64
	for s := range Stream(tiers) {
		slack, _ := p.slack(s, recoded)
		total += slack
		target += p.planner.Slack(planner.Tier(s))
	}
	return total < target/2
}

// rungFor picks the plan's code, unless the copies would leave under a sixteenth of the block
// free, or the drive is short of room. It then picks the denser code that takes the most writes for its wear.
func (p *planned) rungFor(s Stream, victim Block) (best Rung) {
	target, copies := Rung(p.planner.Rung(planner.Tier(s))), len(p.validSlots(victim))
	if slots := p.ladder[target].Slots; 16*(slots-copies) > slots && (target == 0 || !p.isShort(false)) {
		return target
	}
	var maxWrites float64
	for rung, code := range p.ladder[:target] {
		if writes := float64(code.Slots-copies) * code.Writes / code.Wear; writes > maxWrites && code.Slots > p.ladder[target].Slots {
			best, maxWrites = Rung(rung), writes
		}
	}
	return best
}

// idleTarget is a quarter of a block. More would take the room that the plan counts on.
func (p *planned) idleTarget(s Stream) int {
	if s > 0 && p.planner.Slack(planner.Tier(s)) == 0 {
		return 0
	}
	return (p.ladder[p.planner.Rung(planner.Tier(s))].Slots + 3) / 4
}
