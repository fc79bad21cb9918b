package errmodel

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/womfs/womfs/device"
)

func TestLeaksAreBinomial(t *testing.T) {
	for _, wait := range []struct{ leak, days float64 }{{0.01, 1}, {1e-4, 100}, {0.5, 0.25}, {0.02, 30}} {
		c := newChip(t, Rates{Leak: wait.leak}, 1)
		fill(t, c, 0, 1)
		require.NoError(t, c.Wait(time.Duration(wait.days*float64(day))))
		lost := census(c, whole(0))[0]
		assertBinomial(t, lost, blockCells, 1-math.Pow(1-wait.leak, wait.days))
		assert.Equal(t, Counts{Leaks: int64(lost)}, c.Counts())
		assert.Equal(t, [levels]int{0: blockCells}, census(c, whole(1)), "erased cells have nothing to lose")
	}
}

func TestDropsArePoissonHoweverTheWaitIsSplit(t *testing.T) {
	drops := distuv.Poisson{Lambda: -10 * math.Log(1-0.1)}
	for _, waits := range []int{1, 10} {
		c := newChip(t, Rates{Leak: 0.1}, 1)
		fill(t, c, 0, 3)
		for range waits {
			require.NoError(t, c.Wait(10*day/time.Duration(waits)))
		}
		at := census(c, whole(0))
		for dropped := range 3 {
			assertBinomial(t, at[3-dropped], blockCells, drops.Prob(float64(dropped)))
		}
		assertBinomial(t, at[0], blockCells, drops.Survival(2))
		assert.EqualValues(t, at[2]+2*at[1]+3*at[0], c.Counts().Leaks)
	}
}

// Too even a spread, or too clumped a one, would give the right count of leaks
// and the wrong count of damaged pages.
func TestLeaksStrikeIndependently(t *testing.T) {
	const run = device.WordCells
	c := newChip(t, Rates{Leak: 0.01}, 1)
	fill(t, c, 0, 1)
	require.NoError(t, c.Wait(day))
	intact := 0
	for first := 0; first < blockCells; first += run {
		intact += census(c, device.Span{First: first, Cells: run})[1] / run
	}
	assertBinomial(t, intact, blockCells/run, math.Pow(0.99, run))
}

func TestEveryChargedCellCanLeak(t *testing.T) {
	c := newChip(t, Rates{Leak: 1}, 1)
	require.NoError(t, c.Program(device.Span{First: 640, Cells: 64}, flat(64, 7)))
	require.True(t, c.Disturb(1, blockCells-1, 2))
	require.NoError(t, c.Wait(0))
	assert.Zero(t, c.Counts())

	c.CutPower()
	require.NoError(t, c.Wait(day))
	assert.EqualValues(t, 64*7+2, c.Counts().Leaks)
	assert.Equal(t, [levels]int{0: blockCells}, census(c, whole(0)))
}
