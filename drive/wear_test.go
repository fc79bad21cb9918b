package drive

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestWearStaysLevel(t *testing.T) {
	const pages = 400
	for name, c := range map[string]struct{ cold, hot int }{"80% never rewritten": {320, 80}, "2% full": {0, 8}} {
		for _, settings := range []string{"codec=uncoded", "levels=2 placement=in-place"}[:effort(1, 2)] {
			d, random := newDrive(t, shaped(t, pages, 16, configWith(t, settings))), newSource(1)
			model := make([]byte, d.Size())
			copy(model, random.bytes((c.hot+c.cold)*testPage))
			write(t, d, model[:(c.hot+c.cold)*testPage], 0)
			churn(t, d, model, c.hot, 101*int64(d.plan.Blocks), random)
			wear := d.Stats().Wear
			require.Greater(t, wear.Mean, 100.0)
			require.LessOrEqual(t, float64(wear.Max), 1.25*wear.Mean, "%s, %s", name, settings)
			requireHolds(t, d, model)
		}
	}
}

// wearOut overwrites random pages until the drive refuses, and returns its bytes.
func wearOut(t *testing.T, d *Drive) []byte {
	random := newSource(1)
	model := fill(t, d, random)
	for {
		data, offset := random.bytes(testPage), random.IntN(len(model)/testPage)*testPage
		_, err := d.WriteAt(data, int64(offset))
		if errors.Is(err, ErrReadOnly) {
			return model
		}
		require.NoError(t, err)
		copy(model[offset:], data)
	}
}

func TestARewritingCodeOutlivesUncodedStorageOnTheSameChip(t *testing.T) {
	coded := shaped(t, 64, 8, configWith(t, "endurance=10"))
	g, err := coded.Plan()
	require.NoError(t, err)
	uncoded := coded
	uncoded.Codec, uncoded.Chip = "uncoded", g.ChipBytes

	lifetime := func(c Config) float64 {
		d := newDrive(t, c)
		requireHolds(t, d, wearOut(t, d))
		require.ErrorIs(t, d.Trim(0, testPage), ErrReadOnly)
		r := d.Stats()
		require.True(t, r.Wear.ReadOnly)
		require.Positive(t, r.Wear.RetiredBlocks)
		require.Equal(t, 10, r.Wear.Max)
		require.EqualValues(t, r.Host.WriteBytes, *r.LifetimeBytes)
		require.Contains(t, r.Warnings[0], "wore out")
		return *r.LifetimeBytes
	}
	require.Greater(t, lifetime(coded), 2*lifetime(uncoded))
}
