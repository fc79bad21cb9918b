package medium

import (
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/result"
)

// Counts are a chip's faults and the controller's answers to them, as running totals.
type Counts struct {
	errmodel.Counts
	// Corrected counts the errors in reads that then passed their checksum.
	Corrected int64
	// Repairs counts the wrong cells that were raised to read right again.
	Repairs int64
	// Reprograms counts the pages encoded once more over a program that missed.
	Reprograms int64
	// SoftReads counts the reads that sensed the cells again around each threshold.
	SoftReads int64
	// Poisoned counts the pages that were stored as unreadable.
	Poisoned int64
}

// Counts implements [Medium].
func (m *Cells) Counts() Counts {
	counts := m.counts
	counts.Counts = m.chip.Counts()
	return counts
}

// Counts implements [Medium].
func (m *Counting) Counts() Counts { return Counts{SoftReads: m.softReads} }

// FaultsSince returns what was counted after an earlier reading.
func (c Counts) FaultsSince(start Counts) result.Faults {
	return result.Faults{
		Leaks: c.Leaks - start.Leaks, WriteErrors: c.WriteErrors - start.WriteErrors, PowerCuts: c.PowerCuts - start.PowerCuts,
		Disturbs: c.Disturbs - start.Disturbs, ReadDisturbs: c.ReadDisturbs - start.ReadDisturbs,
		Corrected: c.Corrected - start.Corrected, Repairs: c.Repairs - start.Repairs,
		SoftReads: c.SoftReads - start.SoftReads, UnreadableCopies: c.Poisoned - start.Poisoned,
	}
}
