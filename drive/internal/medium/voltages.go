package medium

import (
	"bytes"
	"fmt"
	"math"
	"unsafe"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
)

// Voltages makes cells read through their threshold voltages. It keeps nothing for a cell.
type Voltages struct {
	Table *voltage.Table
	// Fixed keeps the thresholds of the youngest age.
	Fixed bool
	// Wear returns the cycles that a block has been through.
	Wear func(ftl.Block) voltage.Cycles
	// Reads says how a page of a code and an age is read.
	Reads func(ftl.Rung, voltage.Days) Reads
}

// Reads is the reads that the controller makes of a page, until one passes its checksum.
type Reads uint8

// The ways to read a page.
const (
	HardRead Reads = iota
	HardThenSoftRead
	SoftRead
)

// ExtraReadsOfSoft is what a soft read adds to a hard one: a read on each side of the thresholds.
const ExtraReadsOfSoft = 2

// sensor is Voltages with its state.
type sensor struct {
	Voltages
	// clock is all the time that has passed, and programmed what it showed at each slot's last program.
	clock      *voltage.Days
	programmed []voltage.Days
	// A hard read fills levels, and a soft one low and high too. Each has room for the longest slot.
	levels    device.Levels
	low, high []uint64
}

// AgeBytes is the size of the region that [Cells.UseVoltages] needs for so many slots.
func AgeBytes(slots int64) int64 { return 8 * (1 + slots) }

// UseVoltages keeps the ages of the slots in a region of [AgeBytes]. All zeros goes with an erased chip.
func (m *Cells) UseVoltages(v Voltages, region []byte) error {
	times := unsafe.Slice((*voltage.Days)(unsafe.Pointer(&region[0])), len(region)/8)
	for _, t := range times {
		if !(t >= 0 && t <= times[0]) || math.IsInf(float64(t), 1) {
			return fmt.Errorf("it is damaged: a slot was programmed on day %g, and the clock stands at day %g", t, times[0])
		}
	}
	words := m.longestSlot() / device.WordCells
	m.sensor = &sensor{
		Voltages: v, clock: &times[0], programmed: times[1:],
		levels: device.NewLevels(m.longestSlot(), m.Shape.Levels), low: kernel.NewRow(words), high: kernel.NewRow(words),
	}
	return nil
}

// Age returns the time since a slot's last program, on a chip with voltages.
func (m *Cells) Age(slot ftl.Slot) voltage.Days { return *m.sensor.clock - m.sensor.programmed[slot] }

// Conditions returns how a slot's cells read now, on a chip with voltages.
func (m *Cells) Conditions(slot ftl.Slot) *voltage.Conditions {
	return m.sensor.Table.At(voltage.State{
		Age: m.Age(slot), Wear: m.sensor.Wear(ftl.Block(slot / m.slotsPerBlock)),
		Levels: m.coderOf(slot).LevelsInUse, Fixed: m.sensor.Fixed,
	})
}

// CellVoltages returns the voltage of each cell of a slot, on a chip with voltages.
func (m *Cells) CellVoltages(slot ftl.Slot) []float64 {
	return m.Conditions(slot).Voltages(m.drawKey(slot), m.Levels(slot))
}

// drawKey differs for each page that a slot takes, since a program draws every cell anew.
func (m *Cells) drawKey(slot ftl.Slot) voltage.Key {
	erases := m.Erases(ftl.Block(slot / m.slotsPerBlock))
	return voltage.Key{Seed: m.Seed, Slot: int64(slot), Erases: int64(erases), Programs: int64(m.bySlot[slot].writes)}
}

// reads says how a slot is read now.
func (m *Cells) reads(slot ftl.Slot) Reads {
	if m.sensor == nil {
		return HardRead
	}
	return m.sensor.Reads(m.rungAt(slot), m.Age(slot))
}

// senseHard returns what a hard read makes of a slot's cells, until the next read.
func (m *Cells) senseHard(slot ftl.Slot, cells device.Levels) device.Reading {
	if m.sensor == nil {
		return device.Reading{Levels: cells}
	}
	r := device.Reading{Levels: device.Levels(kernel.Planes(m.sensor.levels).Part(0, cells.Len))}
	m.Conditions(slot).ReadHard(m.drawKey(slot), cells, r.Levels)
	return r
}

// senseSoft is senseHard for a soft read, which only a chip with voltages has.
func (m *Cells) senseSoft(slot ftl.Slot, cells device.Levels) device.Reading {
	s := m.sensor
	r := device.Reading{Levels: device.Levels(kernel.Planes(s.levels).Part(0, cells.Len)), Low: s.low[:cells.Len], High: s.high[:cells.Len]}
	m.Conditions(slot).ReadSoft(m.drawKey(slot), cells, r)
	return r
}

// channel tells a reader how a slot's cells read. Only a code of the user's asks, so others are spared the work.
func (m *Cells) channel(slot ftl.Slot, page *codec.Page, r device.Reading) device.Channel {
	switch {
	case m.sensor == nil || !page.Slow() || !page.ReadsSoft():
		return nil
	case r.IsSoft():
		return m.Conditions(slot).SoftChannel()
	}
	return m.Conditions(slot).HardChannel()
}

// LosesFreshPages reports whether a code fails to read back any of a few pages, under the given conditions.
func LosesFreshPages(code Code, levels, pageBytes int, c *voltage.Conditions) (lost bool) {
	s := newSampler(code.Page, sampling{levels: levels, pageBytes: pageBytes, maxPrograms: 1})
	read := make([]byte, pageBytes)
	s.visit = func(int, int) {
		c.ReadHard(voltage.Key{Seed: s.key}, s.next, s.next)
		code.Decode(read, s.next, 1)
		lost = !bytes.Equal(read, s.data)
	}
	for pages := 0; pages < 16 && !lost; pages++ {
		s.life(nil)
	}
	return lost
}
