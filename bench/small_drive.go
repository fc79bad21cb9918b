package bench

import (
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/mathext"

	"github.com/womfs/womfs/bench/internal/workload"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/result"
)

// On a chip of few blocks, the reserve is a large part of the spare, and so is the rounding to whole
// blocks. Measuring a large drive beside each row would take many times as long. So its erases are
// predicted: a model of collection is fitted to the row's own counters, and given the other spare.

// largeEnough is how far from a very large drive's erases the size that is advised may be.
const largeEnough = 0.02

// collection describes a block's life. Each slot takes so many writes, and the pages in it are
// overwritten at random, overwrites times on average. A slot that is not spent by then is copied.
type collection struct{ writes, overwrites float64 }

// copied is the chance that a slot is not spent.
func (c collection) copied() float64 { return mathext.GammaIncRegComp(c.writes, c.overwrites) }

// absorbed is the host's writes that a slot takes: the mean of the lesser of a Poisson number and writes.
func (c collection) absorbed() float64 {
	absorbed := c.writes * (1 - c.copied())
	if c.writes > 1 {
		absorbed += c.overwrites * mathext.GammaIncRegComp(c.writes-1, c.overwrites)
	}
	return absorbed
}

// spare is the slots that each page needs beyond its own.
func (c collection) spare() float64 { return c.overwrites/c.absorbed() - 1 }

// solve returns where a rising function reaches a goal.
func solve(low, high, goal float64, f func(float64) float64) float64 {
	for range 40 {
		if middle := math.Sqrt(low * high); f(middle) < goal {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

const minOverwrites, maxOverwrites = 1e-6, 1e7

// fitCollection finds the life in which a slot absorbs and copies so much.
func fitCollection(absorbed, copied float64) collection {
	with := func(writes float64) collection {
		spent := func(overwrites float64) float64 { return 1 - collection{writes, overwrites}.copied() }
		return collection{writes, solve(minOverwrites, maxOverwrites, 1-copied, spent)}
	}
	return with(solve(1, maxOverwrites/10, absorbed, func(writes float64) float64 { return with(writes).absorbed() }))
}

// erasesWith is the erases on a drive with so many times the spare, over those of c.
func (c collection) erasesWith(times float64) float64 {
	other := c
	other.overwrites = solve(minOverwrites, maxOverwrites, times*c.spare(), func(overwrites float64) float64 {
		return collection{c.writes, overwrites}.spare()
	})
	return c.absorbed() / other.absorbed()
}

// idleBlocks is the blocks that are no use to collection: the reserve, and a part of the one
// that each tier is filling. The parts are fitted to measurements.
func idleBlocks(res *result.Result) float64 {
	tiers := map[string]bool{}
	for _, tier := range res.Tiers {
		tiers[tier.Heat] = true
	}
	return 1.15 + 0.45*float64(max(len(tiers)-1, 0))
}

// spareBlocks is the blocks that collection can use on a drive so many times larger, over that factor.
func (r *row) spareBlocks(res *result.Result, times float64) float64 {
	blocks := float64(res.Config.Blocks)
	if times > 1 {
		blocks = math.Ceil(times * r.exactBlocks)
	}
	usable := (blocks*(1-r.config.BadBlocks) - idleBlocks(res)) / times
	const minSpare = 0.05
	return max(usable-res.Workload.MeanFill*float64(r.pages())/float64(res.Config.SlotsPerBlock), minSpare/times)
}

// erasesBySpare returns the erases on a drive with so many times the spare over the row's, or nil if they are the same.
func erasesBySpare(res *result.Result) func(times float64) float64 {
	f := res.Flash
	slotLives := float64(f.Erases) * float64(res.Config.SlotsPerBlock)
	copied := float64(f.GCCopies) / slotLives
	switch {
	case hasAdapted(res):
		// More room buys sparser codes, in steps that no formula follows. This is a rough fit.
		return func(times float64) float64 { return math.Pow(times, -0.7) }
	case copied <= 0 || copied >= 1:
		return nil
	}
	return fitCollection(float64(f.Programs-f.GCCopies)/slotLives, copied).erasesWith
}

// judgeSize says what a large drive of the same shape would erase, if that is not the same.
func (r *row) judgeSize(res *result.Result) {
	if r.playsOnce() || r.grown || res.ErasesPerGiB == nil || res.Config.Scale > 1 {
		return
	}
	if r.isSynthetic() {
		r.judgeAdaptiveSize(res)
	}
	erases := erasesBySpare(res)
	if erases == nil {
		return
	}
	erasesAt := func(times float64) float64 { return erases(r.spareBlocks(res, times) / r.spareBlocks(res, 1)) }
	const veryLarge = 1 << 16
	large, times := erasesAt(veryLarge), 1.0
	for !agree(erasesAt(times), large, largeEnough) {
		times *= 2
	}
	if !agree(large, 1, largeEnough/4) {
		res.LargeDrive = &result.LargeDrive{ErasesRatio: math.Round(1000*large) / 1000, Times: int64(times)}
	}
}

// judgeAdaptiveSize warns where an adaptive drive's figures follow its size in ways that the model cannot predict.
func (r *row) judgeAdaptiveSize(res *result.Result) {
	// Both are measured. With more blocks, or more of the slots in use, no step was over 5%.
	const enoughBlocks, roomy = 800, 0.75
	c := res.Config
	switch {
	case r.pattern.Kind == workload.Zipf && hasAdapted(res):
		res.Warnings = append(res.Warnings, "zipf gathers its writes on a smaller share of a larger drive, so an adaptive "+
			"drive's gain grows with --size; give the size that you mean, or use hotcold, which is alike at any size")
	case hasRecoded(res) && c.Blocks < enoughBlocks && res.Workload.MeanFill < roomy*(1+c.Spare):
		times := int64(1) << bits.Len(uint((enoughBlocks-1)/c.Blocks))
		res.Warnings = append(res.Warnings, "an adaptive drive with this much room picks its codes in steps, so on a large drive "+
			"its figures can differ by a tenth or more; use "+r.largerFlags(res, times))
	}
}

// largerFlags are those of a drive of the same shape, so many times larger.
func (r *row) largerFlags(res *result.Result, times int64) string {
	flags := "--size " + human.FormatSize(times*int64(res.Config.SizeBytes))
	if r.settings["chip"] != "auto" {
		flags += " --chip " + human.FormatSize(times*int64(res.Config.ChipBytes))
	}
	return flags
}

// judgeSpare says so if the chip of a hungrier codec has overridden a spare that was given.
func (r *row) judgeSpare(res *result.Result) {
	const noticeable = 1.02
	if r.chipFor != "" && 1+res.Config.Spare > noticeable*(1+r.config.Spare) {
		res.Warnings = append(res.Warnings, fmt.Sprintf("its spare is %.0f%% and not %s, since all codecs share the chip that %s needs; "+
			"compare without that codec to keep to it", 100*res.Config.Spare, r.settings["spare"], r.chipFor))
	}
}
