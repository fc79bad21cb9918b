package trace

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// separators are those that detection tries. A space stands for any run of
// spaces and tabs.
const separators = ", ;|"

// split cuts line into fields, without the spaces and quotes around them.
func (r *row) split(line []byte, separator byte) {
	r.line, r.err = line, nil
	switch {
	case bytes.IndexByte(line, '"') >= 0:
		r.fields = splitQuoted(r.fields[:0], line, separator)
	case separator == ' ':
		r.fields = splitSpaces(r.fields[:0], line)
	default:
		r.fields = splitAt(r.fields[:0], line, separator)
	}
	r.countFilled()
}

func (r *row) countFilled() {
	for r.filled = len(r.fields); r.filled > 0 && len(r.fields[r.filled-1]) == 0; {
		r.filled--
	}
}

func splitAt(fields [][]byte, line []byte, separator byte) [][]byte {
	for {
		end := bytes.IndexByte(line, separator)
		if end < 0 {
			return append(fields, trim(line))
		}
		fields, line = append(fields, trim(line[:end])), line[end+1:]
	}
}

// splitSpaces finds the edges of the fields 64 bytes at a time: a test of each
// byte would mispredict a branch at every edge, and blkparse has twenty a line.
func splitSpaces(fields [][]byte, line []byte) [][]byte {
	start, before := -1, uint64(1)
	for base := 0; base <= len(line); base += 64 {
		blanks := blankBits(line[base:])
		for edges := blanks ^ (blanks<<1 | before); edges != 0; edges &= edges - 1 {
			if at := base + bits.TrailingZeros64(edges); start < 0 {
				start = at
			} else {
				fields, start = append(fields, line[start:at]), -1
			}
		}
		before = blanks >> 63
	}
	return fields
}

// blankBits sets bit i if text[i] is a space or a tab, or lies past the end.
func blankBits(text []byte) uint64 {
	const each, low7, gather = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f, 0x0002040810204081
	var padded [64]byte
	n := copy(padded[:], text)
	blanks := ^uint64(0) << n
	for i := 0; i < n; i += 8 {
		word := binary.LittleEndian.Uint64(padded[i:])
		space, tab := word^(each*' '), word^(each*'\t')
		// Adding low7 carries into the top bit of each byte that is not 0.
		neither := ((space&low7 + low7) | space) & ((tab&low7 + low7) | tab)
		blanks |= (^neither &^ low7) * gather >> 56 << i
	}
	return blanks
}

// splitQuoted is the general case, in which a quoted field may hold separators.
// A quote that is not closed is ordinary text.
func splitQuoted(fields [][]byte, line []byte, separator byte) [][]byte {
	for start := 0; start <= len(line); {
		for start < len(line) && isSpace(line[start]) {
			start++
		}
		end := start + quotedBytes(line[start:])
		for end < len(line) && line[end] != separator && (separator != ' ' || !isSpace(line[end])) {
			end++
		}
		field := trim(line[start:end])
		if len(field) > 0 && quotedBytes(field) == len(field) {
			fields = append(fields, trim(field[1:len(field)-1]))
		} else if len(field) > 0 || separator != ' ' {
			fields = append(fields, field)
		}
		start = end + 1
	}
	return fields
}

// quotedBytes measures the quoted text that b starts with, if it does.
func quotedBytes(b []byte) int {
	n := 0
	for n < len(b) && b[n] == '"' { // a doubled quote continues the text
		closing := bytes.IndexByte(b[n+1:], '"')
		if closing < 0 {
			break
		}
		n += closing + 2
	}
	return n
}

// isSpace includes the line ends and the mark that DOS puts at the end of a file.
func isSpace(c byte) bool {
	return c <= ' ' && (c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == 0x1a)
}

func trim(b []byte) []byte {
	for len(b) > 0 && isSpace(b[0]) {
		b = b[1:]
	}
	for len(b) > 0 && isSpace(b[len(b)-1]) {
		b = b[:len(b)-1]
	}
	return b
}
