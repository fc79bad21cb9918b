package human

import (
	"fmt"
	"math"
	"strings"
)

// Amount is how much to write: a size, a number of drive writes, or as much as it takes.
type Amount struct {
	// Auto leaves the length to whoever writes.
	Auto   bool
	bytes  int64
	drives float64
}

// MaxBytes keeps sums of amounts far from overflow.
const MaxBytes = 1 << 60

// ParseAmount reads auto, a size such as 1GiB, or drive writes such as 20x.
func ParseAmount(text string) (Amount, error) {
	lower := strings.ToLower(strings.TrimSpace(text))
	if lower == "auto" {
		return Amount{Auto: true}, nil
	}
	if number, ok := strings.CutSuffix(lower, "x"); ok {
		if drives, err := ParseShare(number); err == nil {
			return Amount{drives: drives}, nil
		}
	} else if bytes, err := ParseSize(text); err == nil {
		// A small number is more likely to lack its x than to mean bytes.
		if bytes > 0 && bytes < 512 {
			return Amount{}, fmt.Errorf("%s is less than a sector; write %dx for drive writes, or a size such as 1GiB", text, bytes)
		}
		return Amount{bytes: bytes}, nil
	}
	return Amount{}, fmt.Errorf("%q is not auto, a size such as 1GiB, or drive writes such as 20x", text)
}

// String is a text that [ParseAmount] reads back.
func (a Amount) String() string {
	switch {
	case a.Auto:
		return "auto"
	case a.bytes > 0:
		return FormatSize(a.bytes)
	default:
		return FormatNumber(a.drives) + "x"
	}
}

// On is the amount in bytes on a drive of the given size.
func (a Amount) On(size int64) int64 {
	return min(a.bytes, MaxBytes) + int64(min(math.Ceil(a.drives*float64(size)), MaxBytes))
}
