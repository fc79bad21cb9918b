package ladder

import (
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/result"
)

// Meter tells how long a medium's work takes, one operation after another.
type Meter struct {
	medium        medium.Medium
	rungs         []Rung
	slotsPerBlock ftl.Slot
	// saved is the time that blocks on fewer levels have saved over the first code's costs.
	saved float64
	// lastTime is the answer that Since gave last, for lastDone.
	lastDone Reading
	lastTime result.Seconds
}

// Reading is the state of a meter. With no more than four words, it stays in registers.
type Reading struct {
	cellsRead, cellsProgrammed, erases int64
	saved                              float64
}

// NewMeter returns a meter for a medium with the ladder's codes.
func (l *Ladder) NewMeter(m medium.Medium) *Meter {
	meter := &Meter{medium: m, rungs: l.Rungs, slotsPerBlock: ftl.Slot(l.chip.BlockCells / l.Rungs[0].Cells())}
	if l.HasMixedCosts() {
		m.Listen(meter)
	}
	return meter
}

// Now returns the present reading.
func (m *Meter) Now() Reading {
	w := m.medium.Work()
	return Reading{w.CellsRead, w.CellsProgrammed, w.Erases, m.saved}
}

// Since returns the time of the work after an earlier reading.
func (m *Meter) Since(start Reading) result.Seconds {
	w := m.medium.Work()
	done := Reading{w.CellsRead - start.cellsRead, w.CellsProgrammed - start.cellsProgrammed, w.Erases - start.erases, m.saved - start.saved}
	// Most writes do the same work as the one before, and the divisions would add a fifth to one without cells.
	if done != m.lastDone {
		work := device.Work{CellsRead: done.cellsRead, CellsProgrammed: done.cellsProgrammed, Erases: done.erases}
		m.lastDone, m.lastTime = done, result.Seconds(m.rungs[0].Costs.BusySeconds(work)-done.saved)
	}
	return m.lastTime
}

func (m *Meter) save(block ftl.Block, work device.Work) {
	m.saved += m.rungs[0].Costs.BusySeconds(work) - m.rungs[m.medium.Rung(block)].Costs.BusySeconds(work)
}

// Read implements [medium.Listener].
func (m *Meter) Read(slot ftl.Slot, cells int64) {
	m.save(ftl.Block(slot/m.slotsPerBlock), device.Work{CellsRead: cells})
}

// Program implements [medium.Listener].
func (m *Meter) Program(slot ftl.Slot, cells int64) {
	m.save(ftl.Block(slot/m.slotsPerBlock), device.Work{CellsProgrammed: cells})
}

// Erase implements [medium.Listener].
func (m *Meter) Erase(block ftl.Block) { m.save(block, device.Work{Erases: 1}) }
