package bench

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/result"
)

// A row is counted on a young drive. Where faults grow with wear, its data may be lost long
// before its blocks are worn out, so the lifetime ends at the wear where that begins.

const (
	// The search for that wear ends within this share of the lifetime, or after so many probes.
	lossPrecision = 0.05
	maxProbes     = 12
)

// needsEndOfLife reports whether faults that grow with wear have had a chance to strike the row.
func (r *row) needsEndOfLife(res *result.Result) bool {
	idle, busy := r.config.Faults()
	strikes := len(busy) > 0 || len(idle) > 0 && r.retain > 0 || r.config.Voltages != ""
	// Data that was lost on a young drive is marked so already.
	return r.config.FaultsGrow() && strikes && res.LifetimeBytes != nil && (!res.DataLost || res.Wear.ReadOnly)
}

// endLifeAtLoss shortens the lifetimes of res to the part in which no page is lost.
func (r *row) endLifeAtLoss(ctx context.Context, res *result.Result) error {
	if !r.needsEndOfLife(res) {
		return nil
	}
	if r.config.Fidelity == drive.Pages {
		// Such a drive has +ecc, whose bound is for a worn-out block. Within the rating, its whole life is safe.
		if rated, _ := strconv.ParseFloat(r.config.Get("rated-uber"), 64); res.UBERBound != nil && *res.UBERBound > rated {
			res.Warnings = append(res.Warnings, "the lifetime may be far too long: faults grow with wear, and it goes on past the loss of pages; "+
				"--fidelity cells finds where that begins")
		}
		return nil
	}
	safe, err := r.lastSafeWear(ctx)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		res.Warnings = append(res.Warnings, "the lifetime may be too long: faults grow with wear, and a worn drive could not be tested: "+err.Error())
	case safe < 1:
		res.LossBegins = &safe
		for _, lifetime := range []**float64{&res.LifetimeBytes, &res.LifetimeBytesMoving} {
			if *lifetime != nil {
				*lifetime = new(**lifetime * (safe - r.config.Worn) / (1 - r.config.Worn))
			}
		}
		res.Warnings = append(res.Warnings, fmt.Sprintf("the lifetime ends at %.2g%% of the endurance, where this test begins to lose "+
			"pages; a larger drive has more pages, and loses its first one sooner", 100*safe))
	}
	return nil
}

// lastSafeWear returns the highest share of the endurance at which a drive like the row's kept every page.
func (r *row) lastSafeWear(ctx context.Context) (float64, error) {
	twin := *r
	if r.scale > 1 {
		twin = *r.miniature()
	}
	if twin.mode == UntilWorn {
		twin.mode = Steady
	}
	t := twin.newTrial(ctx, new(gauge))
	defer t.close()
	if err := t.prepare(); err != nil {
		return 0, err
	}
	safe, unsafe := r.config.Worn, 1.0
	for probe, wear := 0, 1.0; probe < maxProbes && unsafe-safe > lossPrecision*(unsafe-r.config.Worn); probe++ {
		lost, err := t.losesAt(wear)
		switch {
		case err != nil:
			return 0, err
		case lost:
			unsafe = wear
		default:
			safe = wear
		}
		wear = (safe + unsafe) / 2
	}
	return safe, nil
}

// losesAt repeats the row's test with the faults of a drive that has used a share of its endurance.
func (t *trial) losesAt(wear float64) (bool, error) {
	h := t.host
	// Writing every page anew, on young cells, heals what the last probe has lost.
	err := h.drive.AssumeWear(0)
	for page, held := range h.ledger.digests {
		if err == nil && held != unwritten {
			err = h.rewrite(int64(page))
		}
	}
	if err == nil {
		err = h.drive.AssumeWear(wear)
	}
	t.restart()
	if _, busy := t.config.Faults(); err == nil && t.playsOnce() {
		err = t.playPass()
	} else if err == nil && len(busy) > 0 {
		err = t.playBytes(countedDriveWrites * t.config.Size)
	}
	if errors.Is(err, errWritesFail) {
		h.failing = 0
		return true, nil
	}
	var res result.Result
	if err == nil {
		err = t.readBack(&res)
	}
	if errors.Is(err, drive.ErrReadOnly) {
		err = errors.New("the test itself wore the drive out; raise --endurance")
	}
	return res.DataLost, err
}
