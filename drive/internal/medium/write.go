package medium

import (
	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
)

// maxEncodings is how often a verified write is encoded before its slot is given up.
const maxEncodings = 3

// Write implements [ftl.Medium].
func (m *Cells) Write(slot ftl.Slot, data []byte, poisoned bool) (ftl.Outcome, error) {
	if m.Scramble {
		*m.seeds++
	}
	early := m.ahead.write(slot, data)
	if early != nil {
		return m.store(slot, early.stored, early.sum, poisoned, early)
	}
	stored, sum := m.scramble(&m.scratch, m.stored, data, m.seedAfter(0))
	return m.store(slot, stored, sum, poisoned, nil)
}

// seedAfter returns the seed of the write that comes so many after the one at hand.
func (m *Cells) seedAfter(writes int) uint32 {
	if !m.Scramble {
		return 0
	}
	return uint32(*m.seeds) + uint32(writes)
}

// scramble returns data as the cells are to hold it, which may be in the buffer.
func (m *Cells) scramble(own *scratch, buffer, data []byte, seed uint32) (stored []byte, _ checksum) {
	if m.Scramble {
		own.keystream.Apply(buffer, data, m.key+uint64(seed))
		data = buffer
	}
	return data, newChecksum(seed, data)
}

// Move implements [ftl.Medium]. The page stays scrambled as it is, and its errors are corrected.
func (m *Cells) Move(dst, src ftl.Slot) (ftl.Outcome, error) {
	from := m.site(src)
	cells := m.readCells(from)
	if m.movesAsItIs(dst, src) {
		// The work that was done ahead stays good, since none of it is for dst.
		to := m.site(dst)
		*to.info = *from.info
		m.intend(to, cells)
		return from.firstOutcome, m.programCells(to, cells)
	}
	var d decoded
	stored, early := m.stored, m.ahead.move(dst, src)
	if early != nil {
		stored, d = early.stored, early.source
	} else {
		d = m.decodeStored(from.Page, src, cells, stored)
	}
	m.count(from, d)
	// A code that has broken down must not turn a sound page into a lost one.
	if err := from.Err(); err != nil {
		return ftl.Failed, err
	}
	return m.store(dst, stored, d.found, d.found != from.info.checksum, early)
}

// movesAsItIs reports whether decoding src and encoding it on the erased dst would give the
// same cells.
func (m *Cells) movesAsItIs(dst, src ftl.Slot) bool {
	code := m.coderOf(src)
	return m.bySlot[src].writes == 1 && code.firstOutcome != ftl.Stuck && code == m.coderOf(dst) && m.faultless()
}

// faultless reports whether every cell reads as it was programmed, and the next will.
func (m *Cells) faultless() bool {
	return m.Pristine && m.sensor == nil && m.chip.Counts() == errmodel.Counts{} && m.chip.Rates().WriteError == 0
}

// store encodes a scrambled page that matches the checksum, programs it and stores the checksum.
// Early, unless it is nil, has the page encoded over the slot's cells already.
func (m *Cells) store(slot ftl.Slot, stored []byte, sum checksum, poisoned bool, early *encoding) (ftl.Outcome, error) {
	s := m.site(slot)
	if m.isUsedUp(s) {
		return ftl.Stuck, nil
	}
	known, stray := m.knownLevels(s)
	for encodings := range maxEncodings {
		var encoded codec.Outcome
		if early != nil && encodings == 0 && !stray {
			encoded, s.target = early.outcome, &early.target
		} else {
			encoded = s.Encode(*s.target, known, stored, int(s.info.writes))
		}
		if encoded == codec.Stuck && encodings == 0 {
			return ftl.Stuck, s.Err()
		}
		if encoded == codec.Stuck {
			break
		}
		if encodings > 0 {
			m.counts.Reprograms++
		} else if m.watcher != nil && s.info.writes > 0 {
			m.watcher(slot, known)
		}
		// Counted before the cells change, so that a torn slot is never taken for an erased one.
		s.info.writes++
		if s.info.writes == 1 {
			s.firstOutcome = m.outcomeOf(s, encoded)
		}
		good, err := m.program(s, sum, stray)
		if err != nil {
			return ftl.Failed, err
		}
		outcome := m.outcomeOf(s, encoded)
		if good {
			if poisoned {
				sum = sum.poisoned()
				m.counts.Poisoned++
			}
			s.info.checksum = sum
			return outcome, nil
		}
		if outcome == ftl.Last {
			break
		}
		known, stray = m.device.Peek(s.span), false // verifying has read them
	}
	return ftl.Failed, s.Err()
}

// knownLevels returns a slot's cells as the controller knows them. It reads a used slot, and
// takes an erased one to be all 0. Stray is set if disturb has made that untrue.
func (m *Cells) knownLevels(s site) (known device.Levels, stray bool) {
	if s.info.writes > 0 {
		return m.readCells(s), false
	}
	cells := m.device.Peek(s.span)
	if m.Pristine && !m.chip.HasDisturbed() || kernel.Blank(kernel.Planes(cells)) {
		return cells, false
	}
	clear(s.mended.Words)
	return s.mended, true
}

// isUsedUp reports whether a slot has had all the programs that the chip allows.
func (m *Cells) isUsedUp(s site) bool {
	return s.MaxPrograms > 0 && int64(s.info.writes)+int64(s.info.mends) >= int64(s.MaxPrograms)
}

func (m *Cells) outcomeOf(s site, encoded codec.Outcome) ftl.Outcome {
	if encoded == codec.Last || m.isUsedUp(s) {
		return ftl.Last
	}
	return ftl.Written
}
