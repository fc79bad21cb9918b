package pack

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/womfs/womfs/internal/kernel"
)

// radix reads a page as numbers of a few bits each, and writes every number in
// digits, the lowest first.
type radix struct {
	symbolOf, digitOf []uint16
	digits, bits      int // in a number
	numbers           int
	// x / len(symbolOf) is the high word of x times reciprocal, shifted.
	reciprocal uint64
	shift      int

	padded  []byte
	blocks  []Block
	symbols []uint16 // the blocks' numbers
	rows    kernel.Planes
}

func newRadix(bytes int, alphabet []int) *radix {
	width, base := bits.Len(uint(slices.Max(alphabet))), uint64(len(alphabet))
	r := &radix{digitOf: make([]uint16, 1<<width), shift: bits.Len64(base-1) - 1}
	for digit, symbol := range alphabet {
		r.symbolOf, r.digitOf[symbol] = append(r.symbolOf, uint16(symbol)), uint16(digit)
	}
	r.reciprocal, _ = bits.Div64(1<<r.shift, base-1, base)
	r.digits, r.bits = numberSize(base)
	r.numbers = (8*bytes + r.bits - 1) / r.bits
	words := (r.numbers*r.digits + 63) / 64
	r.padded, r.blocks, r.rows = make([]byte, bytes+24), make([]Block, words), kernel.NewPlanes(width, words)
	r.symbols = unsafe.Slice(&r.blocks[0].Numbers()[0], 64*words)
	return r
}

// numberSize returns the shortest number that is within 0.2% of the densest
// below 2^63. A wrong digit spoils its whole number, so short ones are safer.
func numberSize(base uint64) (digits, width int) {
	var widths []int
	for power := uint64(1); power < 1<<63/base; {
		power *= base
		widths = append(widths, bits.Len64(power)-1)
		if len(widths) == 1 || widths[len(widths)-1]*digits > width*len(widths) {
			digits, width = len(widths), widths[len(widths)-1]
		}
	}
	for i, shorter := range widths {
		if 1000*shorter*digits >= 998*width*(i+1) {
			return i + 1, shorter
		}
	}
	return digits, width
}

func (r *radix) Words() int                { return r.rows.Len }
func (r *radix) Rows([]byte) kernel.Planes { return r.rows }

func (r *radix) Split(data []byte) kernel.Planes {
	clear(r.padded[copy(r.padded, data):])
	symbols, symbolOf := r.symbols, r.symbolOf
	base, reciprocal, shift := uint64(len(symbolOf)), r.reciprocal, uint(r.shift)&63
	for at := 0; at < r.numbers*r.bits; at += r.bits {
		from := r.padded[at>>3:]
		x := (binary.LittleEndian.Uint64(from)>>(at&7) | uint64(from[8])<<(64-at&7)) & (1<<r.bits - 1)
		for i := range symbols[:r.digits] {
			rest, _ := bits.Mul64(x, reciprocal)
			rest >>= shift
			symbols[i], x = symbolOf[x-rest*base], rest
		}
		symbols = symbols[r.digits:]
	}
	for i := range symbols {
		symbols[i] = symbolOf[0]
	}
	for word := range r.blocks {
		r.blocks[word].Store(r.rows, word)
	}
	return r.rows
}

// Join reads a symbol outside the alphabet as digit 0.
func (r *radix) Join(data []byte) {
	for word := range r.blocks {
		r.blocks[word].Load(r.rows, word)
	}
	symbols, digitOf, base := r.symbols, r.digitOf, uint64(len(r.symbolOf))
	out, pending, used := r.padded, uint64(0), 0
	for range r.numbers {
		var x uint64
		for i := r.digits - 1; i >= 0; i-- {
			x = x*base + uint64(digitOf[symbols[i]])
		}
		x &= 1<<r.bits - 1
		pending |= x << used
		if symbols, used = symbols[r.digits:], used+r.bits; used >= 64 {
			binary.LittleEndian.PutUint64(out, pending)
			used -= 64
			out, pending = out[8:], x>>(r.bits-used)
		}
	}
	binary.LittleEndian.PutUint64(out, pending)
	copy(data, r.padded)
}

func (r *radix) Footprints() [][]int {
	sets := make([][]int, 64)
	for number := range sets {
		for bit := range r.bits {
			sets[number] = append(sets[number], number*r.bits+bit)
		}
	}
	return sets
}
