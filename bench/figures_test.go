package bench

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/womfs/womfs/internal/binomial"
)

// The expected figures come from a page-level model that was written apart from womfs.
const tolerance = 0.07

func TestHeadlineGainOnCellsAlone(t *testing.T) {
	slow(t)
	// A warm-up of a given length uses no model.
	rows := run(t, experiment("codec=uncoded,rivest-shamir:b size=8MiB warmup=50x writes=18x"))
	assert.InEpsilon(t, 3.0, gain(t, rows[1]), tolerance)
	assert.InEpsilon(t, 4.5, rows[1].CellCost, 0.01)
	assert.Equal(t, rows[0].Config.ChipBytes, rows[1].Config.ChipBytes)
	for _, r := range rows {
		requireIntact(t, r, 2048)
		assert.Empty(t, r.Warnings)
	}
}

func TestGains(t *testing.T) {
	slow(t)
	for _, c := range []struct {
		codec, settings string
		want            float64
	}{
		{"rivest-shamir:b", "levels=2", 1.1},
		{"rivest-shamir:b", "levels=4", 1.8},
		{"rivest-shamir:b", "levels=16", 5.8},
		{"womv3", "levels=16", 1.4},
		{"womv2", "levels=16", 2.4},
		{"womv1", "levels=16", 3.6},
		{"parity", "", 2.15},
		{"parity", "workload=hotcold", 1.7},
		{"parity", "workload=hotcold placement=in-place", 1.2},
		{"rivest-shamir:b", "", 3.0},
		{"rivest-shamir:b", "workload=hotcold", 2.6},
		{"rivest-shamir:b", "workload=hotcold placement=in-place", 1.5},
		{"rivest-shamir:b+rep3", "", 1.0},
		{"rivest-shamir:b+rep3", "workload=hotcold", 0.8},
		{"rivest-shamir:b+rep3", "workload=hotcold placement=in-place", 0.5},
		{"hamming3:balanced", "", 4.5},
		{"hamming3:balanced", "workload=hotcold", 4.2},
		{"hamming3:balanced", "workload=hotcold placement=in-place", 2.1},
		{"hamming4:balanced", "", 6.6},
	} {
		t.Run(c.codec+" "+c.settings, func(t *testing.T) {
			rows := run(t, experiment("fidelity=pages codec=uncoded,"+c.codec+" "+c.settings))
			assert.InEpsilon(t, c.want, gain(t, rows[1]), tolerance)
			// The model's figures are for this small drive too.
			for _, warning := range rows[1].Warnings {
				assert.Contains(t, warning, "too few blocks")
			}
		})
	}
}

// The trellis codes' columns and costs may be tuned past the model's.
func TestTrellisGainsAreAtLeastTheModels(t *testing.T) {
	slow(t)
	for codec, want := range map[string]float64{"trellis8": 6.05, "trellis64": 7.0, "trellis16x3": 7.8} {
		rows := run(t, experiment("fidelity=pages codec=uncoded,"+codec))
		assert.Greater(t, gain(t, rows[1]), want*(1-tolerance), codec)
	}
}

func TestUncodedWriteAmplification(t *testing.T) {
	rows := run(t, experiment("fidelity=pages codec=uncoded size=64MiB block-cells=1Mi spare=10%,25%,50%"))
	for i, want := range []float64{5.6, 2.66, 1.70} {
		assert.Equal(t, 95, rows[i].Config.SlotsPerBlock)
		assert.InEpsilon(t, want, *rows[i].WriteAmplification, tolerance)
	}
}

func TestSequentialGainDoesNotChangeWithTheLengthOfTheRun(t *testing.T) {
	rows := run(t, experiment("fidelity=pages size=8MiB codec=uncoded,rivest-shamir:b workload=sequential warmup=20x writes=16x,23x,41x,auto"))
	var raw []float64
	for i := 1; i < len(rows); i += 2 {
		// A block holds 85 slots of 14 writes, or 383 of one.
		assert.InEpsilon(t, 85.0*14/383, gain(t, rows[i]), 0.005)
		raw = append(raw, float64(rows[i].Flash.Erases)/float64(rows[i].Host.WriteBytes))
	}
	assert.Greater(t, max(raw[0], raw[1])/min(raw[0], raw[1]), 1.2, "a plain count over the window would have changed")
}

func TestWarmUpOnAModelGivesTheFiguresOfCells(t *testing.T) {
	slow(t)
	for _, settings := range []string{
		"codec=rivest-shamir:b warmup=auto,120x",
		"codec=rivest-shamir:b warmup=auto,120x workload=zipf fill=60%",
		"codec=trellis8 levels=4 warmup=auto,80x",
	} {
		rows := run(t, experiment(tiny+"size=512KiB writes=60x "+settings))
		quick, exact := rows[0], rows[1]
		assert.InEpsilon(t, *exact.ErasesPerGiB, *quick.ErasesPerGiB, 0.02, settings)
		assert.InEpsilon(t, exact.Flash.LevelSteps, quick.Flash.LevelSteps, 0.02, settings)
		assert.InEpsilon(t, *exact.WriteAmplification, *quick.WriteAmplification, 0.02, settings)
		requireIntact(t, quick, exact.Verify.Pages)
	}
}

func TestAutoWaitsOutASlowDrift(t *testing.T) {
	rows := run(t, experiment("fidelity=pages size=4MiB block-cells=1Mi codec=rivest-shamir:b workload=hotcold placement=in-place "+
		"warmup=auto,40x,1000x writes=40x"))
	settled := *rows[2].ErasesPerGiB
	assert.InEpsilon(t, settled, *rows[0].ErasesPerGiB, 0.05)
	assert.Less(t, *rows[1].ErasesPerGiB, 0.85*settled, "two erases a block are too few")
}

func TestAutoSpreadsAWaveOfWearLevelling(t *testing.T) {
	slow(t)
	// At some of these fills, levelling first moves the cold data just after the warm-up.
	const fills = tiny + "size=1MiB fidelity=pages codec=parity fill=65%,75%,85%,95% "
	input := traceOf(t, "write 0 131072")
	long := run(t, experiment(fills+"warmup=500x writes=500x").on(input))
	for i, r := range run(t, experiment(fills).on(input)) {
		assert.InEpsilon(t, *long[i].ErasesPerGiB, *r.ErasesPerGiB, tolerance, r.Settings["fill"])
		assert.InEpsilon(t, *long[i].WriteAmplification, *r.WriteAmplification, 0.05, r.Settings["fill"])
	}
}

func TestProjectedLifetimeIsNearTheMeasuredOne(t *testing.T) {
	const settings = tiny + "fidelity=pages size=1MiB endurance=100"
	projected, worn := run(t, experiment(settings)), run(t, experiment(settings).in(UntilWorn))
	for i, r := range worn {
		assert.True(t, r.Wear.ReadOnly)
		assert.Equal(t, 100, r.Wear.Max)
		assert.EqualValues(t, r.Wear.WrittenBytes, *r.LifetimeBytes)
		assert.InEpsilon(t, *r.LifetimeBytes, *projected[i].LifetimeBytes, 0.05)
		assert.Empty(t, r.Warnings)
	}
}

func TestAReadBackGivesRawErrorRatesAndABinomialBound(t *testing.T) {
	rows := run(t, experiment("codec=uncoded,uncoded+ecc size=512KiB block-cells=256Ki voltages=off,tlc temperature=80C retain=11h rated-for=11h"))
	faultless, unfitted, lost, kept := rows[0], rows[1], rows[2], rows[3]
	assert.Nil(t, faultless.Verify.CellErrorRate)
	assert.Contains(t, unfitted.Error, "none to fit to")
	assert.InEpsilon(t, 0.0112, *lost.Verify.CellErrorRate, 0.05)
	assert.Equal(t, 1.0, *lost.Verify.PageLossUpper)
	assert.Equal(t, "uncoded+ecc", *lost.Baseline)
	assert.False(t, kept.DataLost)
	assert.InEpsilon(t, 1-math.Pow(0.05, 1./128), *kept.Verify.PageLossUpper, 1e-6)
	assert.LessOrEqual(t, *kept.UBERBound, 1e-15)
	assert.Greater(t, *kept.UBERBound, 1e-17, "the bound is that of the old pages, before the reads have moved them")
	assert.InDelta(t, 0.1023, binomial.Upper(5, 100, 0.95), 1e-4)
}
