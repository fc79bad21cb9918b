package planner

import (
	"math"
	"slices"
)

// The model can be too hopeful. Ordered writes can fall out of step in a tight tier, and a hot set
// can move on before its slots have taken all their writes. So each code is held to what it costs.

// judgedRungs is far above the length of any ladder in use. Rungs beyond it share a penalty.
const judgedRungs = 32

// penalties has the share by which each rung is taken to wear more than the model says.
type penalties [judgedRungs]uint8

// penaltyOne is a penalty that doubles the wear.
const penaltyOne = 32

func (p *penalties) factor(r Rung) float64 { return 1 + float64(p[r%judgedRungs])/penaltyOne }

func (p *penalties) raise(r Rung, by float64) {
	p[r] = uint8(min((float64(p.factor(r)*by)-1)*penaltyOne, math.MaxUint8))
}

// trial sums up the writes since the codes were last judged.
type trial struct {
	writes uint64
	// wear is what each rung's erases added. predicted and plain are what the model expected of all
	// erases, under the plans in force and under none.
	wear             [judgedRungs]float64
	predicted, plain float64
	// warned is set if the trial before this one failed.
	warned bool
}

const (
	// A trial lasts for so many writes for each slot, which evens out waves of erases.
	trialWrites = 3
	// A code fails if it alone wears this many times what the whole plan should.
	tolerance = 1.5
)

// judgeCodes ends a trial if it is due.
func (p *Planner) judgeCodes(writes uint64) {
	t := &p.trial
	t.writes += writes
	t.predicted += float64(p.search.predicted * float64(writes))
	t.plain += float64(p.search.plain * float64(writes))
	if t.writes < trialWrites*uint64(p.drive.Slots) {
		return
	}
	worst := Rung(1 + slices.Index(t.wear[1:], slices.Max(t.wear[1:])))
	total := sum(t.wear[:])
	losesToPlain := t.wear[worst] > 0 && total > max(t.plain, t.predicted)
	failed := t.predicted > 0 && (losesToPlain || t.wear[worst] > tolerance*t.predicted)
	for r := Rung(1); r < judgedRungs; r++ {
		switch {
		case !failed:
			p.penalties[r] -= min(p.penalties[r], 1) // so each code gets another chance in the end
		case !t.warned: // this may only be the cost of changing to the code
		case losesToPlain || r == worst:
			p.penalties.raise(r, total/t.predicted)
		}
	}
	*t = trial{warned: failed && !t.warned}
}
