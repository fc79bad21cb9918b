package drive

import (
	"cmp"
	"fmt"
	"sync"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/cache"
	"github.com/womfs/womfs/drive/internal/history"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/retention"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/sys"
	"github.com/womfs/womfs/result"
)

// New returns a blank drive in memory, which [Drive.Close] gives back.
func New(c Config) (*Drive, error) {
	p, err := newPlan(c)
	if err != nil {
		return nil, err
	}
	if free, known := sys.FreeMemory(); known && p.MemoryBytes > free {
		return nil, p.memoryError(fmt.Errorf("%s is free", human.Bytes(free)))
	}
	region, err := sys.NewRegion(p.regionSizes().total())
	if err != nil {
		return nil, p.memoryError(err)
	}
	d := &Drive{plan: p, memory: region}
	if err := d.build(region.Bytes); err != nil {
		region.Release()
		return nil, err
	}
	return d, nil
}

func (p *plan) memoryError(cause error) error {
	wayOut := "a smaller size, --image (mount, run) or --fidelity pages (compare)"
	if p.config.Fidelity == Pages {
		wayOut = "a smaller size or a larger --page-size"
	}
	return fmt.Errorf("--size %s under %s needs %s of memory for a chip of %s, and %w; use %s",
		human.FormatSize(p.config.Size), p.config.Codec, human.Bytes(p.MemoryBytes), human.Bytes(p.ChipBytes), cause, wayOut)
}

// heapBytes is about what a drive takes beside its regions. A codec's scratch
// memory is put at a few bytes for each cell of a slot.
func (p *plan) heapBytes() int64 {
	bytes := p.ftlConfig().HeapBytes() + 20*int64(p.Blocks) + 1<<20
	for _, r := range p.Rungs {
		bytes += 8 * int64(r.Cells())
	}
	if p.adaptive {
		bytes += p.ftlConfig().AdaptiveHeapBytes()
	}
	return bytes + cache.HeapBytes(p.cachePages(), p.config.PageSize, p.config.Fidelity == Cells)
}

// build stacks the layers on a body of zeros, or on one that was in use.
func (d *Drive) build(body []byte) error {
	d.regions = d.plan.regionSizes().cut(body)
	d.history = history.New(result.Bytes(d.plan.config.PageSize))
	d.monitor = retention.NewMonitor(d.plan.rating(), d.plan.Codes())
	d.typicalLife, d.doubts = sync.OnceValue(d.plan.TypicalLife), sync.OnceValue(d.plan.doubts)
	if err := d.buildMedium(); err != nil {
		return err
	}
	d.agedBefore = d.medium.Waited() > 0
	d.addWear()
	if err := cmp.Or(d.plan.Rungs[0].Err(), d.addVoltages()); err != nil {
		return err
	}
	d.meter = d.plan.NewMeter(d.medium)
	if d.plan.config.isTimed() {
		d.timeline = newTimeline(d)
	}
	return d.buildFTL()
}

func (d *Drive) buildMedium() error {
	c := d.plan.config
	shape := medium.Shape{Geometry: d.plan.chipGeometry(), Codes: d.plan.Codes(), PageBytes: c.PageSize, Seed: c.Seed}
	if c.Fidelity == Pages {
		d.counting = medium.NewCounting(shape, d.regions[slotRegion])
		d.medium = d.counting
		return nil
	}
	chip, err := device.New(shape.Geometry, d.regions[cellRegion], d.regions[wearRegion])
	if err != nil {
		return err
	}
	if d.chip, err = errmodel.New(chip, d.plan.rates(), c.Seed, d.regions[faultRegion]); err != nil {
		return err
	}
	options := medium.Options{Scramble: c.Scramble, VerifyWrites: c.VerifyWrites, Repair: c.Repair, Pristine: d.image == nil}
	d.cells = medium.NewCells(d.chip, shape, options, d.regions[slotRegion])
	d.medium = d.cells
	return d.checkWear()
}

// isAged reports whether a count of erases and one endurance cannot describe the blocks.
func (p *plan) isAged() bool {
	c := p.config
	return p.WeighsErases() || c.BadBlocks > 0 || c.EnduranceSpread > 0 || c.Worn > 0
}

// addWear draws the blocks. Only a medium whose blocks differ is wrapped, and pays for that.
func (d *Drive) addWear() {
	p, c := &d.plan, d.plan.config
	quality := medium.Quality{Endurance: p.costs.Endurance, Spread: c.EnduranceSpread, Worn: c.Worn, BadBlocks: p.badBlocks}
	d.aged = medium.NewAged(d.medium, p.Blocks, quality, c.Seed, p.Weigher(d.medium), d.regions[wearSumRegion])
	if !p.isAged() {
		return
	}
	d.medium = d.aged
	if d.chip != nil {
		d.chip.SetWear(d.aged.UsedShare)
	}
}

// addVoltages makes the medium read its cells through the plan's table, if it has one.
func (d *Drive) addVoltages() error {
	p := &d.plan
	switch {
	case p.voltages == nil:
		return nil
	case d.cells == nil:
		d.counting.ReadsSoft = func(of ftl.Rung) bool { return d.monitor.Reads(of, 0) == medium.SoftRead }
		return nil
	}
	v := medium.Voltages{Table: p.voltages, Fixed: p.config.FixedThresholds, Wear: d.aged.Cycles, Reads: d.monitor.Reads}
	return d.cells.UseVoltages(v, d.regions[ageRegion])
}

// buildFTL recovers the FTL from its regions, and puts the cache in front of it.
func (d *Drive) buildFTL() (err error) {
	var options ftl.Options
	if d.plan.isAged() {
		options.Aging = d.aged.Levelled()
	}
	if d.plan.adaptive {
		options.Adaptive = &ftl.Adaptive{Format: d.medium.Format, Ladder: d.plan.ForFTL(), Region: d.regions[tierRegion]}
	}
	if d.ftl, err = ftl.NewWith(d.plan.ftlConfig(), d.medium, d.regions[ftlRegion], options); err != nil {
		return err
	}
	// Working ahead changes only the speed. A sensor of voltages, and a code of the user's, each serve one goroutine.
	if d.cells != nil && d.plan.voltages == nil && !d.plan.Rungs[0].Slow() {
		d.cells.WorkAhead(d.ftl.Forecast(), d.plan.NewPage)
	}
	d.stackFront()
	d.fallible = d.image != nil || d.plan.cachePages() > 0 || d.plan.Rungs[0].Slow()
	return nil
}
