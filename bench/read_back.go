package bench

import (
	"github.com/womfs/womfs/internal/binomial"
	"github.com/womfs/womfs/result"
)

// readBack lets the time of --retain pass, reads every page, and gives res what that found.
// A drive without cells has nothing to read, and gives only its bound.
func (t *trial) readBack(res *result.Result) error {
	d := t.host.drive
	if err := d.WaitContext(t.ctx, t.retain); err != nil {
		return err
	}
	// These are taken before the reads, whose repairs make old pages young again.
	aged := d.Stats()
	res.UBERBound, res.Voltages, res.Wear.AgeSeconds = aged.UBERBound, aged.Voltages, aged.Wear.AgeSeconds
	t.warnings = append(t.warnings, d.Assumptions()...)
	if t.host.ledger == nil {
		return nil
	}
	idle, busy := t.config.Faults()
	hasFaults := len(idle)+len(busy) > 0
	var cells, bits float64
	var err error
	if hasFaults {
		cells, bits, err = d.RawErrorRates()
	}
	if err == nil {
		res.Verify, err = t.host.ledger.verify(t.host.tick)
	}
	if err != nil {
		return err
	}
	if v := res.Verify; hasFaults && v.Pages > 0 {
		v.CellErrorRate, v.BitErrorRate, v.PageLossUpper = &cells, &bits, new(binomial.Upper(float64(v.Pages-v.Intact), float64(v.Pages), 0.95))
	}
	res.Faults = d.Stats().Faults
	res.MarkLoss()
	return nil
}
