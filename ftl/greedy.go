package ftl

// Greedy picks the block with the most spent slots. Ties go to the least worn.
const Greedy Policy = "greedy"

// greedy has a heap for each number of spent slots, ordered by wear.
type greedy struct{ heaps }

func newGreedy(c Config) picker { return &greedy{newHeaps(c.SlotsPerBlock+1, c.Blocks)} }

func (g *greedy) offer(c candidate) { g.put(c.block, c.spent, uint64(c.wear)) }

func (g *greedy) pick(uint64) (Block, bool) {
	for spent := uint32(len(g.roots) - 1); spent > 0; spent-- {
		if block, ok := g.top(spent); ok {
			return block, true
		}
	}
	return 0, false
}
