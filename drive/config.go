package drive

import (
	"strings"
	"time"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/setting"
)

// Fidelity says how much of the chip is simulated.
type Fidelity string

const (
	// Cells keeps the level of every cell, and decodes them on every read.
	Cells Fidelity = "cells"
	// Pages holds no cells and no data, and reads give zeros. Each slot's
	// lifetime is drawn from samples of the codec on random data.
	Pages Fidelity = "pages"
)

// DatasheetPrograms, as a [Config]'s MaxPrograms, allows a slot 4 programs on two levels and 1 on more.
const DatasheetPrograms = ladder.DatasheetPrograms

// Kelvin is a temperature.
type Kelvin float64

// Config describes a drive. Start from [DefaultConfig]. [Settings] explains the
// fields, and [Config.Set] reads them from text.
type Config struct {
	// Codec is a name for [codec.New], which may refer to one of Definitions,
	// or that of an adaptive drive.
	Codec       string
	Definitions []codec.Definition
	Levels      int

	// Size is the exported size in bytes. It is rounded up to whole pages.
	Size int64
	// Chip is the chip's raw size in bytes. If it is 0, the chip is the
	// smallest that has (1 + Spare) slots for each page.
	Chip       int64
	Spare      float64
	PageSize   int
	BlockCells int

	Placement ftl.Placement
	GC        ftl.Policy
	Scramble  bool

	// Each cost that is 0 takes the default for the levels that the codec uses.
	Endurance                        int
	ReadTime, ProgramTime, EraseTime time.Duration

	Leak, WriteError, Overshoot, WearFactor float64
	VerifyWrites, Repair                    bool
	// PassUnreadable makes a read give a page's damaged bytes, and no error.
	PassUnreadable bool

	// These make the chip more like real NAND. MaxPrograms is 0 for no limit, and BadBlocks,
	// EnduranceSpread and Worn are shares.
	Disturb, ReadDisturb             float64
	MaxPrograms                      int
	WearByCharge                     bool
	BadBlocks, EnduranceSpread, Worn float64

	// Voltages is "tlc", the name of a CSV file, or empty for cells that read as their levels.
	// VoltageTable is that file's text. If it is empty, the file is read.
	Voltages, VoltageTable string
	// FixedThresholds keeps the read thresholds of the youngest age, where they would else track a page's.
	FixedThresholds bool
	// Temperature is that at which time passes on a chip with voltages, or 0 for 25 °C.
	Temperature Kelvin
	// A codec with +ecc is fitted to keep a page for RatedFor, and then lose it with a chance of at
	// most RatedUBER times its bits. Where they are 0, they are a year and 1e-15.
	RatedFor  time.Duration
	RatedUBER float64

	// WriteCache is the size in bytes of a volatile write cache, or 0 for none.
	WriteCache int64

	// Channels is the number of buses, and Dies that of dies on each; 0 means 1. Bus is a
	// channel's bytes a second, or 0 for no limit. QueueDepth is the requests in flight.
	Channels, Dies int
	Bus            int64
	QueueDepth     int
	// IdleGC collects while no request waits, which needs requests with times of their own.
	IdleGC bool
	// Timed gives the result its Timing. Any of the five above that is not 0 does so too.
	Timed bool
	// Preempt is what the host's reads may pass or interrupt on a drive that is timed.
	Preempt Preemption

	Seed     uint64
	Fidelity Fidelity
}

// DefaultConfig returns a 64 MiB drive with 8 levels, the Rivest-Shamir code
// and no faults.
func DefaultConfig() Config {
	return Config{
		Codec: "rivest-shamir:b", Levels: 8,
		Size: 64 << 20, Spare: 0.25, PageSize: 4 << 10, BlockCells: 4 << 20,
		Placement: ftl.Reuse, GC: ftl.Greedy, Scramble: true,
		Overshoot: 0.5, WearFactor: 1, VerifyWrites: true, Repair: true,
		Seed: 1, Fidelity: Cells,
	}
}

// Setting describes one field of a [Config] under the name that it has as a
// flag, in a TOML file, in an image and in a result.
type Setting struct{ Name, Default, Usage string }

// Settings lists every setting, with the default that [DefaultConfig] gives it.
func Settings() []Setting {
	var all []Setting
	for _, e := range table.Entries {
		all = append(all, Setting{Name: e.Name, Default: table.Default(e.Name), Usage: usage(e)})
	}
	return all
}

// Set changes the named setting to a value as a user types it, or changes
// nothing and says why. Whether the settings fit together is for [Config.Plan].
func (c *Config) Set(name, value string) error { return table.Set(c, name, value) }

// Get returns the named setting as text that Set reads back exactly, or "" if
// there is no such setting.
func (c Config) Get(name string) string { return table.Get(&c, name) }

// Texts returns the settings as an image or a result keeps them: those that came after
// version 1 of the image format are left out while they have their default.
func (c Config) Texts() map[string]string { return table.Stored(&c) }

// Model returns the drive without cells that goes through the same states as c until
// time passes. There is none if content or faults bear on what a request does, or if the
// placement is a registered one, whose state another drive cannot take over.
func (c Config) Model() (model Config, exists bool) {
	if c.hasOwnPlacement() || len(table.InUse(&c, setting.BusyFault|setting.NeedsCells)) > 0 {
		return c, false
	}
	c.Fidelity = Pages
	// The slots of +ecc depend on the faults that it is fitted to.
	if !c.IsRated() {
		_ = table.Copy(&c, new(DefaultConfig()), setting.IdleFault) // a default is always valid
		c.FixedThresholds, c.Temperature = false, 0
	}
	return c, true
}

func (c Config) hasOwnPlacement() bool { return c.Placement != ftl.Reuse && c.Placement != ftl.InPlace }

// Faults names the fault rates that are above 0: those that strike as time passes, and
// those that strike during requests.
func (c Config) Faults() (idle, busy []string) {
	return table.InUse(&c, setting.IdleFault), table.InUse(&c, setting.BusyFault)
}

// FaultsGrow reports whether a worn block has more faults than a new one.
func (c Config) FaultsGrow() bool {
	if t, _ := c.voltageTable(); t != nil {
		if least, greatest := t.Cycles(); least < greatest {
			return true
		}
	}
	return c.WearFactor > 1 && c.movesLevels()
}

// movesLevels reports whether some fault changes the levels of cells, as all but voltages do.
func (c Config) movesLevels() bool { return c.Leak+c.WriteError+c.Disturb+c.ReadDisturb > 0 }

// IsRated reports whether the codec has +ecc, and so is fitted to the faults and the rating.
func (c Config) IsRated() bool {
	return strings.HasSuffix(strings.ToLower(strings.ReplaceAll(c.Codec, " ", "")), "+ecc")
}
