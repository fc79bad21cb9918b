package human

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAmounts(t *testing.T) {
	for text, want := range map[string]int64{"0": 0, " AUTO ": 0, "4KiB": 4096, "20X": 20_000, "0.0015x": 2, "1e30x": MaxBytes} {
		amount, err := ParseAmount(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, amount.On(1000), text)
		again, err := ParseAmount(amount.String())
		require.NoError(t, err, text)
		assert.Equal(t, amount, again, text)
	}
	for text, want := range map[string]string{"20": "write 20x", "-1x": "is not auto", "": "is not auto"} {
		_, err := ParseAmount(text)
		assert.ErrorContains(t, err, want, text)
	}
}
