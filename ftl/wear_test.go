package ftl

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// worstWear writes to the hot pages until the mean wear is 150, and returns the
// greatest ratio of the most worn block to the mean once that has passed 100.
func worstWear(d *counter, hot int) float64 {
	blocks, worst, seen := float64(d.config.Blocks), 0.0, int64(0)
	for mean := 0.0; mean < 150; mean = float64(seen) / blocks {
		for d.counts.Erases == seen {
			d.writePage(d.below(hot))
		}
		if seen = d.counts.Erases; mean > 100 {
			worst = max(worst, float64(slices.Max(d.erases))/mean)
		}
	}
	return worst
}

func TestWearStaysLevel(t *testing.T) {
	forEachRule(t, func(t *testing.T, placement Placement, policy Policy) {
		if testing.Short() && (placement != Reuse || policy != Greedy) {
			t.Skip("-short tries the defaults only")
		}
		c := withSpare(40, 8, 0.25)
		c.Placement, c.Policy = placement, policy
		for name, load := range map[string]struct{ live, hot int }{
			"80% cold": {c.Pages, c.Pages / 5},
			"2% full":  {c.Pages / 50, c.Pages / 50},
			"one page": {c.Pages, 1},
		} {
			for _, room := range []uint8{1, 3} {
				d := newCounter(t, c, room, load.live)
				worst := worstWear(d, load.hot)
				assert.Less(t, worst, 1.25, "%s, %d writes a slot", name, room)
				require.NoError(t, d.Check())
			}
		}
	})
}

// The more blocks there are, the further chance can take one of them.
func TestRandomVictimsStayLevelOnManyBlocks(t *testing.T) {
	if testing.Short() {
		t.Skip("it makes 150,000 collections")
	}
	c := withSpare(1000, 2, 0.25)
	c.Policy = Random
	assert.Less(t, worstWear(newCounter(t, c, 1, c.Pages/50), c.Pages/50), 1.25)
}

func TestColdDataSkewsWearWithoutLevelling(t *testing.T) {
	c := withSpare(40, 8, 0.25)
	d := newCounter(t, c, 1, c.Pages)
	d.levelAfter = math.MaxUint64
	assert.Greater(t, worstWear(d, c.Pages/5), 2.0)
}

func TestWearOut(t *testing.T) {
	forEachRule(t, func(t *testing.T, placement Placement, policy Policy) {
		c := small(12, 4)
		c.Placement, c.Policy, c.Pages, c.Endurance = placement, policy, 32, 50
		r := newRig(t, c, 3)
		r.fill()
		var err error
		for err == nil {
			err = r.writePage(r.fake.rng.IntN(c.Pages))
		}
		require.ErrorIs(t, err, ErrReadOnly)
		assert.Equal(t, c.Endurance, slices.Max(r.fake.erases))
		assert.Greater(t, r.Counts().Erases, int64(0.9*50*12), "most of the chip's life is used")

		status := r.Status()
		assert.True(t, status.ReadOnly)
		assert.Greater(t, status.RetiredBlocks, 2)
		assert.Equal(t, 8*r.Counts().PageWrites, status.WrittenBytes)
		r.reopen()
		assert.Equal(t, status, r.Status())
		r.setHealth(0, Weak)
		require.ErrorIs(t, r.writePage(0), ErrReadOnly)
		require.ErrorIs(t, r.Trim(0, 8), ErrReadOnly)
		r.verify()
	})
}

func TestFailedCollectionsStopAtTheEndurance(t *testing.T) {
	c := small(4, 4)
	c.Endurance = 5
	r := newRig(t, c, 1)
	r.fill()
	require.NoError(t, r.writePage(0))
	r.fake.failure = 1
	for range c.Endurance + 1 {
		require.ErrorIs(t, r.writePage(0), ErrWriteFailed)
	}
	require.ErrorIs(t, r.writePage(0), ErrReadOnly)
	assert.Equal(t, c.Endurance, slices.Max(r.fake.erases))
	r.verify()
}
