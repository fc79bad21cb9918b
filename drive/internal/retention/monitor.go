package retention

import (
	"math"

	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
)

const (
	// maxHardLoss is the share of pages that may fail a hard read before it is not worth trying.
	maxHardLoss = 0.01
	// falsePass is the chance that a wrong page passes its checksum.
	falsePass = 1.0 / (1 << 32)
	// hardShare is the part of the rating that a fit leaves for those false passes.
	hardShare = 0.1
	// A bound takes many milliseconds, so ages are rounded up to this many steps in a doubling.
	stepsInDoubling = 2
)

// Monitor follows one drive while it is open.
type Monitor struct {
	rating Rating
	codes  []medium.Code // by rung
	// worst has the highest rates that were in force since the drive was opened.
	worst errmodel.Rates
	known map[readCase]medium.Reads
}

type readCase struct {
	rung ftl.Rung
	step int
}

// NewMonitor returns the monitor of a drive with these codes.
func NewMonitor(r Rating, codes []medium.Code) *Monitor {
	return &Monitor{rating: r, codes: codes, worst: r.Rates, known: map[readCase]medium.Reads{}}
}

// SetRates keeps the bound true for pages that have met a rate which is lowered again.
func (m *Monitor) SetRates(now errmodel.Rates) {
	w := &m.worst
	m.rating.Rates = now
	w.Leak, w.WriteError = max(w.Leak, now.Leak), max(w.WriteError, now.WriteError)
	w.Disturb, w.ReadDisturb = max(w.Disturb, now.Disturb), max(w.ReadDisturb, now.ReadDisturb)
}

// Reads says how a page of a code and an age is read.
func (m *Monitor) Reads(of ftl.Rung, age voltage.Days) medium.Reads {
	r, code := &m.rating, &m.codes[of]
	switch {
	case !code.ReadsSoft():
		return medium.HardRead
	case code.Fit == "":
		return medium.HardThenSoftRead // a code of the user's has no bound to go by
	}
	first := r.Table.FirstAge()
	at := readCase{of, int(math.Ceil(stepsInDoubling * math.Log2(float64(max(age/first, 1)))))}
	reads, known := m.known[at]
	if !known {
		e := r.exposure()
		e.Age = first * voltage.Days(math.Exp2(float64(at.step)/stepsInDoubling))
		hard, _ := r.channels(code.LevelsInUse, e)
		reads = medium.SoftRead
		if loss := code.LossBound(hard); loss <= maxHardLoss && loss*falsePass <= hardShare*r.UBER*r.pageBits() {
			reads = medium.HardThenSoftRead
		}
		m.known[at] = reads
	}
	return reads
}

// lossBound bounds the chance to lose a page of a code with +ecc.
func (m *Monitor) lossBound(of ftl.Rung, e Exposure) float64 {
	r, code := m.rating, &m.codes[of]
	r.Rates = m.worst
	hard, soft := r.channels(code.LevelsInUse, e)
	switch m.Reads(of, e.Age) {
	case medium.HardRead:
		return code.LossBound(hard)
	case medium.SoftRead:
		return code.LossBound(soft)
	}
	// The page is lost if both reads fail, or if a hard read that failed passes for good.
	hardLoss := code.LossBound(hard)
	return min(hardLoss, code.LossBound(soft)) + hardLoss*falsePass
}

// uberBound is that of the worst of some codes. It is nil under disturb.
func (m *Monitor) uberBound(rungs []ftl.Rung, e Exposure) *float64 {
	if m.worst.Disturb+m.worst.ReadDisturb > 0 {
		return nil
	}
	// A lifetime is quoted beside the bound, so the bound must hold until its end.
	worn := e
	worn.Wear = max(e.Wear, m.rating.exposure().Wear)
	var loss float64
	for _, rung := range rungs {
		loss = max(loss, m.lossBound(rung, e), m.lossBound(rung, worn))
	}
	return new(loss / m.rating.pageBits())
}
