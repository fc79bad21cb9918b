package kernel

import "math/big"

// The coset search takes a chunk of each row at a time, so that its costs stay
// in the first-level cache.
const chunkBytes = ChunkWords * wordBytes

// Weights is what it costs to raise a cell, by its level. Sums are added bit
// by bit, so they are exact at any size.
type Weights struct {
	width int // bits in a cost; all ones means "cannot"
	// recipe lists, for each bit in turn, the levels whose weight has that bit
	// (as byte offsets of chunks), and then -1.
	recipe []int32
}

// NewWeights takes the weights of the levels from lowest up, for
// searches that raise at most the given number of cells.
func NewWeights(lowest int, weights []*big.Int, cells int) *Weights {
	limit := new(big.Int)
	for _, weight := range weights {
		if weight.Cmp(limit) > 0 {
			limit.Set(weight)
		}
	}
	limit.Mul(limit, big.NewInt(int64(cells))).Add(limit, big.NewInt(1))
	w := &Weights{width: limit.BitLen()}
	for bit := range w.width {
		for i, weight := range weights {
			if weight.Bit(bit) == 1 {
				w.recipe = append(w.recipe, int32((lowest+i)*chunkBytes))
			}
		}
		w.recipe = append(w.recipe, -1)
	}
	return w
}

// pair is two syndromes that differ by one cell's column.
type pair struct{ a, b int32 }

// CosetSearch finds, for many groups side by side, the cheapest set of cells
// whose columns add up to a syndrome. Of equal sets it takes the one with the
// earliest cell.
type CosetSearch struct {
	columns []int
	states  int
	pairs   [][]pair // for each cell: those that the cells after it can reach

	cost, weight, sums, oneHot, taken, padded []uint64

	decisions Planes // row cell*states+s: the cheapest way to s takes the cell
	tree      Planes
}

// NewCosetSearch prepares for groups whose cell i has the syndrome columns[i],
// of the given number of bits, in rows of the given number of words.
func NewCosetSearch(columns []int, bits, words int) *CosetSearch {
	s := &CosetSearch{columns: columns, states: 1 << bits, pairs: make([][]pair, len(columns))}
	s.oneHot, s.taken = NewRow(ChunkWords<<maxPlanes), NewRow(ChunkWords*s.states)
	s.padded = NewRow(ChunkWords * (maxPlanes + 1))
	s.decisions, s.tree = NewPlanes(len(columns)*s.states, words), NewPlanes(s.states/2, words)
	reached := make([]bool, s.states)
	reached[0] = true
	for cell := len(columns) - 1; cell >= 0; cell-- {
		for a := range s.states {
			if b := a ^ columns[cell]; a < b && (reached[a] || reached[b]) {
				s.pairs[cell] = append(s.pairs[cell], pair{int32(a), int32(b)})
				reached[a], reached[b] = true, true
			}
		}
	}
	return s
}

// Find marks in raise the cheapest cells among those marked in open, and takes
// their columns out of need. A group with no such set keeps a syndrome there.
// Levels, open and raise hold the groups' first cells, then their second, and so on.
func (s *CosetSearch) Find(raise []uint64, need, levels Planes, open []uint64, w *Weights) {
	if size := w.width * ChunkWords; len(s.weight) < size {
		s.cost, s.weight, s.sums = NewRow(size*s.states), NewRow(size), NewRow(2*size)
	}
	for at := 0; at < need.Len; at += ChunkWords {
		s.searchChunk(at, need.Len, levels, open, w)
	}
	for cell, column := range s.columns {
		taken := raise[cell*need.Len:][:need.Len]
		And(taken, s.decision(cell, need), open[cell*need.Len:])
		for bit := range need.Count {
			if column>>bit&1 == 1 {
				Xor(need.Row(bit), need.Row(bit), taken)
			}
		}
	}
}

func (s *CosetSearch) searchChunk(at, words int, levels Planes, open []uint64, w *Weights) {
	size := w.width * ChunkWords
	clear(s.cost[:size])
	Fill(s.cost[size : size*s.states])
	for cell := len(s.columns) - 1; cell >= 0; cell-- {
		from := cell*words + at
		chunk, chunkOpen := Planes{levels.Words[from:], levels.Stride, ChunkWords, levels.Count}, open[from:]
		if len(chunkOpen) < ChunkWords {
			chunk, chunkOpen = s.pad(chunk, chunkOpen)
		}
		s.weigh(chunk, chunkOpen, w)
		s.relax(s.pairs[cell], w.width)
		for state := range s.states {
			to := (cell*s.states+state)*s.decisions.Stride + at
			*(*[ChunkWords]uint64)(s.decisions.Words[to:]) = [ChunkWords]uint64(s.taken[state*ChunkWords:])
		}
	}
}

// pad copies a chunk that would run past the end of its rows.
func (s *CosetSearch) pad(chunk Planes, open []uint64) (Planes, []uint64) {
	padded := Planes{s.padded[ChunkWords:], ChunkWords, ChunkWords, chunk.Count}
	chunk.Len = copy(s.padded, open)
	Copy(padded, chunk)
	return padded, s.padded[:ChunkWords]
}

// decision picks, for each group, the cell's decision row for its syndrome.
func (s *CosetSearch) decision(cell int, syndrome Planes) []uint64 {
	rows := s.decisions.Rows(cell*s.states, (cell+1)*s.states)
	for bit, n := 0, s.states/2; n > 0; bit, n = bit+1, n/2 {
		for i := range n {
			Mux(s.tree.Row(i), syndrome.Row(bit), rows.Row(2*i+1), rows.Row(2*i))
		}
		rows = s.tree
	}
	return s.tree.Row(0)
}

// weigh spells out the weight of one cell of each group in the chunk.
func (s *CosetSearch) weigh(levels Planes, open []uint64, w *Weights) {
	if fast.words > 0 {
		for i := 0; i < ChunkWords; i += fast.words {
			fast.weigh(&s.weight[i], &s.oneHot[i], &levels.Words[i], &open[i],
				levels.Stride*wordBytes, levels.Count, &w.recipe[0], w.width)
		}
		return
	}
	for i := range ChunkWords {
		oneHot := s.oneHot[:1<<levels.Count]
		oneHot[0] = open[i]
		for p := range levels.Count {
			plane := levels.Words[p*levels.Stride+i]
			for level, cells := range oneHot[:1<<p] {
				oneHot[level], oneHot[level+1<<p] = cells&^plane, cells&plane
			}
		}
		at, sum := i, ^open[i]
		for _, offset := range w.recipe {
			if offset >= 0 {
				sum |= oneHot[uint32(offset)/chunkBytes]
				continue
			}
			s.weight[at] = sum
			at, sum = at+ChunkWords, ^open[i]
		}
	}
}

// relax lets each syndrome of a pair be reached from the other by the weighed
// cell, where that costs no more.
func (s *CosetSearch) relax(pairs []pair, width int) {
	if fast.words > 0 {
		for i := 0; i < ChunkWords; i += fast.words {
			fast.relax(&s.cost[i], &s.weight[i], &s.sums[i], &s.taken[i], &pairs[0].a, len(pairs), width)
		}
		return
	}
	size := width * ChunkWords
	weight, viaA, viaB := s.weight[:size], s.sums[:size], s.sums[size:][:size]
	for _, p := range pairs {
		a, b := s.cost[int(p.a)*size:][:size], s.cost[int(p.b)*size:][:size]
		for i := range ChunkWords {
			var carryA, carryB, worseA, worseB uint64
			for k := i; k < size; k += ChunkWords {
				x, y, w := a[k], b[k], weight[k]
				viaA[k], viaB[k] = x^w^carryA, y^w^carryB
				carryA, carryB = majority(x, w, carryA), majority(y, w, carryB)
				worseA, worseB = greater(worseA, viaB[k], x), greater(worseB, viaA[k], y)
			}
			takeA, takeB := ^(worseA | carryB), ^(worseB | carryA)
			for k := i; k < size; k += ChunkWords {
				a[k], b[k] = mux(takeA, viaB[k], a[k]), mux(takeB, viaA[k], b[k])
			}
			s.taken[int(p.a)*ChunkWords+i], s.taken[int(p.b)*ChunkWords+i] = takeA, takeB
		}
	}
}
