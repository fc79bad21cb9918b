package ftl

// FIFO picks the block that was opened longest ago.
const FIFO Policy = "fifo"

type fifo struct{ ranking }

func newFIFO(c Config) picker { return &fifo{newRanking(c.Blocks)} }

func (p *fifo) offer(c candidate) { p.raise(c.block, ^c.opened) }

func (p *fifo) pick(uint64) (Block, bool) { return p.top() }
