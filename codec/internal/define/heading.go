package define

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

var (
	messageHeading = regexp.MustCompile(`(?i)^(messages?|msg|information|info|data|value|symbol|write)$`)
	date           = regexp.MustCompile(`\b(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.](19|20)\d\d)([ T]\d\d?:\d\d(:\d\d)?)?`)
)

// isHeading tells a title or a header from a row. A row with a mistake in it
// must not pass for one, or its message would be lost in silence.
func (r row) isHeading(s shape) bool {
	if r.numbersTheWrites() {
		return true
	}
	aligned := r.filled() == s.writes
	if aligned && r.sound() || isNumber(r.label) && (aligned || r.sound()) {
		return false
	}
	if slices.ContainsFunc(r.entries, func(e entry) bool {
		return slices.ContainsFunc(e.words, s.fits) || aligned && reformatted.MatchString(e.text)
	}) {
		return false
	}
	rest := date.ReplaceAllString(r.text[strings.IndexAny(r.text+" ", separators):], "")
	digits := countOf(rest, unicode.IsDigit)
	return digits < s.cells || digits <= countOf(rest, unicode.IsLetter)
}

// numbersTheWrites knows the header "message 1 2", which has the form of a row.
func (r row) numbersTheWrites() bool {
	for i, e := range r.entries {
		if e.text != strconv.Itoa(i+1) {
			return false
		}
	}
	return messageHeading.MatchString(r.label)
}

// misplacesMessages reports whether a header has the messages in a later column.
func (r row) misplacesMessages(s shape) bool {
	return r.filled() == s.writes && !messageHeading.MatchString(r.label) &&
		slices.ContainsFunc(r.entries, func(e entry) bool { return strings.EqualFold(e.text, "message") })
}

func countOf(text string, is func(rune) bool) (count int) {
	for _, c := range text {
		if is(c) {
			count++
		}
	}
	return count
}
