package medium

import (
	"math"

	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
	"github.com/womfs/womfs/internal/splitmix"
)

// Quality says how a chip's blocks differ from perfect new ones.
type Quality struct {
	// Endurance is the mean, and Spread the standard deviation as a share of it.
	Endurance int
	Spread    float64
	// Worn is the share of its endurance that each block has used before the drive is made.
	Worn      float64
	BadBlocks int
}

// Aged knows how worn the blocks of a medium are. If they, or their erases, are not all alike,
// it must also wrap that medium.
type Aged struct {
	Medium
	quality Quality
	// assumed, if it is set, is the share of its endurance whose faults every block has.
	assumed *float64
	// meanStart is the erases that a block of the mean endurance starts with.
	meanStart int
	endurance []uint32
	// weigh is nil if each erase wears 1. Else sums has each block's wear, in wearUnits.
	weigh func(ftl.Block) float64
	sums  []uint64
}

const wearUnit = 1 << 24

// WearBytes is the size of the region that [NewAged] needs if erases differ in weight.
func WearBytes(blocks int) int64 { return 8 * int64(blocks) }

// The purposes keep these draws apart from the seed's other uses.
const (
	forEndurance splitmix.Purpose = 0x656e64757265
	forBadBlocks splitmix.Purpose = 0x626164
)

// NewAged draws the blocks from the seed. Weigh, unless it is nil, tells how much the erase
// of a block is about to wear it, and the sums are kept in the region.
func NewAged(m Medium, blocks int, q Quality, seed uint64, weigh func(ftl.Block) float64, region []byte) *Aged {
	a := &Aged{Medium: m, quality: q, endurance: make([]uint32, blocks), weigh: weigh, sums: kernel.Words(region)}
	a.meanStart = int(math.Round(q.Worn * float64(q.Endurance)))
	random := splitmix.New(seed, forEndurance)
	for block := range a.endurance {
		factor := 1.0
		if q.Spread > 0 {
			factor += float64(q.Spread * normal(&random))
		}
		a.endurance[block] = uint32(min(max(math.Round(factor*float64(q.Endurance)), 1), math.MaxInt32))
	}
	// As on real chips, block 0 is good. The others are drawn with no repeats.
	random = splitmix.New(seed, forBadBlocks)
	for left, block := q.BadBlocks, 1; left > 0 && block < blocks; block++ {
		if random.Below(int64(blocks-block)) < int64(left) {
			a.endurance[block] = 0
			left--
		}
	}
	return a
}

// normal is the sum of twelve even draws, which has a deviation of 1. Unlike a logarithm,
// it comes out the same on every machine.
func normal(random *splitmix.Source) float64 {
	sum := -6.0
	for range 12 {
		sum += random.Share()
	}
	return sum
}

// Endurance is the wear at which a block is retired, and 0 for a bad one.
func (a *Aged) Endurance(block ftl.Block) int { return int(a.endurance[block]) }

// Start is the erases that a block had before the drive was made.
func (a *Aged) Start(block ftl.Block) int {
	return int(math.Round(a.quality.Worn * float64(a.endurance[block])))
}

// Erases implements [ftl.Medium].
func (a *Aged) Erases(block ftl.Block) int { return a.Start(block) + a.Medium.Erases(block) }

// Wear is how much of its endurance a block has used, in erases that wear fully.
func (a *Aged) Wear(block ftl.Block) float64 {
	if a.weigh == nil {
		return float64(a.Erases(block))
	}
	return float64(a.Start(block)) + float64(a.sums[block])/wearUnit
}

// Erase implements [ftl.Medium].
func (a *Aged) Erase(block ftl.Block) error {
	if a.weigh == nil {
		return a.Medium.Erase(block)
	}
	weight := a.weigh(block)
	err := a.Medium.Erase(block)
	if err == nil {
		a.sums[block] += uint64(math.Round(weight * wearUnit))
	}
	return err
}

// Levelled returns the blocks as the FTL is to see them: all start with the same wear, and each
// has as much endurance left as it really has. Uneven blocks start worn by unequal counts, and wear
// levelling would else erase the weak ones over and over to close that gap.
func (a *Aged) Levelled() ftl.Aging { return levelled{a} }

type levelled struct{ aged *Aged }

func (l levelled) shift(block ftl.Block) int { return l.aged.meanStart - l.aged.Start(block) }

func (l levelled) Wear(block ftl.Block) float64 { return l.aged.Wear(block) + float64(l.shift(block)) }

func (l levelled) Endurance(block ftl.Block) int {
	endurance := l.aged.Endurance(block)
	if endurance == 0 {
		return 0
	}
	return endurance + l.shift(block)
}
