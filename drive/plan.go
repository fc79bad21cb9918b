package drive

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/drive/internal/layout"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

// ErrNoFit is wrapped by the error for a codec whose slots do not fit the
// blocks, the chip or the spare that a [Config] asks for.
var ErrNoFit = layout.ErrNoFit

// Geometry is the shape of the drive that a [Config] describes.
type Geometry struct {
	Pages, Blocks, SlotsPerBlock, SlotCells int
	// ChipBytes is the raw (uncoded) size. As a Config's Chip, it gives the same
	// Blocks under any codec.
	ChipBytes int64
	// MemoryBytes is about what [New] takes once the whole chip is in use.
	MemoryBytes int64
}

func (g Geometry) slots() int64 { return int64(g.Blocks) * int64(g.SlotsPerBlock) }

func (g Geometry) blockOf(slot ftl.Slot) ftl.Block {
	return ftl.Block(slot / ftl.Slot(g.SlotsPerBlock))
}

// Plan returns the drive's shape, or says why there can be no such drive. It
// builds no chip, and does not look at how much memory is free.
func (c Config) Plan() (Geometry, error) {
	p, err := newPlan(c)
	return p.Geometry, err
}

// plan is a Config with all that follows from it.
type plan struct {
	// config is as it was asked for, but for the codec's canonical name.
	config Config
	Geometry
	badBlocks int
	// Ladder has the drive's one code, or an adaptive drive's. codec and costs are those of the first.
	ladder.Ladder
	adaptive bool
	codec    *codec.Codec
	costs    device.Costs
	cellCost float64
	voltages *voltage.Table // nil if cells read as their levels
}

// newPlan returns as much of the plan as it worked out, even with an error.
func newPlan(c Config) (plan, error) { return newPlanWith(c, nil) }

// newPlanWith is newPlan for a drive whose codes were fitted when it was made.
func newPlanWith(c Config, known ladder.Fits) (p plan, err error) {
	p.config = c
	if err := table.Check(&p.config); err != nil {
		return p, err
	}
	if err := cmp.Or(p.config.checkFidelity(), p.checkVoltages()); err != nil {
		return p, err
	}
	if c.WriteCache > 0 && c.WriteCache < int64(c.PageSize) {
		return p, fmt.Errorf("--write-cache %s holds no page of %s; use a size such as 1MiB, or 0 for none",
			human.FormatSize(c.WriteCache), human.FormatSize(int64(c.PageSize)))
	}
	if err := p.chooseCodecs(known); err != nil {
		return p, err
	}
	if p.adaptive && c.hasOwnPlacement() {
		return p, fmt.Errorf("--codec %s picks its own streams, and cannot take --placement %s; use reuse or in-place", p.config.Codec, c.Placement)
	}
	if err := p.chooseBlocks(); err != nil {
		return p, err
	}
	if err := p.ftlConfig().Check(); err != nil {
		return p, err
	}
	p.MemoryBytes = p.regionSizes().total() + p.heapBytes()
	return p, nil
}

func (c Config) checkFidelity() error {
	if c.Fidelity == Cells {
		return nil
	}
	idle, faults := c.Faults()
	// The bound of +ecc says what time does to a page, with no cells.
	if !c.IsRated() {
		faults = append(idle, faults...)
	}
	if slices.Equal(faults, []string{"voltages"}) {
		return fmt.Errorf("--fidelity pages has no cells for %s to read through --voltages; use --fidelity cells, or a codec with +ecc", c.Codec)
	}
	if len(faults) > 0 {
		return fmt.Errorf("--fidelity pages has no cells for --%s to damage; use --fidelity cells", strings.Join(faults, " or --"))
	}
	names := table.InUse(&c, setting.NeedsCells)
	if len(names) > 0 {
		return fmt.Errorf("--fidelity pages stores no data, so it cannot model --%s %s; use --fidelity cells", names[0], c.Get(names[0]))
	}
	return nil
}

func (p *plan) chooseBlocks() error {
	c := p.config
	l, err := layout.Choose(layout.Request{
		Codec: c.Codec, Size: c.Size, Chip: c.Chip, Spare: c.Spare, BadBlocks: c.BadBlocks,
		Levels: c.Levels, PageSize: c.PageSize, BlockCells: c.BlockCells, SlotCells: p.SlotCells,
	})
	p.Pages, p.Blocks, p.SlotsPerBlock, p.ChipBytes, p.badBlocks = l.Pages, l.Blocks, l.SlotsPerBlock, l.ChipBytes, l.BadBlocks
	return err
}

func (p *plan) chipGeometry() device.Geometry {
	return device.Geometry{Levels: p.config.Levels, Blocks: p.Blocks, BlockCells: p.config.BlockCells}
}

func (p *plan) ftlConfig() ftl.Config {
	c := p.config
	return ftl.Config{
		Pages: p.Pages, PageBytes: c.PageSize, Blocks: p.Blocks, SlotsPerBlock: p.SlotsPerBlock,
		Placement: c.Placement, Policy: c.GC, Seed: c.Seed, Endurance: p.costs.Endurance, PassUnreadable: c.PassUnreadable,
	}
}
