package ftl

import (
	"math/bits"
	"math/rand/v2"
)

// Random picks any block with a spent slot, each as likely as another.
const Random Policy = "random"

type random struct {
	source *rand.PCG
	blocks []Block
	// places has each block's index in blocks plus 1, or 0.
	places []uint32
}

func newRandom(c Config) picker {
	return &random{source: rand.NewPCG(c.Seed, 0), blocks: make([]Block, 0, c.Blocks), places: make([]uint32, c.Blocks)}
}

func (r *random) holds(block Block) bool { return r.places[block] != 0 }

func (r *random) offer(c candidate) {
	if !r.holds(c.block) {
		r.blocks = append(r.blocks, c.block)
		r.places[c.block] = uint32(len(r.blocks))
	}
}

func (r *random) remove(block Block) {
	if !r.holds(block) {
		return
	}
	place, last := r.places[block], r.blocks[len(r.blocks)-1]
	r.blocks[place-1], r.places[last] = last, place
	r.blocks, r.places[block] = r.blocks[:len(r.blocks)-1], 0
}

func (r *random) pick(uint64) (Block, bool) {
	if len(r.blocks) == 0 {
		return 0, false
	}
	i, _ := bits.Mul64(r.source.Uint64(), uint64(len(r.blocks)))
	return r.blocks[i], true
}
