package bench

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestACodeOnTwoLevelsLastsAsOnAChipOfTwo(t *testing.T) {
	const drive = "size=256KiB page-size=512 block-cells=128Ki wear=erases,charge max-programs=datasheet "
	for _, extra := range []string{"fidelity=pages", "fidelity=cells"} {
		narrow := run(t, experiment(drive+"codec=rivest-shamir:b@2,polar0.5@2 "+extra))
		own := run(t, experiment(drive+"codec=rivest-shamir:b,polar0.5 levels=2 "+extra))
		for i, r := range narrow {
			assert.Equal(t, own[i].Flash, r.Flash)
			assert.Equal(t, *own[i].LifetimeBytes, *r.LifetimeBytes)
			assert.Positive(t, r.Flash.Rewrites)
		}
	}
	assert.Zero(t, run(t, experiment(drive+"codec=polar0.5 fidelity=pages"))[0].Flash.Rewrites)
}

func TestASmallChipWarnsAndItsAdviceHolds(t *testing.T) {
	const drive = "page-size=512 block-cells=64Ki levels=16 basis=same-spare fidelity=pages codec=uncoded,womv1 size="
	small, advised, large := run(t, experiment(drive+"256KiB")), run(t, experiment(drive+"8MiB")), run(t, experiment(drive+"16MiB"))
	assert.Greater(t, *small[1].Gain, 1.5**large[1].Gain)
	assert.Contains(t, warned(small[1]), "the gain would be about 0.")
	assert.Contains(t, warned(small[1]), "use --size 8MiB")
	assert.InEpsilon(t, *large[0].ErasesPerGiB / *small[0].ErasesPerGiB, small[0].LargeDrive.ErasesRatio, 0.1)
	assert.InEpsilon(t, *large[1].Gain, *advised[1].Gain, 0.05)
	assert.Empty(t, warned(advised[1]))
	assert.Empty(t, warned(run(t, experiment(drive+"256KiB workload=sequential"))[1]), "nothing is copied at any size")
}

func TestASmallAdaptiveDriveWithRoomWarnsOfItsSteps(t *testing.T) {
	const drive = "page-size=4KiB block-cells=512Ki fidelity=pages codec=uncoded,adaptive:pslc fill=50% size="
	small, advised := run(t, experiment(drive+"8MiB"))[1], run(t, experiment(drive+"128MiB"))[1]
	assert.Greater(t, math.Abs(*advised.Gain / *small.Gain - 1), 0.1)
	assert.Contains(t, warned(small), "in steps, so on a large drive its figures can differ by a tenth or more; use --size 128MiB")
	assert.Empty(t, warned(advised))
}

func TestALifetimeWithoutCellsSaysThatItIgnoresLoss(t *testing.T) {
	const drive = "size=64KiB page-size=512 block-cells=16Ki codec=uncoded+ecc leak=1e-6 wear-factor=100 rated-for=1d fidelity=pages retain="
	assert.Contains(t, warned(run(t, experiment(drive+"1y"))[0]), "the lifetime may be far too long")
	assert.NotContains(t, warned(run(t, experiment(drive+"1d"))[0]), "the lifetime may")
}

func TestASpareThatWasOverriddenIsNamed(t *testing.T) {
	rows := run(t, experiment("size=1MiB page-size=512 block-cells=64Ki fidelity=pages codec=uncoded,pslc spare=10%"))
	assert.Regexp(t, `its spare is 2\d\d% and not 10%.* that pslc needs`, warned(rows[0]))
	assert.NotContains(t, warned(rows[1]), "its spare is")
}

// The check is a drive that really starts worn, on each side of the wear that was found.
func TestALifetimeEndsWhereWearBeginsToLosePages(t *testing.T) {
	const drive = "size=64KiB page-size=512 block-cells=64Ki codec=rivest-shamir:b+bch8 leak=2e-6 retain=30d "
	whole, cut := run(t, experiment(drive))[0], run(t, experiment(drive+"wear-factor=100"))[0]
	require.NotNil(t, cut.LossBegins)
	assert.Nil(t, whole.LossBegins)
	assert.InEpsilon(t, *whole.LifetimeBytes**cut.LossBegins, *cut.LifetimeBytes, 0.01)
	assert.Contains(t, warned(cut), "the lifetime ends at")
	for factor, lost := range map[float64]bool{0.3: false, 3: true} {
		worn := run(t, experiment(drive+fmt.Sprint("wear-factor=100 worn=", factor**cut.LossBegins)))[0]
		assert.Equal(t, lost, worn.DataLost, factor)
	}
	assert.Nil(t, run(t, experiment(drive+"wear-factor=1.1"))[0].LossBegins)
}
