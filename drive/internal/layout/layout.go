// Package layout cuts a chip into blocks and slots for a drive of some size and over-provisioning,
// or says which flag to change so that it fits.
package layout

import (
	"errors"
	"fmt"
	"math"

	"github.com/womfs/womfs/internal/human"
)

// ErrNoFit is wrapped by the error for slots that do not fit the blocks, the chip or the spare.
var ErrNoFit = errors.New("the drive does not fit the chip")

// MaxPageSize is the limit of a page's bytes.
const MaxPageSize = 1 << 20

// Request has the settings of a drive that bear on its layout, and the cells of its codec's slot.
type Request struct {
	Codec                                   string
	Size, Chip                              int64
	Spare, BadBlocks                        float64
	Levels, PageSize, BlockCells, SlotCells int
}

// Layout is the shape of a drive. Its Blocks include the bad ones and the reserve.
type Layout struct {
	Pages, Blocks, BadBlocks, SlotsPerBlock int
	ChipBytes                               int64
}

const (
	// maxChipBytes keeps every size that follows from a chip within 63 bits.
	maxChipBytes = 1 << 56
	// The FTL numbers slots in 32 bits, and blocks in 30.
	maxSlots, maxBlocks = 1<<32 - 2, 1 << 30
)

// checkLimits refuses a chip that is too large, in terms of the flags that made it so.
func (c Request) checkLimits(blocks, blockBytes float64) error {
	flag, size := "--size", c.Size
	if c.Chip != 0 {
		flag, size = "--chip", c.Chip
	}
	slots := blocks * float64(c.BlockCells/c.SlotCells)
	var over float64
	var wayOut string
	switch {
	case blocks*blockBytes > maxChipBytes:
		over = blocks * blockBytes / maxChipBytes
	case slots > maxSlots:
		over = slots / maxSlots
		if c.PageSize < MaxPageSize {
			wayOut = ", or a larger --page-size"
		}
	case blocks > maxBlocks:
		over, wayOut = blocks/maxBlocks, ", or more --block-cells"
	default:
		return nil
	}
	return fmt.Errorf("%s %s is past the limit, which is about %s with these pages and blocks; use a smaller %s%s",
		flag, human.FormatSize(size), human.Bytes(float64(size)/over), flag, wayOut)
}

// Choose returns the layout that a request asks for. With an error, it has as much as was worked out.
func Choose(c Request) (p Layout, err error) {
	blockBytes := int64(float64(c.BlockCells/8) * math.Log2(float64(c.Levels)))
	p.Pages = int((c.Size-1)/int64(c.PageSize) + 1)
	p.SlotsPerBlock = c.BlockCells / c.SlotCells
	if p.SlotsPerBlock == 0 {
		return p, fmt.Errorf("%w: a page takes %d cells under %s, and a block has %d; raise --block-cells or lower --page-size",
			ErrNoFit, c.SlotCells, c.Codec, c.BlockCells)
	}
	blocks := float64(c.Chip / blockBytes)
	if c.Chip == 0 {
		// The slack keeps a product that is whole from rounding up, as 10% of 1000 would.
		spare := math.Ceil(float64(c.Spare*float64(p.Pages)) - 1e-6)
		blocks = math.Ceil((float64(p.Pages) + spare) / float64(p.SlotsPerBlock))
	}
	if err := c.checkLimits(blocks, float64(blockBytes)); err != nil {
		return p, err
	}
	p.Blocks, p.ChipBytes = int(blocks), int64(blocks)*blockBytes
	p.BadBlocks = int(math.Round(c.BadBlocks * blocks))

	// One block is the reserve, and collection needs a slot to gain beside it.
	least := p.Pages/p.SlotsPerBlock + 2
	switch {
	case p.Blocks-p.BadBlocks >= least:
		return p, nil
	case p.Blocks >= least:
		return p, fmt.Errorf("%w: --size %s under %s needs %d good blocks, and --bad-blocks %s leaves %d of %d; "+
			"use more --spare or --chip, or fewer --bad-blocks", ErrNoFit, human.FormatSize(c.Size), c.Codec, least,
			human.FormatShare(c.BadBlocks), p.Blocks-p.BadBlocks, p.Blocks)
	case c.Chip != 0:
		return p, fmt.Errorf("%w: --size %s under %s needs %d blocks of %d slots, and --chip %s has %d; "+
			"use --chip %s or more, or a smaller --size", ErrNoFit, human.FormatSize(c.Size), c.Codec, least,
			p.SlotsPerBlock, human.FormatSize(c.Chip), p.Blocks, roundedUp(float64(least)*float64(blockBytes)))
	}
	enough := math.Ceil(100 * float64((least-1)*p.SlotsPerBlock+1-p.Pages) / float64(p.Pages))
	return p, fmt.Errorf("%w: --size %s with --spare %s leaves %d spare slots under %s, and collection needs more than "+
		"one block of %d; use --spare %.0f%% or more, a larger --size or fewer --block-cells", ErrNoFit,
		human.FormatSize(c.Size), human.FormatShare(c.Spare), p.Blocks*p.SlotsPerBlock-p.Pages, c.Codec, p.SlotsPerBlock, enough)
}

// roundedUp writes a size that is easy to type, and not below the given one.
func roundedUp(bytes float64) string {
	if bytes < 16<<20 {
		return fmt.Sprintf("%.0fKiB", math.Ceil(bytes/(1<<10)))
	}
	return fmt.Sprintf("%.0fMiB", math.Ceil(bytes/(1<<20)))
}
