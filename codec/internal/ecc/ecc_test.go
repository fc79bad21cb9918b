package ecc

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// eachPattern visits every error pattern of the given weight.
func eachPattern(word []Symbol, from, weight, values int, visit func()) {
	if weight == 0 {
		visit()
		return
	}
	for at := from; at < len(word); at++ {
		for value := 1; value < values; value++ {
			word[at] = Symbol(value)
			eachPattern(word, at+1, weight-1, values, visit)
		}
		word[at] = 0
	}
}

func TestTextbookCodesCorrectExactlyTheirPromise(t *testing.T) {
	for name, c := range map[string]struct {
		*Code
		n, k int
	}{
		"Hamming [7,4]": {BCH(3, 1), 7, 4}, "BCH [15,7]": {BCH(4, 2), 15, 7}, "BCH [15,5]": {BCH(4, 3), 15, 5},
		"RS [3,1]": {ReedSolomon(2, 1), 3, 1}, "RS [7,3]": {ReedSolomon(3, 2), 7, 3},
		"shortened RS [6,2]": {ReedSolomon(4, 2), 6, 2},
	} {
		require.Equal(t, c.n-c.k, c.CheckSymbols(), name)
		word := make([]Symbol, c.n)
		for weight := range c.errors + 2 {
			eachPattern(word, 0, weight, 1<<c.symbolBits, func() {
				found, ok := c.Locate(nil, c.Remainder(word), c.n)
				located := make([]Symbol, c.n)
				for _, e := range found {
					located[e.Position] = e.Value
				}
				if (ok && slices.Equal(word, located)) != (weight <= c.errors) {
					t.Fatalf("%s: errors %v, located %v", name, word, located)
				}
			})
		}
	}
}

func TestInterleavedBlocksEachCorrectTheirShare(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, c := range []*Code{
		BCH(13, 1), BCH(13, 8), BCH(13, 11), BCH(13, 64), ReedSolomon(8, 1), ReedSolomon(8, 8), ReedSolomon(8, 64),
	} {
		const data, blocks = 512, 5
		v, good := c.Interleave(data, blocks), make([]byte, data+blocks*c.CheckBytes())
		for i := range data {
			good[i] = byte(rng.Uint32())
		}
		v.Protect(good)
		for _, errors := range []int{0, 1, c.errors, c.errors + 1} {
			coded := slices.Clone(good)
			for block := range blocks {
				// The last byte may hold unused bits.
				for _, i := range rng.Perm((len(coded) - block - 1) / blocks)[:errors] {
					coded[block+i*blocks] ^= byte(1+rng.IntN(1<<c.symbolBits-1)) << (rng.IntN(8/c.symbolBits) * c.symbolBits)
				}
			}
			mended := v.Correct(coded)
			require.Equal(t, errors <= c.errors, slices.Equal(good, coded), "%d errors at t=%d", errors, c.errors)
			require.True(t, errors > c.errors || mended == errors*blocks)
		}
	}
}
