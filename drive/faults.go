package drive

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
)

// ErrBadControl is wrapped by the error for a control line, or a call of the
// method behind it, that makes no sense on this drive. Nothing has changed.
var ErrBadControl = errors.New("bad control line")

func badControl(err error) error { return fmt.Errorf("%w: %w", ErrBadControl, err) }

// withCells runs an operation that needs cells.
func (d *Drive) withCells(operation func() error) error {
	return d.do(func() error {
		if d.cells == nil {
			return badControl(errors.New("--fidelity pages has no cells, and so no faults; use --fidelity cells"))
		}
		return operation()
	})
}

// Wait lets simulated time pass, in which charge leaks and voltages drift. Time passes in no other way.
func (d *Drive) Wait(span time.Duration) error { return d.WaitContext(context.Background(), span) }

// WaitContext is [Drive.Wait] until ctx ends, which leaves the later blocks as they were.
func (d *Drive) WaitContext(ctx context.Context, span time.Duration) error {
	if span == 0 {
		return nil
	}
	pass := func() error {
		if err := d.medium.Pass(span, d.plan.config.Temperature.celsius().Age(span)); err != nil {
			return badControl(err)
		}
		return nil
	}
	if d.cells == nil && d.Config().IsRated() {
		return d.do(pass) // without cells, time changes only the bound of +ecc
	}
	err := d.withCells(pass)
	// The lock is taken for each block, so that the counters can be read meanwhile.
	for block := 0; block < d.plan.Blocks && err == nil; block++ {
		err = d.do(func() error {
			d.chip.Leak(device.Block(block), span)
			return ctx.Err()
		})
	}
	return err
}

// Scrub reads every live page and repairs what it can, even if the settings
// say not to repair. Unreadable pages are counted, and are no error.
func (d *Drive) Scrub() error { return d.scrub(context.Background()) }

// scrub lets go of the lock now and then, so that the counters can be read meanwhile.
func (d *Drive) scrub(ctx context.Context) (err error) {
	const step = 256
	for first := 0; first < d.plan.Pages && err == nil; first += step {
		err = d.withCells(func() error {
			if err := cmp.Or(d.power(), ctx.Err()); err != nil {
				return err
			}
			d.cells.Repair = true
			defer func() { d.cells.Repair = d.plan.config.Repair }()
			return d.ftl.ScrubPages(ftl.Page(first), step)
		})
	}
	return err
}

// Bump moves one cell of the slot that holds a page up or down by some levels.
func (d *Drive) Bump(page ftl.Page, cell, levels int) error {
	return d.withCells(func() error {
		// The cells must hold what the host wrote last.
		if err := d.front.Drain(); err != nil {
			return err
		}
		slot, live := d.ftl.Locate(page)
		switch {
		case int64(page) >= int64(d.plan.Pages):
			return badControl(fmt.Errorf("the pages are 0 to %d, not %d", d.plan.Pages-1, page))
		case !live:
			return badControl(fmt.Errorf("page %d holds no data, and so has no cells; write it first", page))
		case cell < 0 || cell >= d.cells.Levels(slot).Cells():
			return badControl(fmt.Errorf("a page's cells are 0 to %d, not %d", d.cells.Levels(slot).Cells()-1, cell))
		case !d.cells.Bump(slot, cell, levels):
			return badControl(fmt.Errorf("cell %d of page %d is at level %d of 0 to %d, and cannot move by %+d",
				cell, page, d.cells.Levels(slot).At(cell), d.plan.config.Levels-1, levels))
		}
		return nil
	})
}

// PowerCut turns the power off now. Requests fail until [Drive.PowerOn].
func (d *Drive) PowerCut() error {
	return d.withCells(func() error {
		d.chip.CutPower()
		return nil
	})
}

// PowerCutAfter lets a number of programs and erases finish, and cuts the power
// during the next, which may leave its cells anywhere on their way.
func (d *Drive) PowerCutAfter(operations int64) error {
	return d.withCells(func() error {
		if operations < 0 {
			return badControl(fmt.Errorf("the power can be cut after 0 operations or more, not %d", operations))
		}
		d.chip.CutPowerAfter(operations)
		return nil
	})
}

// PowerOn turns the power on, and calls off a cut that is still to come.
func (d *Drive) PowerOn() error {
	return d.withCells(func() error {
		d.chip.PowerOn()
		return nil
	})
}

// AssumeWear gives every block the faults of one that has used a share of its endurance,
// until the drive is closed or the next call. Their wear itself stays as it is.
func (d *Drive) AssumeWear(share float64) error {
	return d.withCells(func() error {
		if !(share >= 0 && share <= 1) {
			return badControl(fmt.Errorf("a share of the endurance is from 0 to 1, not %v", share))
		}
		d.aged.Assume(share)
		d.chip.SetWear(d.aged.UsedShare)
		return nil
	})
}

// liveSettings are those that the control line set can change.
var liveSettings = []string{"leak", "write-error", "disturb", "read-disturb", "temperature"}

// setRate changes the rate of a fault, or the temperature, until the drive is closed.
func (d *Drive) setRate(name, value string) error {
	return d.withCells(func() error {
		switch {
		case !slices.Contains(liveSettings, name):
			return badControl(fmt.Errorf("set changes %s, and not %q", human.Or(liveSettings), name))
		case name == "temperature" && d.plan.voltages == nil:
			return badControl(errors.New("the temperature has no meaning without --voltages"))
		}
		if err := d.plan.config.Set(name, value); err != nil {
			return badControl(err)
		}
		d.monitor.SetRates(d.plan.rates())
		return d.chip.SetRates(d.plan.rates())
	})
}

func (p *plan) rates() errmodel.Rates {
	c := p.config
	return errmodel.Rates{
		Leak: c.Leak, WriteError: c.WriteError, Overshoot: c.Overshoot, Disturb: c.Disturb, ReadDisturb: c.ReadDisturb,
		WearFactor: c.WearFactor, Endurance: p.costs.Endurance,
	}
}
