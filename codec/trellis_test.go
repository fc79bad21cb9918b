package codec

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// unsegmentedWrites counts the random pages that fit under a textbook Viterbi
// search: one band over the whole page, a cell at a time, in floating point.
func unsegmentedWrites(t trellis, levels, bits int, rng *rand.Rand) (writes int) {
	b := t.band
	lead := 2 * b.Height
	steps, states := (bits+lead+b.Rows-1)/b.Rows, 1<<b.Height
	costs := make([]float64, levels)
	for level := range costs {
		costs[level] = math.Pow(float64(t.growth)/100, float64(level))
		if room := levels - 2 - level; room < 0 {
			costs[level] = math.Inf(1)
		} else if room < len(t.room) {
			costs[level] *= float64(t.room[room]) / 100
		}
	}
	cells, changes := make([]int, steps*len(b.Columns)), make([]int, steps)
	raised, from := make([]bool, len(cells)*states), make([]int, steps*states)
	metrics, next := make([]float64, states), make([]float64, states)
	for ; ; writes++ {
		for s := range metrics {
			metrics[s] = math.Inf(1)
		}
		metrics[0] = 0
		for step := range steps {
			for c, column := range b.Columns {
				cell := step*len(b.Columns) + c
				cost, took := costs[cells[cell]], raised[cell*states:][:states]
				for s, stay := range metrics {
					via := metrics[s^column] + cost
					next[s], took[s] = min(stay, via), via < stay
				}
				metrics, next = next, metrics
			}
			// New random data asks for a random change of the syndrome.
			changes[step] = rng.IntN(1 << b.Rows)
			for s := range next {
				next[s] = math.Inf(1)
			}
			for s, metric := range metrics {
				if (step*b.Rows < lead || s%(1<<b.Rows) == changes[step]) && metric < next[s>>b.Rows] {
					next[s>>b.Rows], from[step*states+s>>b.Rows] = metric, s
				}
			}
			metrics, next = next, metrics
		}
		state := 0
		for s := range metrics {
			if metrics[s] < metrics[state] {
				state = s
			}
		}
		if math.IsInf(metrics[state], 1) {
			return writes
		}
		for cell := len(cells) - 1; cell >= 0; cell-- {
			if c := cell % len(b.Columns); c == len(b.Columns)-1 {
				state = from[cell/len(b.Columns)*states+state]
			}
			if raised[cell*states+state] {
				cells[cell]++
				state ^= b.Columns[cell%len(b.Columns)]
			}
		}
	}
}

func TestSegmentsCostUnderThreePercentOfTheWrites(t *testing.T) {
	if testing.Short() {
		t.Skip("runs a slow search over many whole page lives")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for name, code := range map[string]trellis{"trellis8": trellis8, "trellis64": trellis64} {
		const pages = 3
		whole := 0
		for range pages {
			whole += unsegmentedWrites(code, 8, 8*4096, rng)
		}
		segmented := newSlot(t, name, 8, 4096).meanWrites(12)
		t.Logf("%s: %.1f writes in segments, %.1f unsegmented", name, segmented, float64(whole)/pages)
		require.InEpsilon(t, float64(whole)/pages, segmented, 0.03, name)
	}
}

// The floors are what an independent, unsegmented model gave before any tuning.
func TestTrellisPageWrites(t *testing.T) {
	if testing.Short() {
		t.Skip("samples many whole page lives")
	}
	for name, floors := range map[string][4]float64{
		"trellis8": {2, 11.8, 36.8, 88}, "trellis64": {2.9, 15, 43, 101}, "trellis16x3": {5, 25.7, 71.6, 164},
	} {
		for i, levels := range []int{2, 4, 8, 16} {
			require.Greater(t, newSlot(t, name, levels, 4096).meanWrites(128/levels), 0.97*floors[i], "%s at q=%d", name, levels)
		}
	}
}

func TestCostsRiseWithTheLevelAndForbidTheTop(t *testing.T) {
	for _, levels := range []int{2, 8, 16, 64} {
		table := trellis64.costs(levels-1, levels, 2)
		require.EqualValues(t, math.MaxUint16, table[(levels-1)%16])
		for level := max(levels-16, 0); level < levels-1; level++ {
			require.Positive(t, table[level%16])
			require.LessOrEqual(t, table[level%16], table[(level+1)%16])
		}
	}
}
