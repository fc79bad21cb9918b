package medium

import (
	"iter"
	"time"

	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
)

// Pass implements [Medium]. It lets no charge leak, which the caller does block by block.
func (m *Cells) Pass(span time.Duration, age voltage.Days) error {
	err := m.chip.Advance(span)
	if err == nil && m.sensor != nil {
		*m.sensor.clock += age
	}
	return err
}

// Waited implements [Medium].
func (m *Cells) Waited() time.Duration { return m.chip.Age() }

// Oldest implements [Medium].
func (m *Cells) Oldest(slots iter.Seq[ftl.Slot]) (age voltage.Days) {
	if m.sensor == nil || m.Waited() == 0 {
		return 0
	}
	for slot := range slots {
		age = max(age, m.Age(slot))
	}
	return age
}

// Pass implements [Medium].
func (m *Counting) Pass(span time.Duration, age voltage.Days) error {
	err := human.CheckWait(m.waited, span)
	if err == nil {
		m.waited, m.aged = m.waited+span, m.aged+age
	}
	return err
}

// Waited implements [Medium].
func (m *Counting) Waited() time.Duration { return m.waited }

// Oldest implements [Medium].
func (m *Counting) Oldest(iter.Seq[ftl.Slot]) voltage.Days { return m.aged }
