package drive

import (
	"time"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/ftl"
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

// Config describes a drive. Start from [DefaultConfig]. [Settings] explains the
// fields, and [Config.Set] reads them from text.
type Config struct {
	// Codec is a name for [codec.New], which may refer to one of Definitions.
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
