package medium

import (
	"math/bits"
	"time"
	"unsafe"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/splitmix"
)

// Counting is a medium with no cells and no data. After each erase, a slot
// replays one of some lives that the real codec had on random pages. Since
// scrambled data is random too, erases and work come out as on [Cells].
type Counting struct {
	layout
	listeners
	// ReadsSoft, unless it is nil, tells whether even a young page of a code takes a soft read.
	ReadsSoft func(ftl.Rung) bool
	softReads int64
	// waited and aged are the clocks. With no slot to ask, every page counts as that old.
	waited time.Duration
	aged   voltage.Days
	codes  []countedCode // by rung
	draws  uint64

	// next is, for each slot, the index in its code's writes of its next write. It is 0 only
	// for an erased slot, since no life has its second write there.
	next   []uint32
	erases []int
	work   device.Work
}

// countedCode has no lives until it is first used, since a ladder may never use some codes.
type countedCode struct {
	*lives
	cells int64
}

// CountingBytes is the size of the region that [NewCounting] needs for so many slots.
func CountingBytes(slots int64) int64 { return 4 * slots }

// NewCounting samples the codec, and returns a medium that keeps its slots in a
// zeroed region of [CountingBytes].
func NewCounting(s Shape, region []byte) *Counting {
	m := &Counting{
		layout: newLayout(s), draws: splitmix.Mix(^s.Seed), erases: make([]int, s.Blocks),
		next: unsafe.Slice((*uint32)(unsafe.Pointer(&region[0])), len(region)/4),
	}
	for _, code := range s.Codes {
		m.codes = append(m.codes, countedCode{cells: int64(code.Cells())})
	}
	if len(s.Codes) == 1 {
		m.codes[0].lives = newSampler(s.Codes[0].Page, s.sampling(0)).lives()
	}
	return m
}

// Format implements [Medium].
func (m *Counting) Format(block ftl.Block, rung ftl.Rung) {
	m.layout.Format(block, rung)
	if m.codes[rung].lives == nil {
		m.codes[rung].lives = m.sampling(rung).shared(m.Codes[rung].Page)
	}
}

// Work implements [Medium].
func (m *Counting) Work() device.Work { return m.work }

// Write implements [ftl.Medium].
func (m *Counting) Write(slot ftl.Slot, _ []byte, _ bool) (ftl.Outcome, error) {
	code, next := &m.codes[m.rungAt(slot)], m.next[slot]
	if next == 0 {
		next = m.drawLife(code)
	} else {
		m.work.CellsRead += code.cells
		m.onRead(slot, code.cells)
	}
	outcome := m.advance(code, slot, next)
	if outcome != ftl.Stuck {
		m.onProgram(slot, code.cells)
	}
	return outcome, nil
}

// Move implements [ftl.Medium].
func (m *Counting) Move(dst, src ftl.Slot) (ftl.Outcome, error) {
	// This is the inner loop of a collection, so the plain case makes no call.
	if m.listeners == nil && m.ReadsSoft == nil {
		m.work.CellsRead += m.codes[m.rungAt(src)].cells
	} else {
		m.readPage(src)
	}
	code := &m.codes[m.rungAt(dst)]
	outcome := m.advance(code, dst, m.drawLife(code))
	if outcome != ftl.Stuck {
		m.onProgram(dst, code.cells)
	}
	return outcome, nil
}

// drawLife returns the first write of a sampled life, for an erased slot.
func (m *Counting) drawLife(code *countedCode) uint32 {
	m.draws++
	life, _ := bits.Mul64(splitmix.Mix(m.draws), uint64(len(code.starts)))
	return code.starts[life]
}

// advance takes a slot through the next write of its life.
func (m *Counting) advance(code *countedCode, slot ftl.Slot, next uint32) ftl.Outcome {
	w := code.writes[next]
	if w.outcome != ftl.Stuck {
		m.next[slot] = next + 1
		m.work.CellsProgrammed += code.cells
		m.work.LevelSteps += int64(w.steps)
	}
	return w.outcome
}

// Read implements [ftl.Medium], and gives zeros.
func (m *Counting) Read(slot ftl.Slot, data []byte) (ftl.Health, error) {
	m.readPage(slot)
	clear(data)
	return ftl.Sound, nil
}

// Peek implements [Medium], and gives zeros.
func (m *Counting) Peek(_ ftl.Slot, data []byte) (corrected int, good bool) {
	clear(data)
	return 0, true
}

// readPage is a read whose data is wanted, and so may be a soft one.
func (m *Counting) readPage(slot ftl.Slot) {
	rung, reads := m.rungAt(slot), 1
	if m.ReadsSoft != nil && m.ReadsSoft(rung) {
		m.softReads++
		reads += ExtraReadsOfSoft
	}
	for range reads {
		m.work.CellsRead += m.codes[rung].cells
		m.onRead(slot, m.codes[rung].cells)
	}
}

// Sampled returns how many lives of the first code were sampled, and half the 95% confidence
// interval of their mean, as a share of it.
func (m *Counting) Sampled() (lives int, relativeError float64) {
	return len(m.codes[0].starts), m.codes[0].relativeError()
}

// lifeSoFar returns the writes that a slot has taken since its erase.
func (m *Counting) lifeSoFar(slot ftl.Slot) []write {
	if m.next[slot] == 0 {
		return nil
	}
	return m.codes[m.rungAt(slot)].upTo(m.next[slot])
}

// Writes implements [Medium].
func (m *Counting) Writes(slot ftl.Slot) int { return len(m.lifeSoFar(slot)) }

// MeanLevel implements [Medium].
func (m *Counting) MeanLevel(block ftl.Block) float64 {
	var sum int64
	for slot := range m.slotsPerBlock {
		for _, w := range m.lifeSoFar(ftl.Slot(block)*m.slotsPerBlock + slot) {
			sum += int64(w.steps)
		}
	}
	return float64(sum) / float64(m.usedCells(block))
}

// Erase implements [ftl.Medium].
func (m *Counting) Erase(block ftl.Block) error {
	clear(m.next[ftl.Slot(block)*m.slotsPerBlock:][:m.slotsPerBlock])
	m.erases[block]++
	m.work.Erases++
	m.onErase(block)
	return nil
}

// Erases implements [ftl.Medium].
func (m *Counting) Erases(block ftl.Block) int { return m.erases[block] }

// Prefetch implements [ftl.Medium].
func (m *Counting) Prefetch(ftl.Slot) {}
