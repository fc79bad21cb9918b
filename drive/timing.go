package drive

import (
	"fmt"

	"github.com/womfs/womfs/drive/internal/timeline"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/timing"
	"github.com/womfs/womfs/result"
)

// Timeline is the simulated time of a drive's requests. By itself, each read, write, trim or
// flush of the drive is a request that starts as soon as the queue has room. The packages
// bench and mount use a Timeline to say otherwise. Its types are theirs, so other programs
// have no use for it.
type Timeline struct {
	drive    *Drive
	recorder *timeline.Recorder
	// grouped is set from Begin to End.
	grouped bool
}

// newTimeline makes the medium's work take time.
func newTimeline(d *Drive) *Timeline {
	c := d.plan.config
	return &Timeline{drive: d, recorder: timeline.NewRecorder(timeline.Config{
		Channels: max(c.Channels, 1), Dies: max(c.Dies, 1), SharedBus: c.Bus != 0, Depth: c.QueueDepth, Cached: c.WriteCache > 0,
		ReadsPass: c.Preempt == PreemptReads || c.Preempt == PreemptSuspend, Suspend: c.Preempt == PreemptSuspend,
	}, timeline.Chip{
		Medium: d.medium, Rungs: d.plan.Rungs, PageBytes: c.PageSize, SlotsPerBlock: d.plan.SlotsPerBlock, Bus: c.Bus, Seed: c.Seed,
	})}
}

// Timeline returns nil unless the drive is [Config.Timed].
func (d *Drive) Timeline() *Timeline { return d.timeline }

func (t *Timeline) lock() *timeline.Engine {
	t.drive.mu.Lock()
	return t.recorder.Engine
}

func (t *Timeline) unlock() { t.drive.mu.Unlock() }

// Pause stops the timing, or starts it again. Requests in between are quicker to simulate.
func (t *Timeline) Pause(paused bool) {
	t.lock()
	defer t.unlock()
	t.recorder.Paused = paused
}

// Paused reports whether the timing is stopped.
func (t *Timeline) Paused() bool {
	t.lock()
	defer t.unlock()
	return t.recorder.Paused
}

// Now is the time that the drive has reached.
func (t *Timeline) Now() timing.Nanos {
	defer t.unlock()
	return t.lock().Now()
}

// Begin makes all up to [Timeline.End] one request, which starts when the queue has room.
func (t *Timeline) Begin(op blockio.Op) {
	defer t.unlock()
	t.lock().Begin(op)
	t.grouped = true
}

// BeginAt is Begin for a request that arrives at a given moment. Under [Config.IdleGC] the
// drive first makes the collections that it would have begun by then.
func (t *Timeline) BeginAt(op blockio.Op, arrival timing.Nanos) error {
	d := t.drive
	return d.do(func() (err error) {
		// The drive cannot know when the next request comes, so the last collection may delay it.
		more := d.plan.config.IdleGC && d.power() == nil
		for more && err == nil && t.recorder.Engine.IdleBefore(arrival) {
			more, err = d.ftl.CollectNow()
		}
		if err == nil {
			t.recorder.Engine.BeginAt(op, arrival)
			t.grouped = true
		}
		return err
	})
}

// End closes the request that has begun, which moved so many bytes.
func (t *Timeline) End(bytes int64) {
	defer t.unlock()
	t.lock().End(bytes)
	t.grouped = false
}

// ReadElsewhere adds to a read that has begun the time of so many bytes that the drive does
// not hold, as if they lay under its first code from a random slot on.
func (t *Timeline) ReadElsewhere(bytes int64) {
	t.lock()
	defer t.unlock()
	t.recorder.ReadElsewhere(bytes)
}

// Keep returns a ticket for the request that has begun, to be given to [Timeline.Release].
func (t *Timeline) Keep() timing.Ticket {
	defer t.unlock()
	return t.lock().Keep()
}

// Forecast returns when a request ends, unless a later one delays it.
func (t *Timeline) Forecast(ticket timing.Ticket) timing.Nanos {
	defer t.unlock()
	return t.lock().Forecast(ticket)
}

// Release gives a ticket back.
func (t *Timeline) Release(ticket timing.Ticket) {
	defer t.unlock()
	t.lock().Release(ticket)
}

// Report has the figures so far, and how the drive kept up with requests that had times.
func (t *Timeline) Report() timing.Report {
	defer t.unlock()
	return t.lock().Report()
}

// Warnings are the reasons to doubt the timing in r, which the drive's own result has already.
func (t *Timeline) Warnings(r result.Result) (warnings []string) {
	p, usual := &t.drive.plan, DefaultConfig().BlockCells
	c, dies := p.config, p.config.allDies()
	if dies > 1 && r.Flash.Erases > 0 && c.BlockCells < usual*dies {
		warnings = append(warnings, fmt.Sprintf("a block is a stripe over %d dies, which all stall for each erase, so blocks this small flatter "+
			"the codes' timing; use --block-cells %dMi, with a --size of %s or more",
			dies, usual*dies>>20, human.FormatSize(DefaultConfig().Size*int64(dies))))
	}
	// A read that is far slower than the usual write has waited for a collection.
	if times := r.Timing; times != nil && c.Preempt == PreemptOff && r.Flash.GCCopies > 0 && times.Write.Requests > 0 &&
		times.Read.P999Seconds > 4*max(times.Write.P50Seconds, times.Read.P50Seconds) {
		warnings = append(warnings, "the slowest reads wait for whole collections, which flatters a codec that collects less; "+
			"--preempt reads lets them pass, as drives do")
	}
	return warnings
}
