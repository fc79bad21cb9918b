package pack

import (
	"unsafe"

	"github.com/womfs/womfs/internal/kernel"
)

// BlockRows is the number of rows that a Block turns into numbers at once.
const BlockRows = 16

// Block is either one word from each of 16 rows, or the 64 numbers that those
// rows spell. Number 4t+l belongs to bit 16l+t of the words.
type Block [BlockRows]uint64

// Numbers views the block as numbers.
func (b *Block) Numbers() *[64]uint16 { return (*[64]uint16)(unsafe.Pointer(b)) }

// Bit returns the bit of the words that a number belongs to.
func Bit(number int) int { return number%4*16 + number/4 }

// Load sets the block to the numbers in one word of at most 16 rows.
func (b *Block) Load(rows kernel.Planes, word int) {
	*b = Block{}
	for p := range rows.Count {
		b[p] = rows.Words[p*rows.Stride+word]
	}
	b.Transpose()
}

// Store is the reverse of Load. It spoils the block.
func (b *Block) Store(rows kernel.Planes, word int) {
	b.Transpose()
	for p := range rows.Count {
		rows.Words[p*rows.Stride+word] = b[p]
	}
}

// Transpose turns rows into numbers, and numbers into rows.
func (b *Block) Transpose() {
	for i := range 4 {
		w, x, y, z := b[i], b[i+4], b[i+8], b[i+12]
		w, y = swap(w, y, 8, 0x00ff00ff00ff00ff)
		x, z = swap(x, z, 8, 0x00ff00ff00ff00ff)
		b[i], b[i+4] = swap(w, x, 4, 0x0f0f0f0f0f0f0f0f)
		b[i+8], b[i+12] = swap(y, z, 4, 0x0f0f0f0f0f0f0f0f)
	}
	for i := 0; i < BlockRows-3; i += 4 {
		w, x, y, z := b[i], b[i+1], b[i+2], b[i+3]
		w, y = swap(w, y, 2, 0x3333333333333333)
		x, z = swap(x, z, 2, 0x3333333333333333)
		b[i], b[i+1] = swap(w, x, 1, 0x5555555555555555)
		b[i+2], b[i+3] = swap(y, z, 1, 0x5555555555555555)
	}
}

// swap trades the bits of b under the mask for those of a that lie shift higher.
func swap(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
	change := (a>>shift ^ b) & mask
	return a ^ change<<shift, b ^ change
}
