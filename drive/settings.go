package drive

import (
	"math"
	"slices"

	"github.com/womfs/womfs/drive/internal/layout"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

// The limits of the settings, all far above real use.
const (
	sector        = 512
	maxBlockCells = 1 << 32
	maxSpare      = 1000
	maxWearFactor = 1e12
)

type (
	entry = setting.Entry[Config]
	value = setting.Value
)

// usage adds the names that a program may have registered since the table was made.
func usage(e entry) string {
	switch e.Name {
	case "placement":
		return e.Usage + ": " + human.Or(setting.Names(ftl.Placements()))
	case "gc":
		return e.Usage + ": " + human.Or(setting.Names(ftl.Policies()))
	}
	return e.Usage
}

var table = setting.NewTable(DefaultConfig(), slices.Concat([]entry{
	{
		Name: "codec", Subject: setting.Drive,
		Usage: "how bytes become cell levels: [OUTER+]CODE[:STRATEGY][@LEVELS][+repM][+bchT or +ecc], or adaptive",
		Bind:  func(c *Config) value { return codecName(&c.Codec) },
	},
	{
		Name: "levels", Subject: setting.Drive,
		Usage: "levels in a cell: 2 to 64, or slc, mlc, tlc, qlc",
		Bind:  func(c *Config) value { return levels(&c.Levels) },
	},
	{
		Name: "size", Subject: setting.Drive,
		Usage: "exported size, rounded up to whole pages",
		Bind:  func(c *Config) value { return setting.Size(&c.Size, sector, 1<<60, 1) },
	},
	{
		Name: "spare", Subject: setting.Drive,
		Usage: "over-provisioning: slots beyond those that the exported size needs",
		Bind:  func(c *Config) value { return setting.Share(&c.Spare, maxSpare) },
	},
	{
		Name: "chip", Subject: setting.Drive,
		Usage: "raw (uncoded) size of the chip, in place of --spare",
		Bind:  func(c *Config) value { return setting.ZeroIs(auto, &c.Chip, setting.Size(&c.Chip, sector, 1<<60, 1)) },
	},
	{
		Name: "page-size", Subject: setting.Drive,
		Usage: "size of a logical page: a multiple of 512, up to 1MiB",
		Bind:  func(c *Config) value { return setting.Size(&c.PageSize, sector, layout.MaxPageSize, sector) },
	},
	{
		Name: "block-cells", Subject: setting.Drive,
		Usage: "cells in an erase block",
		Bind:  func(c *Config) value { return cellCount(&c.BlockCells) },
	},
	{
		Name: "placement", Subject: setting.Controller,
		Usage: "where a page is written",
		Bind:  func(c *Config) value { return setting.Choice(&c.Placement, ftl.Placements()...) },
	},
	{
		Name: "gc", Subject: setting.Controller,
		Usage: "which block collection erases",
		Bind:  func(c *Config) value { return setting.Choice(&c.GC, ftl.Policies()...) },
	},
	{
		Name: "scramble", Subject: setting.Controller, Traits: setting.NeedsCells,
		Usage: "XOR each write with a fresh keystream, as controllers do: on or off",
		Bind:  func(c *Config) value { return setting.OnOff(&c.Scramble) },
	},
	{
		Name: "endurance", Subject: setting.Drive,
		Usage: "erases after which a block is retired; auto follows the levels in use",
		Bind: func(c *Config) value {
			return setting.ZeroIs(auto, &c.Endurance, setting.Whole(&c.Endurance, 1, math.MaxInt32))
		},
	},
	{
		Name: "worn", Subject: setting.Drive, Traits: setting.Later,
		Usage: "share of its endurance that each block has used at the start",
		Bind:  func(c *Config) value { return setting.Share(&c.Worn, 1) },
	},
	{
		Name: "write-cache", Subject: setting.Controller, Traits: setting.Later | setting.Volatile,
		Usage: "size of a volatile cache that holds writes until a flush, or until it is full",
		Bind:  func(c *Config) value { return setting.Size(&c.WriteCache, 0, 1<<40, 1) },
	},
	{
		Name: "read-time", Subject: setting.Time,
		Usage: "time to read 4 KiB of raw cells",
		Bind:  func(c *Config) value { return setting.ZeroIs(auto, &c.ReadTime, setting.Span(&c.ReadTime)) },
	},
	{
		Name: "program-time", Subject: setting.Time,
		Usage: "time to program 4 KiB of raw cells",
		Bind:  func(c *Config) value { return setting.ZeroIs(auto, &c.ProgramTime, setting.Span(&c.ProgramTime)) },
	},
	{
		Name: "erase-time", Subject: setting.Time,
		Usage: "time to erase a block",
		Bind:  func(c *Config) value { return setting.ZeroIs(auto, &c.EraseTime, setting.Span(&c.EraseTime)) },
	},
	{
		Name: "leak", Subject: setting.Faults, Traits: setting.IdleFault,
		Usage: "chance that a charged cell drops a level in a simulated day",
		Bind:  func(c *Config) value { return setting.Chance(&c.Leak) },
	},
	{
		Name: "write-error", Subject: setting.Faults, Traits: setting.BusyFault,
		Usage: "chance that a raised cell lands one level off",
		Bind:  func(c *Config) value { return setting.Chance(&c.WriteError) },
	},
	{
		Name: "overshoot", Subject: setting.Faults,
		Usage: "share of write errors that go up",
		Bind:  func(c *Config) value { return setting.Share(&c.Overshoot, 1) },
	},
	{
		Name: "wear-factor", Subject: setting.Faults,
		Usage: "how many times the fault rates have grown at full wear",
		Bind: func(c *Config) value {
			return setting.Number(&c.WearFactor, 1, maxWearFactor, "1 keeps the rates as they are")
		},
	},
	{
		Name: "verify-writes", Subject: setting.Faults,
		Usage: "read back and mend each program: on or off",
		Bind:  func(c *Config) value { return setting.OnOff(&c.VerifyWrites) },
	},
	{
		Name: "repair", Subject: setting.Faults,
		Usage: "mend what a read had to correct: on or off",
		Bind:  func(c *Config) value { return setting.OnOff(&c.Repair) },
	},
	{
		Name: "unreadable", Subject: setting.Faults,
		Usage: "what reading a lost page gives: eio, or pass for its damaged bytes",
		Bind:  func(c *Config) value { return setting.Either(&c.PassUnreadable, "eio", "pass") },
	},
	{
		Name: "disturb", Subject: setting.RealNAND, Traits: setting.Later | setting.BusyFault,
		Usage: "for each level that a cell is raised, the chance that the same cell of each neighbouring slot gains one",
		Bind:  func(c *Config) value { return setting.Chance(&c.Disturb) },
	},
	{
		Name: "read-disturb", Subject: setting.RealNAND, Traits: setting.Later | setting.BusyFault,
		Usage: "for each read of a slot, the chance that each cell of its neighbours gains a level",
		Bind:  func(c *Config) value { return setting.Chance(&c.ReadDisturb) },
	},
	{
		Name: "max-programs", Subject: setting.RealNAND, Traits: setting.Later,
		Usage: "programs that a slot takes between erases, or datasheet for 4 on two levels and 1 on more",
		Bind: func(c *Config) value {
			return setting.ZeroIs("unlimited", &c.MaxPrograms, programLimit(&c.MaxPrograms))
		},
	},
	{
		Name: "wear", Subject: setting.RealNAND, Traits: setting.Later,
		Usage: "what wears a block: erases, each alike, or charge, by its mean level at each erase",
		Bind:  func(c *Config) value { return setting.Either(&c.WearByCharge, "erases", "charge") },
	},
	{
		Name: "bad-blocks", Subject: setting.RealNAND, Traits: setting.Later,
		Usage: "share of the blocks that are dead from the factory",
		Bind:  func(c *Config) value { return setting.Share(&c.BadBlocks, 1) },
	},
	{
		Name: "endurance-spread", Subject: setting.RealNAND, Traits: setting.Later,
		Usage: "standard deviation of a block's endurance, as a share of it",
		Bind:  func(c *Config) value { return setting.Share(&c.EnduranceSpread, 1) },
	},
	{
		Name: "seed", Subject: setting.Drive,
		Usage: "seed of scrambling, faults and all other random choices",
		Bind:  func(c *Config) value { return setting.Whole(&c.Seed, 0, math.MaxUint64) },
	},
	{
		Name: "fidelity", Subject: setting.Comparison,
		Usage: "cells, or pages to store no data and draw slot lifetimes from samples",
		Bind:  func(c *Config) value { return setting.Choice(&c.Fidelity, Cells, Pages) },
	},
}, voltageSettings, timingSettings))
