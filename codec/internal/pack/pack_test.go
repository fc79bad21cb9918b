package pack

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/internal/kernel"
)

func TestJoinUndoesSplit(t *testing.T) {
	random := make([]byte, 1000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	for _, n := range []int{2, 3, 5, 6, 7, 8, 15, 26, 31, 33, 63, 64, 257, 4095, 4097, 65535, 65536} {
		for _, data := range [][]byte{random, bytes.Repeat([]byte{0xff}, 1000), make([]byte, 1000)} {
			writer, reader, back := New(len(data), Digits(n)), New(len(data), Digits(n)), make([]byte, len(data))
			symbols := writer.Split(data)
			outside := make([]uint64, writer.Words())
			kernel.AtLeast(outside, symbols, n)
			require.False(t, kernel.Any(outside), n)
			kernel.Copy(reader.Rows(back), symbols)
			reader.Join(back)
			require.Equal(t, data, back, n)
		}
	}
}

func TestBlockNumbersBelongToTheirBits(t *testing.T) {
	for number := range 64 {
		var b Block
		b.Numbers()[number] = 0x8005
		b.Transpose()
		bit := uint64(1) << Bit(number)
		require.Equal(t, Block{0: bit, 2: bit, 15: bit}, b)
	}
}
