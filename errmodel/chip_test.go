package errmodel

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/womfs/womfs/device"
)

const (
	day        = 24 * time.Hour
	levels     = 8
	blockCells = 1 << 18
)

var geometry = device.Geometry{Levels: levels, Blocks: 2, BlockCells: blockCells}

func newChip(t testing.TB, rates Rates, seed uint64) *Chip {
	chip, err := device.New(geometry, nil, nil)
	require.NoError(t, err)
	c, err := New(chip, rates, seed, nil)
	require.NoError(t, err)
	return c
}

func whole(b device.Block) device.Span { return device.Span{Block: b, Cells: blockCells} }

// flat returns cells that are all at one level.
func flat(cells int, level device.Level) device.Levels {
	l := device.NewLevels(cells, levels)
	for p := range l.Count {
		for i := range l.Len {
			l.Plane(p)[i] = -uint64(level >> p & 1)
		}
	}
	return l
}

func fill(t *testing.T, c *Chip, b device.Block, level device.Level) {
	require.NoError(t, c.Program(whole(b), flat(blockCells, level)))
}

// census counts the cells of a span at each level.
func census(c *Chip, s device.Span) (at [levels]int) {
	cells := c.Device().Peek(s)
	for cell := range s.Cells {
		at[cells.At(cell)]++
	}
	return at
}

// plausible reports whether a count lies in the central 99.99% of a binomial law.
func plausible(count, trials int, chance float64) bool {
	law := distuv.Binomial{N: float64(trials), P: chance}
	return law.CDF(float64(count)) > 5e-5 && law.CDF(float64(count-1)) < 1-5e-5
}

// assertBinomial also shows, as a control, that the count rules out a chance
// that is a fifth off.
func assertBinomial(t *testing.T, count, trials int, chance float64) {
	t.Helper()
	assert.True(t, plausible(count, trials, chance), "%d of %d at a chance of %v", count, trials, chance)
	assert.False(t, plausible(count, trials, 0.8*chance), "%d of %d is too few to tell", count, trials)
	assert.False(t, plausible(count, trials, min(1.2*chance, 0.999)), "%d of %d is too few to tell", count, trials)
}

func TestRateZeroChangesAndCostsNothing(t *testing.T) {
	c, target := newChip(t, Rates{Overshoot: 0.5, WearFactor: 10, Endurance: 1}, 1), flat(blockCells, 3)
	assert.Zero(t, testing.AllocsPerRun(2, func() {
		_ = c.Erase(0)
		_ = c.Program(whole(0), target)
		_ = c.Wait(1000 * day)
	}))
	assert.Equal(t, [levels]int{3: blockCells}, census(c, whole(0)))
	assert.Zero(t, c.Counts())
	assert.Zero(t, *c.random.draws)
	assert.Equal(t, 3000*day, c.Age())
}

func TestCostFollowsTheFaults(t *testing.T) {
	c := newChip(t, Rates{Leak: 1e-4, WriteError: 1e-4}, 1)
	fill(t, c, 0, 3)
	require.NoError(t, c.Wait(day))
	faults := c.Counts().Leaks + c.Counts().WriteErrors
	require.Positive(t, faults)
	assert.LessOrEqual(t, int64(*c.random.draws), 3*faults+3)
}

func TestRatesGrowWithWear(t *testing.T) {
	for _, want := range []struct {
		erases         int
		factor, chance float64
	}{{0, 5, 0.01}, {2, 5, 0.03}, {4, 5, 0.05}, {8, 5, 0.05}, {4, 1, 0.01}, {4, 0, 0.01}} {
		c := newChip(t, Rates{Leak: 0.01, WriteError: 0.01, WearFactor: want.factor, Endurance: 4}, 1)
		for range want.erases {
			require.NoError(t, c.Erase(1))
		}
		for b, chance := range []float64{0.01, want.chance} {
			fill(t, c, device.Block(b), 2)
			assertBinomial(t, census(c, whole(device.Block(b)))[1], blockCells, chance)
		}
		before := [2]int{census(c, whole(0))[2], census(c, whole(1))[2]}
		require.NoError(t, c.Wait(day))
		for b, chance := range []float64{0.01, want.chance} {
			assertBinomial(t, before[b]-census(c, whole(device.Block(b)))[2], before[b], chance)
		}
	}
}

func TestTheSeedAndTheStateDecideTheFaults(t *testing.T) {
	run := func(seed uint64, reopen bool) []uint64 {
		chip, state := newChip(t, Rates{}, 0).Device(), make([]byte, StateBytes(geometry))
		rates := Rates{Leak: 0.01, WriteError: 0.01, Overshoot: 0.5}
		c, err := New(chip, rates, seed, state)
		require.NoError(t, err)
		fill(t, c, 0, 3)
		require.NoError(t, c.Wait(day))
		if reopen {
			c, err = New(chip, rates, seed, state)
			require.NoError(t, err)
		}
		require.NoError(t, c.Wait(day))
		assert.Equal(t, 2*day, c.Age())
		return chip.Peek(whole(0)).Words
	}
	assert.True(t, slices.Equal(run(1, false), run(1, true)))
	assert.False(t, slices.Equal(run(1, false), run(2, false)))
}

func TestBadInputChangesNothing(t *testing.T) {
	good := Rates{Leak: 0.5}
	c := newChip(t, good, 1)
	for _, rates := range []Rates{
		{Leak: -0.1}, {Leak: math.NaN()}, {WriteError: 1.1}, {Overshoot: 2},
		{WearFactor: -1}, {WearFactor: math.NaN()}, {WearFactor: math.Inf(1)},
	} {
		assert.Error(t, c.SetRates(rates), "%+v", rates)
		_, err := New(c.Device(), rates, 1, nil)
		assert.Error(t, err, "%+v", rates)
	}
	assert.Equal(t, good, c.Rates())

	_, err := New(c.Device(), good, 1, make([]byte, 8))
	assert.ErrorContains(t, err, "32 bytes, and got 8")
	require.NoError(t, c.Wait(day))
	assert.Error(t, c.Wait(-1))
	assert.ErrorContains(t, c.Wait(math.MaxInt64), "250 years")
	assert.Equal(t, day, c.Age())
}
