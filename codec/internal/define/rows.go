package define

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// maxRows leaves room for titles above the most messages that have a word each.
	maxRows = MaxWords + 1000

	hideIt = "if the line is no row of the table, put # before it"
)

var (
	errNoRows = errors.New(`found no code: a table has a line for each message, such as "01 100 011", ` +
		`and a trellis has lines such as "height = 3"`)
	errTooLarge = fmt.Errorf("the table has more than the limit of %d words; "+
		"a Go program can add a larger code with codec.Register", MaxWords)

	directive = regexp.MustCompile(`(?i)^by[-_ ]?write`)
)

// row is a line with content: a title, a header, or a message and its words.
type row struct {
	line    int
	label   string
	entries []entry
}

type entry struct {
	text  string
	words []spelling
	err   error
}

func (r row) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.line, fmt.Errorf(format, args...))
}

// readRows returns every line with content but the directive.
func readRows(lines []string) (rows []row, byWrite bool, err error) {
	for i, line := range lines {
		for _, text := range plainRows(line) {
			r := row{line: i + 1}
			bare := strings.Trim(text, separators+`"`)
			if found := directive.FindString(bare); found == bare && found != "" {
				byWrite = true
				continue
			} else if found != "" {
				return nil, false, r.errorf("by-write must stand alone on its line; if this is a title, put # before it")
			}
			parts := entries(text)
			if len(parts) == 0 {
				continue
			}
			r.label = parts[0]
			for _, part := range parts[1:] {
				words, err := spellings(part)
				r.entries = append(r.entries, entry{part, words, err})
			}
			if rows = append(rows, r); len(rows) > maxRows {
				return nil, false, errTooLarge
			}
		}
	}
	return rows, byWrite, nil
}

// filled counts the entries that are not empty.
func (r row) filled() int {
	count := 0
	for _, e := range r.entries {
		count += min(len(e.text), 1)
	}
	return count
}

// sound reports whether nothing follows the message but words and placeholders.
func (r row) sound() bool {
	return !slices.ContainsFunc(r.entries, func(e entry) bool { return e.err != nil && e.text != "" })
}

var messageHeading = regexp.MustCompile(`(?i)^(messages?|msg|information|info|data|value|symbol|write)$`)

// isHeading tells a title or a header from a row. A row with a mistake in it
// must not pass for one, or its message would be lost without a word.
func (r row) isHeading(s shape) bool {
	numbered := messageHeading.MatchString(r.label)
	for i, e := range r.entries {
		numbered = numbered && e.text == strconv.Itoa(i+1)
	}
	if numbered {
		return true
	}
	aligned := r.filled() == s.writes
	if isNumber(r.label) && (aligned || r.sound()) || mixesSeparators(r.label, s) {
		return false
	}
	return !slices.ContainsFunc(r.entries, func(e entry) bool {
		digits := countDigits(e.text)
		wordsOnly := digits > 0 && strings.Trim(e.text, `0123456789()[]{}"'/,; `) == ""
		return slices.ContainsFunc(e.words, s.fits) || wordsOnly && digits%s.cells == 0 ||
			aligned && (e.err == nil || 2*digits > len(e.text))
	})
}

// mixesSeparators reports whether a weaker separator has left a word in the label.
func mixesSeparators(label string, s shape) bool {
	return slices.ContainsFunc(split(label, separators+":")[1:], func(part string) bool {
		words, _ := spellings(unquote(part))
		return slices.ContainsFunc(words, s.fits)
	})
}

func countDigits(text string) int {
	count := 0
	for _, c := range text {
		if c >= '0' && c <= '9' {
			count++
		}
	}
	return count
}
