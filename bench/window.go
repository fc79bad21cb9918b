package bench

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/internal/units"
	"github.com/womfs/womfs/result"
)

// The rules of auto.
const (
	countedDriveWrites = 5
	// leastErases keeps a chip of few blocks from giving a figure that is mostly chance.
	leastErases = 32
	// The warm-up is over when one stretch erases at this close to the rate of the one before.
	// What is left of the drift is then about half of that, or less.
	settled        = 0.04
	mostWarmupLaps = 64
	// capPerLevel is the most writes that a lap may take, for each slot and each level of a
	// cell. Random data wears a slot out in a quarter of that, under any code.
	capPerLevel = 128
)

var errCapped = errors.New("the lap reached its cap")

// lap is the erases that renew the chip: one for each block but the reserve.
func (r *row) lap() int64 { return int64(r.geometry.Blocks) - 1 }

func (r *row) slots() int64      { return int64(r.geometry.Blocks) * int64(r.geometry.SlotsPerBlock) }
func (r *row) capPerSlot() int64 { return capPerLevel * int64(r.config.Levels) }

func (t *trial) erases() int64 { return t.host.drive.Progress().Erases }

// restart starts the host's and the drive's counters from zero.
func (t *trial) restart() {
	t.earlierWrites += t.host.sent.PageWrites
	t.host.sent = result.Host{}
	t.host.drive.ResetStats()
}

func (t *trial) warmUp() error {
	switch {
	case t.playsOnce() || t.mode == UntilWorn:
		return nil
	case t.warmup.auto:
		return t.settle()
	}
	t.restart()
	err := t.playBytes(t.warmup.on(t.config.Size))
	t.warmupBytes, t.warmupErases = t.host.sent.WriteBytes, t.erases()
	return err
}

// settle warms up in stretches of 1, 1, 2, 4, ... laps, until the erases per GiB hold still.
// Four laps do for most drives, and in-place placement under a skewed workload needs 32.
func (t *trial) settle() error {
	var before float64
	for done := int64(0); ; {
		laps := max(done, 1)
		t.restart()
		err := t.playLaps(laps, laps*t.pages()*countedDriveWrites/4)
		t.warmupBytes += t.host.sent.WriteBytes
		if t.stalled = errors.Is(err, errCapped); t.stalled {
			t.warn(fmt.Sprintf("the warm-up stopped short of a steady state, at its cap of %d writes a slot for each erase of a block; "+
				"--warmup sets a longer one", t.capPerSlot()))
			return nil
		}
		if err != nil {
			return err
		}
		stats := t.host.drive.Stats()
		rate := math.Inf(1)
		if stats.ErasesPerGiB != nil {
			rate = *stats.ErasesPerGiB
		}
		if done += laps; done > 2 && math.Abs(rate/before-1) <= settled {
			return nil
		}
		// Going on would double the wear, and the count needs some life left too.
		if done >= mostWarmupLaps || done >= 2 && 4*stats.Wear.Max > stats.Config.Endurance {
			t.warn(fmt.Sprintf("erases per GiB had not settled when the warm-up stopped, at its cap of %d erases a block "+
				"or a quarter of the endurance; check the figures with a longer --warmup and --writes", mostWarmupLaps))
			return nil
		}
		before = rate
	}
}

func (t *trial) count() error {
	t.restart()
	t.host.skipReads = false
	var err error
	switch {
	case t.playsOnce():
		err = t.playPass()
	case t.mode == UntilWorn:
		err = t.playUntilWorn()
	case !t.writes.auto:
		err = t.playBytes(t.writes.on(t.config.Size))
	case t.stalled:
		err = t.playBytes(countedDriveWrites * t.config.Size)
	default:
		err = t.playLaps(1, countedDriveWrites*t.pages())
	}
	switch {
	case errors.Is(err, errCapped) && t.mode == UntilWorn:
		t.warn(fmt.Sprintf("the drive did not wear out: the run stopped after %d writes a slot with no erase", t.capPerSlot()))
	case errors.Is(err, errCapped):
		t.warn(fmt.Sprintf("counting stopped at its cap of %d writes a slot; --writes sets a longer count", t.capPerSlot()))
	case errors.Is(err, drive.ErrReadOnly) && t.mode != UntilWorn:
		t.warn(fmt.Sprintf("the drive wore out after %s of the counted writes, which ended the run early", units.Bytes(t.host.sent.WriteBytes)))
	case !errors.Is(err, drive.ErrReadOnly):
		return err
	}
	return nil
}

func (t *trial) playBytes(n int64) error {
	return t.playWhile(func() bool { return t.host.sent.WriteBytes < result.Bytes(n) })
}

// playLaps runs for some laps and page writes, whichever is longer. Erases come in waves, a
// lap apart, so it ends on a whole lap; and the parts of an input differ, so on a whole pass.
func (t *trial) playLaps(laps, pageWrites int64) error {
	written := &t.host.sent.PageWrites
	if err := t.playWhile(func() bool { return *written < pageWrites }); err != nil {
		return err
	}
	laps = max(laps, (max(t.erases(), laps*leastErases)+t.lap()-1)/t.lap())
	erases, most := laps*t.lap(), laps*t.capPerSlot()*t.slots()
	// Asking the drive takes its lock, which would be felt beside a write that stores nothing.
	for t.erases() < erases && *written < most {
		next := *written + max(int64(t.geometry.SlotsPerBlock)/8, 1)
		if err := t.playWhile(func() bool { return *written < next }); err != nil {
			return err
		}
	}
	if t.input != nil {
		if err := t.playPass(); err != nil {
			return err
		}
	}
	if t.erases() < erases {
		return errCapped
	}
	return nil
}

func (t *trial) playUntilWorn() error {
	for {
		erases, end := t.erases(), t.host.sent.PageWrites+t.capPerSlot()*t.slots()
		if err := t.playWhile(func() bool { return t.host.sent.PageWrites < end }); err != nil {
			return err
		}
		if t.erases() == erases {
			return errCapped
		}
	}
}

// playWhile loops the stream.
func (t *trial) playWhile(more func() bool) error {
	for more() {
		if err := t.playOne(); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
	}
	return nil
}

// playPass plays up to the end of the pass.
func (t *trial) playPass() error {
	for {
		if err := t.playOne(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (t *trial) playOne() error {
	if err := t.stream.next(&t.request); err != nil {
		return err
	}
	return t.host.send(&t.request)
}
