package errmodel

import (
	"math"
	"time"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/internal/human"
)

// Wait lets simulated time pass, with or without power, and applies its leaks
// at once. Drops come independently, so a cell may drop several times, and two
// waits do as much harm as one that is as long as both.
func (c *Chip) Wait(span time.Duration) error {
	if err := c.Advance(span); err != nil {
		return err
	}
	for b := range device.Block(len(c.reach)) {
		c.Leak(b, span)
	}
	return nil
}

// Advance is the first part of [Chip.Wait], for a caller that wants to do other things
// between the blocks. It only moves the clock.
func (c *Chip) Advance(span time.Duration) error {
	if err := human.CheckWait(c.Age(), span); err != nil {
		return err
	}
	*c.clock += uint64(span)
	return nil
}

// Drawing for whole words is quicker than drawing for each drop from denseMean drops a
// cell, and worth it from manyDrops on the chip.
const (
	denseMean = 0.01
	manyDrops = 1 << 20
)

// Leak is the rest of [Chip.Wait], for one block.
func (c *Chip) Leak(b device.Block, span time.Duration) {
	if c.rates.Leak == 0 || span == 0 {
		return
	}
	mean := float64(span) / float64(human.Day) * meanEvents(c.worn(c.rates.Leak, b))
	g := c.chip.Geometry()
	if mean < denseMean || mean*float64(g.Blocks)*float64(g.BlockCells) < manyDrops {
		c.leak(c.reached(b), mean)
	} else {
		c.leakWords(c.reached(b), mean)
	}
}

// leak drops each charged cell of a span, mean times on average.
func (c *Chip) leak(s device.Span, mean float64) {
	cells, struck := c.chip.Peek(s), -math.Expm1(-mean)
	for cell := c.random.next(0, s.Cells, mean); cell < s.Cells; cell = c.random.next(cell+1, s.Cells, mean) {
		level := int(cells.At(cell))
		if level == 0 {
			continue
		}
		// The first drop is known to fall within the wait. The others may follow it.
		drops, at := 1, meanEvents(c.random.share()*struck)
		for ; drops < level; drops++ {
			at += c.random.exponential()
			if at > mean {
				break
			}
		}
		if c.chip.Disturb(s.Block, cell, -drops) {
			c.counts.Leaks += int64(drops)
		}
	}
}
