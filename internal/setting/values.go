package setting

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/womfs/womfs/internal/human"
)

// Value reads and writes one field as text.
type Value struct {
	get func() string
	set func(string) error
}

// Of is a value of any type. What format gives, parse must read back exactly.
func Of[T any](field *T, format func(T) string, parse func(string) (T, error)) Value {
	return Value{
		get: func() string { return format(*field) },
		set: func(text string) error {
			parsed, err := parse(text)
			if err == nil {
				*field = parsed
			}
			return err
		},
	}
}

// ZeroIs gives a field's zero a name: a word such as auto, or a value such as 1. A later
// setting needs its default at zero, for programs that do not know of its field.
func ZeroIs[T comparable](name string, field *T, v Value) Value {
	var zero T
	return Value{
		get: func() string {
			if *field == zero {
				return name
			}
			return v.get()
		},
		set: func(text string) error {
			if strings.EqualFold(text, name) {
				*field = zero
				return nil
			}
			err := v.set(text)
			if err == nil && v.get() == name {
				*field = zero
			}
			return err
		},
	}
}

// Whole is a whole number within limits.
func Whole[T ~int | ~int64 | ~uint64](field *T, least, most uint64) Value {
	format := func(n T) string { return fmt.Sprint(n) }
	return Of(field, format, func(text string) (T, error) {
		n, err := strconv.ParseUint(text, 10, 64)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("%q is not a whole number from %d to %d", text, least, most)
		}
		return T(n), nil
	})
}

// Size is a number of bytes within limits, and a multiple of step.
func Size[T ~int | ~int64](field *T, least, most, step int64) Value {
	format := func(n T) string { return human.FormatSize(int64(n)) }
	return Of(field, format, func(text string) (T, error) {
		n, err := human.ParseSize(text)
		switch {
		case err != nil:
			return 0, err
		case n > 0 && n < least && step == 1 && text == format(T(n)):
			return 0, fmt.Errorf("%s is a number of bytes; did you mean %sMiB?", text, text)
		case n < least || n > most:
			return 0, fmt.Errorf("%s is not from %s to %s", text, human.Bytes(least), human.Bytes(most))
		case n%step != 0:
			return 0, fmt.Errorf("%s is %d bytes, which is no multiple of %d; use KiB, MiB or GiB", text, n, step)
		}
		return T(n), nil
	})
}

// Share is a number from 0 to most, written as a percentage.
func Share(field *float64, most float64) Value { return share(field, most, human.FormatShare) }

// Chance is a number from 0 to 1, written like 1e-4.
func Chance(field *float64) Value { return share(field, 1, human.FormatNumber) }

func share(field *float64, most float64, format func(float64) string) Value {
	return Of(field, format, func(text string) (float64, error) {
		x, err := human.ParseShare(text)
		if err != nil || x > most {
			return 0, fmt.Errorf("%q is not a number from 0 to %v; write one like 0.25, 25%% or 1e-4", text, most)
		}
		if n, err := strconv.Atoi(text); err == nil && n > 1 {
			return 0, fmt.Errorf("%s is ambiguous; write %d%%, or %d00%% for %d times as many", text, n, n, n)
		}
		return x, nil
	})
}

// Number is a number within limits. The advice follows the error for any other.
func Number(field *float64, least, most float64, advice string) Value {
	return Of(field, human.FormatNumber, func(text string) (float64, error) {
		x, err := human.ParseShare(text)
		if err != nil || x < least || x > most {
			return 0, fmt.Errorf("%q is not a number from %s to %s; %s", text, human.FormatNumber(least), human.FormatNumber(most), advice)
		}
		return x, nil
	})
}

// inBits matches a rate whose letters are cased as those of bits are, such as Mb/s.
var inBits = regexp.MustCompile(`[MGT]i?b/s$`)

// Rate is the bytes a second of a bus. It prefers decimal units, as data sheets do.
func Rate(field *int64) Value {
	format := func(rate int64) string {
		if rate%1e6 == 0 {
			return fmt.Sprintf("%dMB/s", rate/1e6)
		}
		return human.FormatSize(rate) + "/s"
	}
	return Of(field, format, func(text string) (int64, error) {
		if inBits.MatchString(text) {
			return 0, fmt.Errorf("%q could mean bits or bytes; give bytes a second, as in 333MB/s", text)
		}
		rate, err := human.ParseSize(strings.TrimSuffix(strings.ToLower(text), "/s"))
		if err != nil || rate < 1e4 || rate > 1e15 {
			return 0, fmt.Errorf("%q is not a rate of 10kB/s or more; write one like 333MB/s, or unlimited", text)
		}
		return rate, nil
	})
}

// Span is the time of an operation of a chip.
func Span(field *time.Duration) Value {
	format := func(d time.Duration) string {
		if d < 0 {
			return d.String()
		}
		return human.FormatTime(d)
	}
	return Of(field, format, func(text string) (time.Duration, error) {
		d, err := human.ParseTime(text)
		if err != nil || d == 0 || d > time.Hour {
			return 0, fmt.Errorf("%q is not a time from 1ns to 1h; write one like 800us, or auto", text)
		}
		return d, nil
	})
}

// Names spells out the options of a [Choice].
func Names[T ~string](options []T) []string {
	names := make([]string, len(options))
	for i, option := range options {
		names[i] = string(option)
	}
	return names
}

// Choice is one of some names.
func Choice[T ~string](field *T, options ...T) Value {
	format := func(option T) string { return string(option) }
	return Of(field, format, func(text string) (T, error) {
		i, err := human.Choose("value", text, Names(options))
		return options[i], err
	})
}

// Either is a boolean with a name for each of its values.
func Either(field *bool, no, yes string) Value {
	format := func(b bool) string {
		if b {
			return yes
		}
		return no
	}
	return Of(field, format, func(text string) (bool, error) {
		i, err := human.Choose("value", text, []string{no, yes})
		return i == 1, err
	})
}

// OnOff also takes the booleans of a TOML file.
func OnOff(field *bool) Value {
	v := Either(field, "off", "on")
	return Value{get: v.get, set: func(text string) error {
		if on, err := strconv.ParseBool(text); err == nil {
			*field = on
			return nil
		}
		return v.set(text)
	}}
}
