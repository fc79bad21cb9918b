package drive

import (
	"slices"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/history"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/timeline"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/result"
)

// window is what has been counted since the drive was opened, or last reset.
type window struct {
	host                        result.Host
	failedWrites, droppedWrites int64
	// unusualFailure is the last failure of a write that was no fault of the chip, such as a policy's.
	unusualFailure error
	latencies      timeline.Histogram
	// The layers keep running totals, and these are their readings at the start.
	ftl    ftl.Counts
	groups []ftl.Group
	work   device.Work
	meter  ladder.Reading
	medium medium.Counts
}

// ResetStats starts all counters again. Wear stays, and so does what each block
// has absorbed, so that a block life which ends later is counted whole.
func (d *Drive) ResetStats() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.resetStats()
}

func (d *Drive) resetStats() {
	d.window = window{ftl: d.ftl.Counts(), groups: d.ftl.Groups(), work: d.medium.Work(), meter: d.meter.Now(), medium: d.medium.Counts()}
	d.history = history.New(result.Bytes(d.plan.config.PageSize))
	d.front.resetStats()
}

// Progress is the few counters that a caller may want after every request.
type Progress struct{ PageWrites, Erases int64 }

// Progress returns the counts since the last [Drive.ResetStats], at almost no cost.
func (d *Drive) Progress() Progress {
	d.mu.Lock()
	defer d.mu.Unlock()
	now := d.ftl.Counts()
	return Progress{PageWrites: now.PageWrites - d.window.ftl.PageWrites, Erases: now.Erases - d.window.ftl.Erases}
}

// LifeUsed returns the greatest share that any block has used of the endurance which it had
// left when the drive was made.
func (d *Drive) LifeUsed() (share float64) {
	_ = d.do(func() error {
		share = d.aged.LifeUsed()
		return nil
	})
	return share
}

// Stats returns what the drive has done since it was opened or last reset. Of
// the workload it knows only the mean fill. It takes a little time for each block.
func (d *Drive) Stats() result.Result {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.final == nil {
		return d.stats()
	}
	r := *d.final
	r.Settings, r.Warnings = d.plan.config.Texts(), slices.Clone(r.Warnings)
	r.Tiers, r.Series = slices.Clone(r.Tiers), slices.Clone(r.Series)
	return r
}

func (d *Drive) stats() result.Result {
	r, w := d.plan.describe(), &d.window
	counts := d.ftl.Counts().Since(w.ftl)
	r.Host = w.host
	r.Host.PageWrites = counts.PageWrites
	r.Flash = result.Flash{
		Erases: counts.Erases, Programs: counts.Programs + d.reprograms(),
		Rewrites: counts.Rewrites + d.reprograms(), GCCopies: counts.Copies,
		LevelSteps: d.medium.Work().Since(w.work).LevelSteps, BusySeconds: d.meter.Since(w.meter),
		WriteLatencyP50: w.latencies.Quantile(500), WriteLatencyP99: w.latencies.Quantile(990),
	}
	r.Faults = d.medium.Counts().FaultsSince(w.medium)
	r.Faults.Repairs += counts.Refreshes
	r.Faults.UnreadableReads, r.Faults.FailedWrites, r.Faults.DroppedWrites = counts.UnreadableReads, w.failedWrites, w.droppedWrites
	r.Tiers = d.tiers()
	// Only these figures come from the regions, which a failed image may have lost.
	_ = d.guard(func() error {
		status := d.ftl.Status()
		r.Wear, r.Series = d.aged.Summary(), d.history.Series(d.now())
		r.Wear.RetiredBlocks, r.Wear.ReadOnly, r.Wear.WrittenBytes = status.RetiredBlocks, status.ReadOnly, result.Bytes(status.WrittenBytes)
		r.Workload.MeanFill = float64(status.LivePages) / float64(d.plan.Pages)
		d.addAssumptions(&r)
		return nil
	})
	if counts.PageWrites > 0 {
		r.Workload.MeanFill = counts.LiveSum / float64(counts.PageWrites) / float64(d.plan.Pages)
	}
	d.derive(&r, counts)
	r.MarkLoss()
	d.addWarnings(&r)
	d.front.report(&r)
	if d.stopped != nil {
		r.Error = d.stopped.Error()
	}
	return r
}

// reprograms counts the programs that verification added, of which the FTL knows nothing.
func (d *Drive) reprograms() int64 { return d.medium.Counts().Reprograms - d.window.medium.Reprograms }

// derive adds the figures that follow from the counters. Those about erases
// rest on completed block lives: absorbed is the host bytes that went into them.
func (d *Drive) derive(r *result.Result, counts ftl.Counts) {
	absorbed := counts.AbsorbedBytes
	if r.Host.WriteBytes > 0 {
		r.WriteAmplification = new(float64(r.Flash.Programs) * float64(r.Config.PageBytes) / float64(r.Host.WriteBytes))
	}
	if r.Flash.Erases > 0 && absorbed > 0 {
		perErase := float64(absorbed) / float64(r.Flash.Erases)
		r.ErasesPerGiB = new((1 << 30) / perErase)
		r.BitsPerCellErase = new(8 * perErase / float64(r.Config.BlockCells))
	}
	if counts.Wear > 0 && absorbed > 0 {
		// The drive ends when the blocks that are left cannot hold the pages beside a reserve.
		needed := int(r.Workload.MeanFill*float64(d.plan.Pages))/d.plan.SlotsPerBlock + 2
		perWear := float64(absorbed) / counts.Wear
		r.LifetimeBytes = new(perWear * float64(r.Config.Blocks) * d.aged.MeanEndurance(needed))
	}
	if r.Wear.ReadOnly {
		r.LifetimeBytes = new(float64(r.Wear.WrittenBytes))
	}
}
