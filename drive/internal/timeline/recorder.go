package timeline

import (
	"math"

	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/splitmix"
	"github.com/womfs/womfs/internal/timing"
)

// rawPageBytes is what the cells of device.Costs.PageCells hold.
const rawPageBytes = 4096

// forElsewhere keeps the timeline's draws apart from the seed's other uses.
const forElsewhere splitmix.Purpose = 0x656c7365

// Chip is what gives the operations of a medium their times.
type Chip struct {
	Medium                   medium.Medium
	Rungs                    []ladder.Rung
	PageBytes, SlotsPerBlock int
	// Bus is a channel's bytes a second, or 0 for no limit.
	Bus  int64
	Seed uint64
}

// Recorder listens to a medium, and passes its operations on to an engine.
type Recorder struct {
	Engine *Engine
	// Paused is set while nothing is timed.
	Paused bool
	chip   Chip
	byRung []cellTimes
	// elsewhere draws the slots of data that the drive does not hold.
	elsewhere splitmix.Source
}

// cellTimes is how long one cell takes to be read, to be programmed and to cross the bus.
type cellTimes struct{ read, program, bus timing.Nanos }

// NewRecorder starts to listen.
func NewRecorder(c Config, chip Chip) *Recorder {
	r := &Recorder{Engine: New(c), chip: chip, elsewhere: splitmix.New(chip.Seed, forElsewhere)}
	for _, rung := range chip.Rungs {
		cells := timing.Nanos(rung.Costs.PageCells)
		times := cellTimes{read: timing.Nanos(rung.Costs.Read) / cells, program: timing.Nanos(rung.Costs.Program) / cells}
		if chip.Bus != 0 {
			times.bus = rawPageBytes * timing.Second / timing.Nanos(chip.Bus) / cells
		}
		r.byRung = append(r.byRung, times)
	}
	chip.Medium.Listen(r)
	return r
}

func (r *Recorder) timesOf(slot ftl.Slot) *cellTimes {
	if len(r.byRung) == 1 {
		return &r.byRung[0]
	}
	return &r.byRung[r.chip.Medium.Rung(ftl.Block(slot/ftl.Slot(r.chip.SlotsPerBlock)))]
}

// Read implements [medium.Listener].
func (r *Recorder) Read(slot ftl.Slot, cells int64) {
	if !r.Paused {
		t, n := r.timesOf(slot), timing.Nanos(cells)
		r.Engine.Read(Slot(slot), Cost{Die: n * t.read, Bus: n * t.bus})
	}
}

// Program implements [medium.Listener].
func (r *Recorder) Program(slot ftl.Slot, cells int64) {
	if !r.Paused {
		t, n := r.timesOf(slot), timing.Nanos(cells)
		r.Engine.Program(Slot(slot), Cost{Die: n * t.program, Bus: n * t.bus})
	}
}

// Erase implements [medium.Listener].
func (r *Recorder) Erase(block ftl.Block) {
	if !r.Paused {
		r.Engine.Erase(timing.Nanos(r.chip.Rungs[r.chip.Medium.Rung(block)].Costs.Erase))
	}
}

// ReadElsewhere adds a read of so many bytes, as if they lay under the first code from a random slot on.
func (r *Recorder) ReadElsewhere(bytes int64) {
	size, times := int64(r.chip.PageBytes), r.byRung[0]
	pages := (bytes + size - 1) / size
	// An enormous read is cut into fewer, longer pieces, which bounds its memory.
	pieces := min(pages, 1<<16)
	cells := timing.Nanos(r.chip.Rungs[0].Cells()) * timing.Nanos(pages) / timing.Nanos(pieces)
	first := r.elsewhere.Below(math.MaxInt32)
	for piece := range pieces {
		r.Engine.Read(Slot(first+piece), Cost{Die: cells * times.read, Bus: cells * times.bus})
	}
}
