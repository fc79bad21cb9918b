package voltage

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/womfs/womfs/internal/human"
)

// Days is an age at [RoomTemperature]. Heat can make it far longer than a [time.Duration] holds.
type Days float64

// DaysOf returns the age after a span at room temperature.
func DaysOf(span time.Duration) Days { return Days(span) / Days(human.Day) }

// Celsius is a temperature.
type Celsius float64

// RoomTemperature is the one at which every table is taken to be measured.
const RoomTemperature Celsius = 25

const (
	activationEnergy = 1.1            // in eV, as in JEDEC's JESD218
	boltzmann        = 8.617333262e-5 // in eV for each kelvin
	freezingKelvin   = 273.15
)

// Acceleration returns how many times as fast a page ages as at room temperature, by
// Arrhenius's law. The temperature must be above absolute zero.
func (c Celsius) Acceleration() float64 {
	return math.Exp(activationEnergy / boltzmann * (1/RoomTemperature.kelvin() - 1/c.kelvin()))
}

// Age returns how much older a page gets in a span at this temperature.
func (c Celsius) Age(span time.Duration) Days { return DaysOf(span) * Days(c.Acceleration()) }

func (c Celsius) kelvin() float64 { return float64(c) + freezingKelvin }

// rounded keeps 9 significant bits of an age. That makes 256 steps for each doubling,
// moves an age by 0.2% at most, and leaves whole days up to 512 as they are.
func (d Days) rounded() Days {
	const dropped = 52 - 8
	return Days(math.Float64frombits((math.Float64bits(float64(d)) + 1<<(dropped-1)) >> dropped << dropped))
}

// The law of heat is not known to hold outside these.
const minCelsius, maxCelsius = -55, 250

// ParseCelsius reads a temperature in °C, °F or K. A bare number is in °C.
func ParseCelsius(text string) (Celsius, error) {
	plain := strings.NewReplacer("°", "", " ", "").Replace(strings.ToUpper(text))
	number := strings.TrimRight(plain, "CFK")
	degrees, err := strconv.ParseFloat(number, 64)
	switch plain[len(number):] {
	case "", "C":
	case "F":
		degrees = (degrees - 32) / 1.8
	case "K":
		degrees -= freezingKelvin
	default:
		err = strconv.ErrSyntax
	}
	if err != nil || !(degrees >= minCelsius && degrees <= maxCelsius) {
		return 0, fmt.Errorf("%q is not a temperature from %dC to %dC; write one like 80C", text, minCelsius, maxCelsius)
	}
	return Celsius(degrees), nil
}
