package ftl

// Greedy picks the block with the most spent slots. Ties go to the least worn.
const Greedy Policy = "greedy"

type greedy struct{ ranking }

func newGreedy(c Config) picker { return &greedy{newRanking(c.Blocks)} }

func (p *greedy) offer(c candidate) { p.raise(c.block, uint64(c.spent)<<32|uint64(^c.wear)) }

func (p *greedy) pick(uint64) (Block, bool) { return p.top() }
