package ftl

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func amplification(c Counts) float64 { return float64(c.Programs) / float64(c.PageWrites) }

// erasesPerPage is taken from completed block lives.
func erasesPerPage(c Counts) float64 { return float64(c.Erases) / float64(c.AbsorbedBytes) * 4096 }

func TestUncodedWriteAmplification(t *testing.T) {
	for _, want := range []struct {
		policy               Policy
		spare, amplification float64
	}{
		// From a separate page-level model with 95 slots a block.
		{Greedy, 0.10, 5.6}, {Greedy, 0.25, 2.66}, {Greedy, 0.50, 1.70},
		// 1/(1-u), where u = exp(-(1-u)(1+spare)).
		{FIFO, 0.25, 2.69},
	} {
		c := withSpare(216, 95, want.spare)
		c.Policy = want.policy
		d := newCounter(t, c, 1, c.Pages)
		counts := d.measure(4*c.Pages, d.uniform)
		t.Logf("%+v: %.3f", want, amplification(counts))
		assert.InEpsilon(t, want.amplification, amplification(counts), 0.04, "%+v", want)
		assert.InEpsilon(t, amplification(counts)/95, erasesPerPage(counts), 0.03, "%+v", want)
		assert.Equal(t, counts.PageWrites+counts.Copies, counts.Programs)
		assert.Zero(t, counts.Rewrites)
	}
}

func TestBlockLivesHoldOverAnyWindow(t *testing.T) {
	c := withSpare(40, 16, 0.25)
	d, page := newCounter(t, c, 14, c.Pages), -1
	sequential := func() int { page++; return page % c.Pages }
	long := d.measure(300*c.Pages, sequential)
	assert.InEpsilon(t, float64(long.Erases)/float64(long.PageWrites), erasesPerPage(long), 0.05)

	worst := 0.0
	for range 20 {
		if short := d.measure(2*c.Pages, sequential); short.Erases > 0 {
			assert.InEpsilon(t, erasesPerPage(long), erasesPerPage(short), 0.1)
			worst = max(worst, float64(short.Erases)/float64(short.PageWrites)/erasesPerPage(long))
		}
	}
	t.Logf("a plain count is off by up to %.2f times", worst)
	assert.Greater(t, worst, 1.3, "a plain count over these windows should be far off")
}

func TestEveryHostByteBelongsToOneLife(t *testing.T) {
	r := newRig(t, small(5, 4), 3)
	churn(r, 500)
	open := int64(0)
	for _, life := range r.lives {
		open += life.absorbedBytes
	}
	require.Positive(t, r.Counts().AbsorbedBytes)
	assert.Equal(t, r.Status().WrittenBytes, r.Counts().AbsorbedBytes+open)
	assert.Less(t, r.Status().WrittenBytes, 8*r.Counts().PageWrites, "a part of a page counts as its own bytes")
}

func TestLiveSumGivesTheMeanFill(t *testing.T) {
	d := newCounter(t, small(4, 4), 1, 4)
	require.NoError(t, d.Trim(0, 3*8))
	d.writePage(3)
	assert.InDelta(t, 1+2+3+4+1, d.Counts().LiveSum, 0)
}
