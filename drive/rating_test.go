package drive

import (
	"bytes"
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/result"
)

func TestECCKeepsEveryPageThroughItsRating(t *testing.T) {
	for _, settings := range []string{
		"codec=uncoded+ecc voltages=tlc", "codec=polar2.1+ecc voltages=tlc", "codec=polar1@4+ecc voltages=tlc leak=1e-6",
		"codec=uncoded+ecc leak=1e-5", "codec=polar1.5+ecc write-error=2e-3 verify-writes=off",
	} {
		d, _ := filled(t, settings+" repair=off size=64KiB block-cells=128Ki")
		fillUp(t, d)
		data := fillUp(t, d) // on slots that have been written before
		require.NoError(t, d.Control("wait 1y"))
		r := d.Stats()
		assert.Zero(t, countLost(t, d, data), settings)
		assert.Positive(t, d.Stats().Faults.Corrected, settings)
		assert.LessOrEqual(t, *r.UBERBound, 1e-15, settings)
	}
}

func TestCollectionCorrectsWhatItCopies(t *testing.T) {
	d, data := filled(t, "codec=uncoded+ecc leak=2e-5 repair=off gc=fifo")
	random := newSource(1)
	for range 12 {
		require.NoError(t, d.Control("wait 1y"))
		// Half of the pages are never written again, and are only copied.
		for start := d.Progress().Erases; d.Progress().Erases < start+int64(d.plan.Blocks); {
			at := 8192 * random.IntN(64)
			write(t, d, data[at:][:4096], int64(at))
		}
	}
	assert.Zero(t, countLost(t, d, data))
	require.NoError(t, d.Control("wait 12y"))
	assert.Greater(t, countLost(t, d, data), 100, "without the copies, so many years lose the pages")
}

func TestOldPagesTakeSoftReadsWhichCostTimeAndMoveThem(t *testing.T) {
	d, data := filled(t, "codec=uncoded+ecc voltages=tlc queue-depth=1")
	readAll := func() result.Result {
		d.ResetStats()
		require.Zero(t, countLost(t, d, data))
		return d.Stats()
	}
	young := readAll()
	assert.Zero(t, young.Faults.SoftReads+young.Faults.Repairs)
	require.NoError(t, d.Control("wait 1y"))
	d.cells.Repair = false
	old := readAll()
	assert.EqualValues(t, 128, old.Faults.SoftReads)
	assert.InEpsilon(t, 3, float64(old.Timing.Read.MeanSeconds/young.Timing.Read.MeanSeconds), 0.01)
	assert.InEpsilon(t, 3, float64(old.Flash.BusySeconds/young.Flash.BusySeconds), 0.01)
	d.cells.Repair = true
	assert.Greater(t, readAll().Faults.Repairs, int64(64))
	assert.Zero(t, readAll().Faults.SoftReads)
}

func TestLossesPastTheRatingStayWithinTheBound(t *testing.T) {
	var lossesSeen bool
	for _, wait := range []string{"30d", "91d", "180d", "1y"} {
		d, data := filled(t, "codec=uncoded+ecc voltages=tlc rated-for=7d rated-uber=1e-6 repair=off size=2MiB")
		require.NoError(t, d.Control("wait "+wait))
		expected := *d.Stats().UBERBound * 8 * 4096 * 512
		lost := float64(countLost(t, d, data))
		assert.LessOrEqual(t, lost, expected+3*math.Sqrt(expected), wait)
		assert.Contains(t, strings.Join(d.Assumptions(), ""), "past the rating")
		lossesSeen = lossesSeen || lost > 5 && expected < 400
	}
	assert.True(t, lossesSeen, "no age tested the bound")
}

func TestAnImageKeepsItsFitWhateverTheTemperatureThen(t *testing.T) {
	path := filepath.Join(t.TempDir(), "x.img")
	d, err := Create(path, configWith(t, "size=512KiB block-cells=512Ki spare=100% codec=adaptive+ecc voltages=tlc"))
	require.NoError(t, err)
	data := fillUp(t, d)
	require.NoError(t, d.Close())
	d, err = OpenWith(path, func(c Config) (Config, error) { return c, c.Set("temperature", "80C") })
	require.NoError(t, err)
	defer d.Close()
	require.NoError(t, d.Control("wait 11h"))
	assert.Zero(t, countLost(t, d, data))
	assert.Positive(t, d.Stats().Faults.SoftReads)
}

func TestADriveWithoutCellsGivesTheSameBound(t *testing.T) {
	var bounds []float64
	for _, fidelity := range []string{"cells", "pages"} {
		d, _ := filled(t, "codec=uncoded+ecc voltages=tlc fidelity="+fidelity)
		require.NoError(t, d.Wait(200*24*time.Hour))
		bounds = append(bounds, *d.Stats().UBERBound)
	}
	assert.Equal(t, bounds[0], bounds[1])
	d, _ := filled(t, "codec=uncoded+ecc voltages=tlc read-disturb=1e-9")
	assert.Nil(t, d.Stats().UBERBound)
}

func TestACutAtAnyOperationLeavesEachProtectedPageOldOrNew(t *testing.T) {
	d, random := newDrive(t, shaped(t, 6, 3, configWith(t, "spare=100% codec=polar2.4+ecc voltages=tlc"))), newSource(1)
	want := fill(t, d, random)
	for cut := range int64(120) {
		require.NoError(t, errors.Join(d.Control("wait 3d"), d.PowerCutAfter(cut%7)))
		old := slices.Clone(want)
		for err := error(nil); err == nil; {
			copy(old, want)
			at := random.IntN(6) * testPage
			copy(want[at:], random.bytes(testPage))
			_, err = d.WriteAt(want[at:][:testPage], int64(at))
		}
		require.NoError(t, d.PowerOn())
		got := make([]byte, len(want))
		_, err := d.ReadAt(got, 0)
		require.NoError(t, err)
		require.True(t, bytes.Equal(got, old) || bytes.Equal(got, want), "cut %d", cut)
		want = got
	}
	assert.Positive(t, d.Stats().Flash.GCCopies)
}

func TestUnderALeakOnlyAPageNearItsRatingIsMoved(t *testing.T) {
	d, data := filled(t, "codec=uncoded+ecc leak=2e-5 size=64KiB block-cells=64Ki")
	for _, step := range []struct {
		wait  string
		moves int64
	}{{"90d", 0}, {"400d", 16}} {
		require.NoError(t, d.Control("wait "+step.wait))
		require.Zero(t, countLost(t, d, data))
		assert.Equal(t, step.moves, d.Stats().Faults.Repairs)
	}
}

func TestTheBoundHoldsForWornBlocksAndSaysWhatItLeavesOut(t *testing.T) {
	const chip = "codec=uncoded+ecc voltages=../examples/chip.csv levels=4 endurance=10000 rated-for=1d page-size=512 size=16KiB block-cells=16Ki "
	young, _ := filled(t, chip)
	worn, data := filled(t, chip+"worn=99%")
	require.NoError(t, errors.Join(young.Control("wait 1y"), worn.Control("wait 1y")))
	assert.Equal(t, *worn.Stats().UBERBound, *young.Stats().UBERBound)
	assert.Positive(t, countLost(t, worn, data))
	assert.Contains(t, young.Assumptions()[0], "past the rating")

	hot := configWith(t, "codec=uncoded+ecc page-size=512 voltages=tlc temperature=40C")
	assert.Contains(t, hot.Warnings()[0], "fitted to extrapolated errors")
}

func TestCodesOfOneNameAndTwoRatingsShareNoSample(t *testing.T) {
	var levels []float64
	for _, rating := range []string{"1d", "1y"} {
		p, err := newPlan(configWith(t, "codec=polar1.5+ecc voltages=tlc page-size=512 rated-for="+rating))
		require.NoError(t, err)
		_, level := medium.RoughLife(p.Rungs[0].Code, 8, 512)
		_, again := medium.RoughLife(p.Rungs[0].Code, 8, 512)
		assert.Equal(t, level, again)
		// A shared sample would give both the same steps in all, whatever their cells.
		levels = append(levels, math.Round(level*float64(p.Rungs[0].Cells())))
	}
	assert.NotEqual(t, levels[0], levels[1])
}
