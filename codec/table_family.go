package codec

import (
	"fmt"
	"slices"

	"github.com/womfs/womfs/codec/internal/binary"
	"github.com/womfs/womfs/codec/internal/define"
	"github.com/womfs/womfs/device"
)

// tabled is the family of a user's table. A binary one takes the strategies.
func tabled(name string, t *define.Table) family {
	var highest device.Level
	for _, word := range slices.Concat(slices.Concat(t.Words...)...) {
		highest = max(highest, slices.Max(word[:]))
	}
	f := family{name: name, summary: "a table given by its definition"}
	if highest <= 1 {
		f.takesStrategy, f.usual = true, lowestTop
	}
	alphabet := putLastingFirst(t)
	f.build = func(levels int, s strategy) (inner, error) {
		if int(highest) >= levels {
			return inner{}, fmt.Errorf("its words need %d levels or more, and the cells have %d", highest+1, levels)
		}
		promise := offered(t)
		code, err := s.applyToTable(newTable(t, promise), levels)
		if err != nil {
			return inner{}, err
		}
		group := Group{Code: code, Labels: t.Labels, Promise: promise, Alphabet: alphabet, CountsWrites: t.ByWrite}
		_, readsLevels := code.(table)
		return lifted(group, levels, !readsLevels), nil
	}
	return f
}

// offered counts the messages that each write lists. A write with one message
// stores nothing, so it counts as two, which no word can keep.
func offered(t *define.Table) []int {
	counts := make([]int, len(t.Words))
	for write, words := range t.Words {
		for _, listed := range words {
			counts[write] += min(len(listed), 1)
		}
		counts[write] = max(counts[write], 2)
	}
	return counts
}

// putLastingFirst returns the size of a page's alphabet. Where meanings go by
// the write, that is the messages that every write lists, which it moves to the front.
func putLastingFirst(t *define.Table) int {
	var lasting, others []int
	for m := range t.Labels {
		if slices.ContainsFunc(t.Words, func(words [][]define.Word) bool { return len(words[m]) == 0 }) {
			others = append(others, m)
		} else {
			lasting = append(lasting, m)
		}
	}
	if !t.ByWrite || len(lasting) < 2 {
		return len(t.Labels)
	}
	order := slices.Concat(lasting, others)
	t.Labels = reordered(t.Labels, order)
	for write, words := range t.Words {
		t.Words[write] = reordered(words, order)
	}
	return len(lasting)
}

func reordered[T string | []define.Word](items []T, order []int) []T {
	moved := make([]T, len(order))
	for to, from := range order {
		moved[to] = items[from]
	}
	return moved
}

func (s strategy) applyToTable(t table, levels int) (Code, error) {
	switch {
	case s == noStrategy:
		return t, nil
	case s == complement && t.byWrite:
		t.rounds = levels - 1
		return t, nil
	}
	var turns inTurn
	for _, c := range t.columns {
		words := make([][]binary.Word, len(c.choices))
		for m, choices := range c.choices {
			for _, choice := range choices {
				words[m] = append(words[m], binary.Parities(choice.word[:t.cells]))
			}
		}
		code, err := s.apply(binary.NewListed(t.cells, words, ownEncoder(t)), levels)
		if err != nil || !t.byWrite {
			return code, err
		}
		turns = append(turns, code)
	}
	return turns, nil
}

// inTurn uses one code for each write, and after the last the first again.
type inTurn []Code

func (t inTurn) Cells() int    { return t[0].Cells() }
func (t inTurn) Messages() int { return t[0].Messages() }

func (t inTurn) Encode(cells []device.Level, m Message, writes int) bool {
	return t[writes%len(t)].Encode(cells, m, writes)
}

func (t inTurn) Decode(cells []device.Level, writes int) (Message, bool) {
	return t[max(writes-1, 0)%len(t)].Decode(cells, writes)
}
