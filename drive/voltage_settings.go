package drive

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

const (
	off = "off"

	zeroCelsius Kelvin = 273.15

	defaultRatedFor  = 365 * human.Day
	defaultRatedUBER = 1e-15
)

var voltageSettings = []entry{
	{
		Name: "voltages", Subject: setting.Faults, Traits: setting.Later | setting.IdleFault,
		Usage: "threshold voltages that cells are read through: tlc for a measured chip, a CSV file, or off",
		Bind:  voltageSource,
	},
	{
		Name: "thresholds", Subject: setting.Faults, Traits: setting.Later,
		Usage: "read thresholds under --voltages: tracked, to fit a page's age, or fixed",
		Bind:  func(c *Config) value { return setting.Either(&c.FixedThresholds, "tracked", "fixed") },
	},
	{
		Name: "temperature", Subject: setting.Faults, Traits: setting.Later | setting.Volatile,
		Usage: "at which time passes under --voltages",
		Bind: func(c *Config) value {
			return setting.ZeroIs("25C", &c.Temperature, setting.Of(&c.Temperature, formatTemperature, parseTemperature))
		},
	},
	{
		Name: "rated-for", Subject: setting.Faults, Traits: setting.Later,
		Usage: "how long +ecc must keep a page, at that temperature",
		Bind: func(c *Config) value {
			return setting.ZeroIs(human.FormatTime(defaultRatedFor), &c.RatedFor, setting.Of(&c.RatedFor, human.FormatTime, parseRatedFor))
		},
	},
	{
		Name: "rated-uber", Subject: setting.Faults, Traits: setting.Later,
		Usage: "uncorrectable bit error rate that +ecc allows by then: the chance to lose a page, over its bits",
		Bind: func(c *Config) value {
			return setting.ZeroIs(human.FormatNumber(defaultRatedUBER), &c.RatedUBER, setting.Number(&c.RatedUBER, 1e-24, 1e-3, "write one like 1e-15"))
		},
	},
}

// voltageSource reads a file when its name is set. The text then travels with the config, so
// that an image never needs the file again.
func voltageSource(c *Config) value {
	format := func(name string) string { return cmp.Or(name, off) }
	return setting.Of(&c.Voltages, format, func(name string) (string, error) {
		switch {
		case strings.EqualFold(name, off):
			c.VoltageTable = ""
			return "", nil
		case strings.EqualFold(name, voltage.TLCName):
			name = voltage.TLCName
		}
		if name == c.Voltages && c.VoltageTable != "" {
			return name, nil
		}
		t, err := voltage.Load(name)
		if err == nil {
			c.VoltageTable = t.String()
		}
		return name, err
	})
}

// voltageTable returns nil if cells read as their levels.
func (c Config) voltageTable() (*voltage.Table, error) {
	if err := c.Set("voltages", c.Get("voltages")); err != nil || c.Voltages == "" {
		return nil, err
	}
	t, err := voltage.Shared(c.VoltageTable)
	if err != nil {
		return nil, fmt.Errorf("--voltages %s: %w", c.Voltages, err)
	}
	return t, nil
}

// celsius rounds off what the conversion from kelvins adds.
func (k Kelvin) celsius() voltage.Celsius {
	if k == 0 {
		return voltage.RoomTemperature
	}
	return voltage.Celsius(math.Round(float64(k-zeroCelsius)*1e6) / 1e6)
}

func formatTemperature(k Kelvin) string {
	return strconv.FormatFloat(float64(k.celsius()), 'f', -1, 64) + "C"
}

func parseTemperature(text string) (Kelvin, error) {
	degrees, err := voltage.ParseCelsius(text)
	return zeroCelsius + Kelvin(degrees), err
}

func parseRatedFor(text string) (time.Duration, error) {
	span, err := human.ParseTime(text)
	if err == nil && span == 0 {
		err = errors.New("a rating is for a time above 0, such as 90d")
	}
	return span, err
}

// checkVoltages refuses the settings above where they have no meaning.
func (p *plan) checkVoltages() (err error) {
	c := p.config
	if p.voltages, err = c.voltageTable(); err != nil {
		return err
	}
	switch {
	case p.voltages == nil && c.FixedThresholds:
		return errors.New("--thresholds has no meaning without --voltages; add --voltages tlc")
	case p.voltages == nil && c.Temperature != 0:
		return errors.New("--temperature has no meaning without --voltages, and does not change --leak; add --voltages tlc")
	case p.voltages != nil && p.voltages.Levels() < c.Levels:
		return fmt.Errorf("--voltages %s has %d levels, and --levels is %d; use --levels %[2]d", c.Voltages, p.voltages.Levels(), c.Levels)
	case !c.IsRated() && (c.RatedFor != 0 || c.RatedUBER != 0):
		return fmt.Errorf("--rated-for and --rated-uber are for a codec with +ecc, and %s has none", c.Codec)
	}
	return nil
}
