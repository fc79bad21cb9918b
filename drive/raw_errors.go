package drive

import (
	"errors"

	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/internal/sys"
)

// TrackRawErrors prepares for [Drive.RawErrorRates], and must come before any fault. Under a fault
// that moves levels, it takes as much memory as the chip.
func (d *Drive) TrackRawErrors() error {
	return d.withCells(func() (err error) {
		if !d.plan.config.movesLevels() || d.intended != nil {
			return nil
		}
		if d.intended, err = sys.NewRegion(d.plan.chipGeometry().CellBytes()); err != nil {
			return err
		}
		return d.cells.KeepIntended(d.intended.Bytes)
	})
}

// RawErrorRates returns the share of the live pages' cells that a hard read would now find at another
// level than was meant, and that share of their bits under Gray labels. It changes and counts nothing.
func (d *Drive) RawErrorRates() (cells, bits float64, err error) {
	var count medium.RawErrors
	err = d.withCells(func() error {
		if d.plan.config.movesLevels() && d.intended == nil {
			return errors.New("raw errors were not tracked; call TrackRawErrors first")
		}
		for slot := range d.liveSlots {
			d.cells.CountRawErrors(slot, &count)
		}
		return nil
	})
	return float64(count.WrongCells) / float64(max(count.Cells, 1)), float64(count.WrongBits) / float64(max(count.Bits, 1)), err
}
