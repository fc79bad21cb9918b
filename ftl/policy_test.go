package ftl

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPickersAgreeWithAScan(t *testing.T) {
	const blocks, slots = 40, 7
	scores := map[Policy]func(c candidate, clock uint64) float64{
		Greedy: func(c candidate, _ uint64) float64 { return float64(c.spent)*100 - float64(c.wear) },
		CostBenefit: func(c candidate, clock uint64) float64 {
			return float64(clock-c.opened+1) * float64(c.spent) / float64(slots-c.spent)
		},
		FIFO:   func(c candidate, _ uint64) float64 { return -float64(c.opened) },
		Random: func(candidate, uint64) float64 { return 0 },
	}
	for _, policy := range Policies() {
		c := small(blocks, slots)
		c.Policy = policy
		p, rng, offered := newPicker(c), rand.New(rand.NewPCG(5, 6)), map[Block]candidate{}
		for clock := range uint64(5000) {
			for range rng.IntN(8) {
				block := Block(rng.IntN(blocks))
				c, ok := offered[block]
				if !ok {
					c = candidate{block: block, wear: rng.Uint32N(5), opened: rng.Uint64N(clock + 1)}
				}
				if c.spent < slots {
					c.spent++
					offered[block] = c
					p.offer(c)
				}
			}
			victim, ok := p.pick(clock)
			require.Equal(t, len(offered) > 0, ok, policy)
			if !ok {
				continue
			}
			require.Contains(t, offered, victim, policy)
			for _, other := range offered {
				if scores[policy](other, clock) > scores[policy](offered[victim], clock) {
					t.Fatalf("%s picked %+v over %+v", policy, offered[victim], other)
				}
			}
			if rng.IntN(3) == 0 { // as wear levelling does
				victim = Block(rng.IntN(blocks))
			}
			p.remove(victim)
			delete(offered, victim)
		}
	}
}

func TestRandomIsEvenAndSeeded(t *testing.T) {
	picks := func(seed uint64) map[Block]int {
		p, counts := newRandom(Config{Blocks: 8, Seed: seed}), map[Block]int{}
		for block := range Block(4) {
			p.offer(candidate{block: 2 * block, spent: 1})
		}
		for range 4000 {
			block, _ := p.pick(0)
			counts[block]++
		}
		return counts
	}
	require.Equal(t, []Block{0, 2, 4, 6}, slices.Sorted(maps.Keys(picks(1))))
	for _, count := range picks(1) {
		assert.InDelta(t, 1000, count, 110) // 4 standard deviations
	}
	assert.Equal(t, picks(1), picks(1))
	assert.NotEqual(t, picks(1), picks(2))
}
