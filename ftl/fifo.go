package ftl

// FIFO picks the block that was opened longest ago.
const FIFO Policy = "fifo"

type fifo struct{ heaps }

func newFIFO(c Config) picker { return &fifo{newHeaps(1, c.Blocks)} }

func (p *fifo) offer(c candidate) {
	if !p.holds(c.block) {
		p.put(c.block, 0, c.opened)
	}
}

func (p *fifo) pick(uint64) (Block, bool) { return p.top(0) }
