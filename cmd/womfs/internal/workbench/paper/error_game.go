package paper

import (
	"math"
	"math/bits"
	"slices"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
)

// errorGame has three moves on each write: an adversary picks a message, the encoder picks
// any word of it, and the adversary strikes some cells. A cell stands for its highest copy.
type errorGame struct {
	code
	errors int
	known  map[int]int
}

// maxUnderErrors returns the writes that the best encoder for a short binary code keeps,
// when each is followed by so many errors and their repair.
func maxUnderErrors(c code, errors int) int {
	return errorGame{c, errors, map[int]int{}}.left(make([]device.Level, c.Cells()))
}

func (g errorGame) left(cells []device.Level) int {
	key := 0
	for _, level := range cells {
		key = key*g.Levels + int(level)
	}
	if writes, ok := g.known[key]; ok {
		return writes
	}
	// Raising a cell by two more levels changes no meaning, and only takes room.
	futures := make(map[codec.Message]int)
	for raise := range 1 << len(cells) {
		after, fits := g.lifted(cells, raise, 1)
		m, ok := g.Decode(after, 1)
		if fits && ok {
			futures[m] = max(futures[m], g.afterErrors(cells, after))
		}
	}
	writes := math.MaxInt
	for m := range g.Messages() {
		writes = min(writes, futures[codec.Message(m)])
	}
	g.known[key] = writes
	return writes
}

// afterErrors counts a write, and those that are sure to follow it.
func (g errorGame) afterErrors(before, written []device.Level) int {
	writes := math.MaxInt
	for struck := range 1 << len(written) {
		after, _ := g.lifted(written, struck, 2)
		// A turn that changes nothing gains the adversary nothing.
		if bits.OnesCount(uint(struck)) <= g.errors && !slices.Equal(after, before) {
			writes = min(writes, 1+g.left(after))
		}
	}
	return writes
}

// lifted raises the cells of a set, no further than the top, and says whether there was room.
func (g errorGame) lifted(cells []device.Level, set int, by device.Level) (after []device.Level, fits bool) {
	after, fits = slices.Clone(cells), true
	top := device.Level(g.Levels - 1)
	for i, level := range cells {
		if set>>i&1 == 1 {
			after[i], fits = min(level+by, top), fits && level+by <= top
		}
	}
	return after, fits
}
