package trace

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestSplitSpacesAgainstTheStandardLibrary(t *testing.T) {
	const alphabet = "  \t\x00\x08!7\x89\xa0\xff"
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 2000 {
		line := make([]byte, i%200)
		for j := range line {
			line[j] = alphabet[random.IntN(len(alphabet))]
		}
		want := bytes.FieldsFunc(line, func(c rune) bool { return c == ' ' || c == '\t' })
		require.Equal(t, fmt.Sprint(want), fmt.Sprint(splitSpaces(nil, line)), "%q", line)
	}
}
