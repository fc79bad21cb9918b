package summary

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestNumbers(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 1: "1.00", 0.3314: "0.331", 9.996: "10.0", 99.96: "100", 1234567.8: "1,234,568", 2.5e-7: "2.50e-07", math.Inf(1): "-",
	} {
		require.Equal(t, want, Number(x))
	}
	for share, want := range map[float64]string{0: "0%", 0.0004: "0.04%", 0.063: "6.3%", 0.25: "25%", 0.9999: "99.9%", 1: "100%", 9.85: "985%"} {
		require.Equal(t, want, Percent(share))
	}
	for bytes, want := range map[float64]string{0: "0 B", 4096: "4 KiB", 1000 << 20: "1,000 MiB", 91.5 * (1 << 20): "91.5 MiB", 1 << 72: "4,096 EiB"} {
		require.Equal(t, want, Size(bytes))
	}
}
