// Package pack cuts the bytes of a page into one symbol for each group of
// cells, and puts them together again. Symbols are held as rows: row j has bit j
// of every group's symbol. Both layouts here are part of the image format.
package pack

import (
	"math/bits"

	"github.com/womfs/womfs/internal/kernel"
)

// MaxSymbols is the size of the largest alphabet.
const MaxSymbols = 1 << BlockRows

// Packer serves one goroutine, and pages of one size.
type Packer interface {
	// Words is the length of a row.
	Words() int
	// Split returns the symbols of data. The caller must not change them.
	Split(data []byte) kernel.Planes
	// Rows returns room for the symbols, which Join then turns into data.
	Rows(data []byte) kernel.Planes
	Join(data []byte)
	// Footprints lists the sets of data bits that one wrong symbol can damage.
	// Any other such set is one of them moved by whole words.
	Footprints() [][]int
}

// New returns a packer for pages of whole words. Digit d is stored as the
// symbol alphabet[d].
func New(bytes int, alphabet []int) Packer {
	plain := bits.OnesCount(uint(len(alphabet))) == 1
	for digit, symbol := range alphabet {
		plain = plain && symbol == digit
	}
	if plain {
		return Bits(bytes, bits.TrailingZeros(uint(len(alphabet))))
	}
	return newRadix(bytes, alphabet)
}

// Digits returns the alphabet 0 to n-1.
func Digits(n int) []int {
	alphabet := make([]int, n)
	for digit := range alphabet {
		alphabet[digit] = digit
	}
	return alphabet
}

// bitRows cuts a page into equal rows, after padding it with zeros.
type bitRows struct {
	rows  kernel.Planes
	exact bool // no padding, so the page itself serves as the rows
}

// Bits returns a packer for symbols of the given number of bits.
func Bits(bytes, width int) Packer {
	words := (bytes/8 + width - 1) / width
	rows := kernel.Planes{Words: kernel.NewRow(width * words), Stride: words, Len: words, Count: width}
	return &bitRows{rows, 8*width*words == bytes}
}

func (b *bitRows) Words() int { return b.rows.Len }

func (b *bitRows) Rows(data []byte) kernel.Planes {
	rows := b.rows
	if b.exact {
		rows.Words = kernel.Words(data)
	}
	return rows
}

func (b *bitRows) Split(data []byte) kernel.Planes {
	if !b.exact {
		padded := kernel.Bytes(b.rows.Words)
		clear(padded[copy(padded, data):])
	}
	return b.Rows(data)
}

func (b *bitRows) Join(data []byte) {
	if !b.exact {
		copy(data, kernel.Bytes(b.rows.Words))
	}
}

func (b *bitRows) Footprints() [][]int {
	bits := make([]int, b.rows.Count)
	for row := range bits {
		bits[row] = 64 * row * b.rows.Len
	}
	return [][]int{bits}
}
