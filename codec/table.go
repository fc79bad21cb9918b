package codec

import (
	"cmp"
	"slices"
	"unsafe"

	"github.com/womfs/womfs/codec/internal/binary"
	"github.com/womfs/womfs/codec/internal/define"
	"github.com/womfs/womfs/device"
)

// column is the words that one write may use. A table whose words always mean
// the same has a single column, which serves every write.
type column struct {
	meanings map[define.Word]Message
	// choices has the words of each message, the best first.
	choices [][]*choice
}

type choice struct {
	word    define.Word
	message Message
	weight  int // the sum of the levels
	// left is how many more writes of the promise can be kept from here.
	left int
}

// newColumn gathers the words of some writes.
func newColumn(writes ...[][]define.Word) column {
	c := column{map[define.Word]Message{}, make([][]*choice, len(writes[0]))}
	for _, write := range writes {
		for m, words := range write {
			for _, word := range words {
				if _, seen := c.meanings[word]; seen {
					continue
				}
				weight := 0
				for _, level := range word {
					weight += int(level)
				}
				c.meanings[word] = Message(m)
				c.choices[m] = append(c.choices[m], &choice{word: word, message: Message(m), weight: weight})
			}
		}
	}
	return c
}

// rank orders the choices by their future when next is the column that follows,
// and then by their weight. Next has been ranked, or is c itself.
func (c column) rank(next column, promise []int) {
	heaviestFirst := func(a, b *choice) int { return cmp.Compare(b.weight, a.weight) }
	own, later := slices.Concat(c.choices...), slices.Concat(next.choices...)
	slices.SortStableFunc(own, heaviestFirst)
	slices.SortStableFunc(later, heaviestFirst)
	futures := make([]int, len(c.choices))
	for _, from := range own {
		for m := range futures {
			futures[m] = -1
		}
		for _, to := range later {
			if to.weight < from.weight {
				break
			}
			if to == from {
				futures[to.message] = binary.Stays
			} else if to.left > futures[to.message] && covers(&to.word, &from.word) {
				futures[to.message] = to.left
			}
		}
		from.left = binary.WritesLeft(futures, promise)
	}
	for _, choices := range c.choices {
		slices.SortStableFunc(choices, func(a, b *choice) int {
			return cmp.Or(cmp.Compare(b.left, a.left), cmp.Compare(a.weight, b.weight))
		})
	}
}

// covers reports whether no cell of a is below that of b. Levels are under 128,
// so eight are compared at once.
func covers(a, b *define.Word) bool {
	const signs = 0x8080808080808080
	x, y := (*[4]uint64)(unsafe.Pointer(a)), (*[4]uint64)(unsafe.Pointer(b))
	return ((x[0]|signs)-y[0])&((x[1]|signs)-y[1])&((x[2]|signs)-y[2])&((x[3]|signs)-y[3])&signs == signs
}

// table is a user's code with its own encoder, which looks ahead.
type table struct {
	cells   int
	columns []column
	byWrite bool
	// rounds is how often the columns are used, each time one level higher.
	rounds int
}

func newTable(t *define.Table, promise []int) table {
	if !t.ByWrite {
		all := newColumn(t.Words...)
		all.rank(all, promise)
		return table{t.Cells, []column{all}, false, 1}
	}
	columns := make([]column, len(t.Words))
	var next column
	for write, words := range slices.Backward(t.Words) {
		columns[write] = newColumn(words)
		columns[write].rank(next, promise)
		next = columns[write]
	}
	return table{t.Cells, columns, true, 1}
}

func (t table) Cells() int    { return t.cells }
func (t table) Messages() int { return len(t.columns[0].choices) }

// at returns the column for a write, from 0, and the cells as a word of it.
func (t table) at(cells []device.Level, write int) (c column, word define.Word, base device.Level) {
	if !t.byWrite {
		write = 0
	}
	round := min(write/len(t.columns), t.rounds-1)
	base = device.Level(round)
	for i, level := range cells {
		word[i] = max(level, base) - base
	}
	return t.columns[min(write-round*len(t.columns), len(t.columns)-1)], word, base
}

func (t table) Encode(cells []device.Level, m Message, writes int) bool {
	if t.byWrite && writes >= t.rounds*len(t.columns) {
		return false
	}
	c, now, base := t.at(cells, writes)
	for _, choice := range c.choices[m] {
		if covers(&choice.word, &now) {
			for i := range cells {
				cells[i] = base + choice.word[i]
			}
			return true
		}
	}
	return false
}

func (t table) Decode(cells []device.Level, writes int) (Message, bool) {
	c, word, _ := t.at(cells, max(writes-1, 0))
	m, ok := c.meanings[word]
	return m, ok
}
