package errmodel

import "github.com/womfs/womfs/device"

// programWithErrors strikes cells of the whole span and spares those that the
// program does not raise, which is cheaper than finding the raised ones.
func (c *Chip) programWithErrors(s device.Span, target device.Levels) error {
	old, mean := c.chip.Peek(s), meanEvents(c.worn(c.rates.WriteError, s.Block))
	end := min(s.Cells, target.Cells())
	c.missed = c.missed[:0]
	for cell := c.random.next(0, end, mean); cell < end; cell = c.random.next(cell+1, end, mean) {
		if target.At(cell) > old.At(cell) {
			c.missed = append(c.missed, cell)
		}
	}
	if err := c.chip.Program(s, target); err != nil {
		return err
	}
	for _, cell := range c.missed {
		step := -1
		if c.random.share() < c.rates.Overshoot {
			step = 1
		}
		// A cell bound for the top level cannot overshoot, and lands right.
		if c.chip.Disturb(s.Block, s.First+cell, step) {
			c.counts.WriteErrors++
		}
	}
	return nil
}
