package medium

import (
	"math/bits"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
)

// RawErrors counts what hard reads got wrong, before any correction.
type RawErrors struct {
	Cells, WrongCells int64
	// The bits are those of Gray labels, under which neighbouring levels differ in one bit.
	Bits, WrongBits int64
}

// KeepIntended makes the medium keep, in a zeroed region of the chip's size, the levels that each
// cell was meant to have. Faults that move levels leave no other trace of them. No fault may have struck yet.
func (m *Cells) KeepIntended(region []byte) (err error) {
	if m.intended, err = device.New(m.Geometry, region, nil); err != nil {
		return err
	}
	for slot, info := range m.bySlot {
		if info.writes > 0 {
			s := m.site(ftl.Slot(slot))
			m.intend(s, m.device.Peek(s.span))
		}
	}
	return nil
}

func (m *Cells) intend(s site, levels device.Levels) {
	if m.intended != nil {
		kernel.Copy(kernel.Planes(m.intended.Peek(s.span)), kernel.Planes(levels))
	}
}

// intendMended notes the cells that a mend is about to raise. The others are still meant to be as before.
func (m *Cells) intendMended(s site) {
	if m.intended == nil {
		return
	}
	meant, mended := kernel.Planes(m.intended.Peek(s.span)), kernel.Planes(s.mended)
	raised := kernel.NewRow(mended.Len)
	kernel.Less(raised, kernel.Planes(m.device.Peek(s.span)), mended)
	kernel.Select(meant, raised, mended, meant)
}

// CountRawErrors adds to a count what a hard read of a slot would get wrong. It changes nothing.
func (m *Cells) CountRawErrors(slot ftl.Slot, count *RawErrors) {
	s := m.site(slot)
	meant := m.device.Peek(s.span)
	found := m.senseHard(slot, meant).Levels
	if m.intended != nil {
		meant = m.intended.Peek(s.span)
	}
	for word := range meant.Len {
		var wrong, above uint64
		for p := meant.Count - 1; p >= 0; p-- {
			// A bit of a Gray label is the XOR of a plane and the one above it.
			differ := meant.Plane(p)[word] ^ found.Plane(p)[word]
			count.WrongBits += int64(bits.OnesCount64(differ ^ above))
			wrong, above = wrong|differ, differ
		}
		count.WrongCells += int64(bits.OnesCount64(wrong))
	}
	count.Cells += int64(s.cells)
	count.Bits += int64(s.cells * device.Planes(s.LevelsInUse))
}
