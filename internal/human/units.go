package human

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// Day is a simulated day.
const Day = 24 * time.Hour

const largestSize = 1 << 60

// ParseSize reads a size such as 64MiB, 1g or 4096.
func ParseSize(text string) (int64, error) {
	n, err := humanize.ParseBytes(strings.TrimSpace(text))
	if err != nil || n > largestSize || strings.Contains(text, ",") {
		return 0, fmt.Errorf("%q is not a size; write one like 64MiB or 1GB, of at most 1EiB", text)
	}
	return int64(n), nil
}

// FormatSize writes n exactly, in the largest binary unit that divides it.
func FormatSize(n int64) string {
	unit := ""
	for _, next := range []string{"KiB", "MiB", "GiB", "TiB", "PiB"} {
		if n == 0 || n%1024 != 0 {
			break
		}
		n, unit = n/1024, next
	}
	return strconv.FormatInt(n, 10) + unit
}

// Bytes writes a size for people to read, rounded.
func Bytes[N ~int | ~int64 | ~float64](n N) string {
	if float64(n) >= math.MaxInt64 {
		return fmt.Sprintf("%.0f EiB", float64(n)/(1<<60))
	}
	return humanize.IBytes(uint64(max(n, 0)))
}

// ParseShare reads a non-negative number, such as 0.25, 25% or 1e-4.
func ParseShare(text string) (float64, error) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) || x < 0 {
		return 0, fmt.Errorf("%q is not a number from 0 up; write one like 0.25, 25%% or 1e-4", text)
	}
	if percent {
		x /= 100
	}
	return x, nil
}

// FormatShare writes x as a percentage where that is short and exact.
func FormatShare(x float64) string {
	percent := math.Round(x*1e4) / 100
	if percent/100 == x {
		return strconv.FormatFloat(percent, 'f', -1, 64) + "%"
	}
	return FormatNumber(x)
}

// FormatNumber writes x in the fewest digits that read back as x.
func FormatNumber(x float64) string {
	if x > 0 && x < 0.01 {
		return strings.Replace(strconv.FormatFloat(x, 'e', -1, 64), "e-0", "e-", 1)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// LongestTime bounds every simulated span.
const LongestTime = 250 * 365 * Day

var timeUnits = []struct {
	name string
	span time.Duration
}{
	{"y", 365 * Day}, {"w", 7 * Day}, {"d", Day}, {"h", time.Hour}, {"m", time.Minute}, {"s", time.Second},
	{"ms", time.Millisecond}, {"us", time.Microsecond}, {"µs", time.Microsecond}, {"ns", time.Nanosecond},
}

// ParseTime reads a span such as 30d, 1.5y, 800us or 1h30m.
func ParseTime(text string) (time.Duration, error) {
	clean := strings.ToLower(strings.ReplaceAll(text, " ", ""))
	if d, err := time.ParseDuration(clean); err == nil && d >= 0 && d <= LongestTime {
		return d, nil
	}
	for _, unit := range timeUnits[:3] {
		number, found := strings.CutSuffix(clean, unit.name)
		x, err := strconv.ParseFloat(number, 64)
		if span := x * float64(unit.span); found && err == nil && span >= 0 && span <= float64(LongestTime) {
			return time.Duration(math.Round(span)), nil
		}
	}
	return 0, fmt.Errorf("%q is not a time; write one like 30d, 12h or 800us, from 0 to 250y", text)
}

// FormatTime writes d exactly, in the largest unit up to days that divides it.
func FormatTime(d time.Duration) string {
	for _, unit := range timeUnits[2:] {
		if d != 0 && d%unit.span == 0 {
			return strconv.FormatInt(int64(d/unit.span), 10) + unit.name
		}
	}
	return "0"
}

// CheckWait says why a simulated clock cannot move on by a span, if it cannot.
func CheckWait(clock, span time.Duration) error {
	if span < 0 || span > LongestTime-clock {
		return fmt.Errorf("the clock runs forward for 250 years at most, and it stands at %s: it cannot wait %s", FormatTime(clock), FormatTime(span))
	}
	return nil
}
