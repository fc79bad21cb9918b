package medium

import (
	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/ftl"
)

// decoded is what a decoder made of a slot.
type decoded struct {
	codec.Corrections
	// found is the checksum of the page that came out.
	found checksum
	// soft is set if it took a soft read.
	soft bool
}

// Read implements [ftl.Medium]. With Repair, it raises the copies that were outvoted, and calls
// a page weak if it is to be moved.
func (m *Cells) Read(slot ftl.Slot, data []byte) (ftl.Health, error) {
	s := m.site(slot)
	cells := m.readCells(s)
	var d decoded
	if early := m.ahead.read(slot, data); early != nil {
		d = early.decoded
	} else {
		d = m.decode(&m.scratch, s.Page, slot, cells, data)
	}
	m.count(s, d)
	switch {
	case d.found != s.info.checksum:
		return ftl.Unreadable, s.Err()
	case !m.Repair:
	case m.sensor != nil:
		if m.isInDanger(s, d) {
			return ftl.Weak, nil
		}
	case d.Outer > s.Tolerated:
		// Some majority may be wrong, so no copy is raised to join one.
		return ftl.Weak, nil
	case d.Outvoted > 0 && m.isUsedUp(s):
		return ftl.Weak, nil
	case d.Outvoted > 0:
		return ftl.Sound, m.repair(s, cells)
	}
	return ftl.Sound, nil
}

// count adds a decoding to the counters, and the further reads that it took to the chip's work.
func (m *Cells) count(s site, d decoded) {
	if d.found == s.info.checksum {
		m.counts.Corrected += int64(d.Outvoted + d.Outer)
	}
	if d.soft {
		m.counts.SoftReads++
		for range ExtraReadsOfSoft {
			m.readCells(s)
		}
	}
}

// isInDanger reports whether a page on a chip with voltages should move. Nearly every read has wrong
// cells there, so it takes a soft read or most of the code's strength. A young page would gain nothing.
func (m *Cells) isInDanger(s site, d decoded) bool {
	strained := !s.ReadsSoft() && 4*(d.Outer+d.Outvoted) > 3*s.Corrects()
	return (d.soft || strained) && m.Age(s.slot) > m.sensor.Table.FirstAge()
}

func (m *Cells) repair(s site, cells device.Levels) (err error) {
	raised := s.Repair(s.mended, cells)
	if raised > 0 {
		_, err = m.mend(s, raised)
	}
	return err
}

// Peek implements [Medium].
func (m *Cells) Peek(slot ftl.Slot, data []byte) (corrected int, good bool) {
	d := m.decode(&m.scratch, m.coderOf(slot).Page, slot, m.Levels(slot), data)
	return d.Outvoted + d.Outer, d.found == m.bySlot[slot].checksum
}

// decode fills data with the page in the cells that were read from a slot. Without voltages,
// it changes only the scratch memory that it is given.
func (m *Cells) decode(own *scratch, page *codec.Page, slot ftl.Slot, cells device.Levels, data []byte) decoded {
	if !m.Scramble {
		return m.decodeStored(page, slot, cells, data)
	}
	d := m.decodeStored(page, slot, cells, own.stored)
	own.keystream.Apply(data, own.stored, m.key+uint64(d.found.seed()))
	return d
}

// decodeStored leaves the page scrambled.
func (m *Cells) decodeStored(page *codec.Page, slot ftl.Slot, cells device.Levels, stored []byte) (d decoded) {
	reads := m.reads(slot)
	if reads != SoftRead {
		d = m.decodeReading(page, slot, m.senseHard(slot, cells), stored)
	}
	if reads == SoftRead || reads == HardThenSoftRead && d.found != m.bySlot[slot].checksum {
		d = m.decodeReading(page, slot, m.senseSoft(slot, cells), stored)
	}
	return d
}

func (m *Cells) decodeReading(page *codec.Page, slot ftl.Slot, r device.Reading, stored []byte) decoded {
	info := &m.bySlot[slot]
	corrections := page.DecodeReading(stored, r, m.channel(slot, page, r), int(info.writes))
	return decoded{corrections, newChecksum(info.checksum.seed(), stored), r.IsSoft()}
}
