package define

import (
	"fmt"
	"slices"
	"unicode"

	"github.com/dustin/go-humanize/english"
)

// shape is what most of a table agrees on, so that the odd line gets the blame.
type shape struct {
	cells, writes int
	// singleCells says that a lone number in brackets is a level, and no run of digits.
	singleCells bool
	// keptZeros says that some word has a leading zero, so no spreadsheet took them.
	keptZeros bool
}

func (s shape) fits(word spelling) bool { return len(word.levels(s.singleCells)) == s.cells }

func shapeOf(rows []row) (s shape, err error) {
	var words []spelling
	writes, cells := map[int]int{}, map[int]int{}
	for _, r := range rows {
		if !r.sound() || len(r.entries) == 0 {
			continue
		}
		writes[r.filled()]++
		for _, e := range r.entries {
			words = append(words, e.words...)
		}
	}
	if len(words) == 0 {
		return s, whyNoWords(rows)
	}
	s.keptZeros = slices.ContainsFunc(words, func(w spelling) bool { return len(w.text) > 1 && w.text[0] == '0' })
	s.singleCells = slices.ContainsFunc(words, func(w spelling) bool { return len(w.levels(false)) == 1 }) &&
		!slices.ContainsFunc(words, func(w spelling) bool { return len(w.numbers[0]) > 2 })
	for _, word := range words {
		cells[len(word.levels(s.singleCells))]++
	}
	s.cells, s.writes = commonest(cells), commonest(writes)
	if s.cells > MaxCells {
		return s, fmt.Errorf("the words have %d cells, and the limit is %d", s.cells, MaxCells)
	}
	return s, nil
}

// whyNoWords blames the first line that has at least the look of a row.
func whyNoWords(rows []row) error {
	for _, r := range rows {
		if !r.sound() && (isNumber(r.label) || countOf(r.text, unicode.IsDigit) > countOf(r.text, unicode.IsLetter)) {
			return r.errorf("%w", r.checkEntries())
		}
	}
	return errNoRows
}

// commonest prefers the larger of equals, since more gets lost than added.
func commonest(counts map[int]int) (best int) {
	for value, count := range counts {
		if count > counts[best] || count == counts[best] && value > best {
			best = value
		}
	}
	return best
}

// misfit words the error for a word of another length.
func (s shape) misfit(word spelling) error {
	cells, advice := len(word.levels(s.singleCells)), "give every word a digit for each cell"
	switch {
	case word.bracketed:
		advice = "give every word a level for each cell"
	case s.keptZeros:
	case s.cells == 1:
		advice = "write a level above 9 in brackets, as in (12), or if leading zeros were dropped, " + keepZeros
	default:
		advice = "if leading zeros were dropped, " + keepZeros
	}
	return fmt.Errorf("the word %.40q has %s, and others have %d; %s", word.text, english.Plural(cells, "cell", ""), s.cells, advice)
}
