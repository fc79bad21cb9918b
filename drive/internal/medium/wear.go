package medium

import (
	"math"
	"slices"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/result"
)

// Assume gives every block the faults of one that has used a share of its endurance.
func (a *Aged) Assume(share float64) { a.assumed = &share }

// UsedShare is how much of its endurance a block has used, as far as its faults go.
func (a *Aged) UsedShare(block device.Block) float64 {
	if a.assumed != nil {
		return *a.assumed
	}
	return a.Wear(ftl.Block(block)) / float64(max(a.endurance[block], 1))
}

// Cycles is a block's wear, as a table of voltages counts it.
func (a *Aged) Cycles(block ftl.Block) voltage.Cycles {
	if a.assumed != nil {
		return voltage.Cycles(*a.assumed * float64(a.quality.Endurance))
	}
	return voltage.Cycles(a.Wear(block))
}

func (a *Aged) blocks() ftl.Block { return ftl.Block(len(a.endurance)) }

// MaxCycles is the greatest of any block's [Aged.Cycles].
func (a *Aged) MaxCycles() (cycles voltage.Cycles) {
	for block := range a.blocks() {
		cycles = max(cycles, a.Cycles(block))
	}
	return cycles
}

// Summary has the erases of the good blocks, and the chip's age.
func (a *Aged) Summary() result.Wear {
	wear := result.Wear{Min: math.MaxInt, AgeSeconds: result.Seconds(a.Waited().Seconds())}
	for block := range a.blocks() {
		if a.endurance[block] == 0 {
			wear.BadBlocks++
			continue
		}
		erases := a.Erases(block)
		wear.Min, wear.Max = min(wear.Min, erases), max(wear.Max, erases)
		wear.Mean += float64(erases)
	}
	wear.Mean /= float64(len(a.endurance) - wear.BadBlocks)
	return wear
}

// LifeUsed is the greatest share that any block has used of the endurance which it started with.
func (a *Aged) LifeUsed() (share float64) {
	for block := range a.blocks() {
		start := a.Start(block)
		share = max(share, (a.Wear(block)-float64(start))/float64(max(a.Endurance(block)-start, 1)))
	}
	return share
}

// MeanEndurance is the mean wear that a block takes from the start until fewer than the needed
// blocks are left. Levelling wears them evenly, so the weakest retire first, and the strongest
// never use up their endurance.
func (a *Aged) MeanEndurance(needed int) float64 {
	if a.quality.Spread == 0 && a.quality.BadBlocks == 0 {
		return float64(a.Endurance(0) - a.Start(0)) // all blocks are alike
	}
	left := make([]int, len(a.endurance))
	for block := range a.blocks() {
		left[block] = a.Endurance(block) - a.Start(block)
	}
	slices.Sort(left)
	last := left[max(len(left)-needed, 0)]
	var sum float64
	for _, wear := range left {
		sum += float64(min(wear, last))
	}
	return sum / float64(len(left))
}
