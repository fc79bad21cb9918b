package drive

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAgedDriveGoesOnWhereItsModelStopped(t *testing.T) {
	for _, name := range []string{"uncoded", "rivest-shamir:b", "rivest-shamir:complement", "bch2+hamming3:b+rep3", "trellis8"} {
		t.Run(name, func(t *testing.T) {
			c := small(t, "levels=4 codec="+name)
			twin := c
			twin.Fidelity = Pages
			model, random := newDrive(t, twin), newSource(1)
			churn(t, model, make([]byte, model.Size()), 12, 20, random)

			aged, err := NewAged(c, model)
			require.NoError(t, err)
			defer aged.Close()
			stats := aged.Stats()
			assert.Equal(t, model.Stats().Wear, stats.Wear)
			assert.Zero(t, stats.Flash)

			held := make([]byte, aged.Size())
			_, err = aged.ReadAt(held, 0)
			require.NoError(t, err)
			assert.NotEqual(t, held[:testPage], held[testPage:2*testPage])
			assert.Equal(t, make([]byte, 4*testPage), held[12*testPage:], "pages that the model never wrote")
			churn(t, aged, held, 6, 20, random)
			requireHolds(t, aged, held)
		})
	}
}

func TestAgedDriveNeedsAModelOfItself(t *testing.T) {
	c := small(t, "leak=1e-4")
	for _, other := range []string{"", "fidelity=pages seed=2", "fidelity=pages codec=parity"} {
		_, err := NewAged(c, newDrive(t, small(t, other)))
		assert.ErrorContains(t, err, "a model that differs only in", other)
	}
	aged, err := NewAged(c, newDrive(t, small(t, "fidelity=pages")))
	require.NoError(t, err)
	assert.NoError(t, aged.Close())
}
