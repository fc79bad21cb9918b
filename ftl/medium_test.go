package ftl

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/stretchr/testify/require"
)

var errCut = errors.New("the power is off")

// fakeMedium keeps pages in plain memory, and panics on what a chip would refuse.
type fakeMedium struct {
	config Config
	slots  []fakeSlot
	erases []int
	rng    *rand.Rand

	// A slot takes from 1 to maxWrites writes between erases.
	maxWrites int
	// failure is the chance that a program fails.
	failure float64
	// operations counts programs and erases. The one numbered cutAt is torn.
	operations, cutAt int
	// onCut runs inside the torn operation, when the region is as a kill leaves it.
	onCut func()
}

type fakeSlot struct {
	data         []byte
	health       Health
	writes, room int
	// closed means torn, or known to be full.
	closed bool
}

func newFake(c Config, maxWrites int) *fakeMedium {
	return &fakeMedium{
		config: c, slots: make([]fakeSlot, c.slots()), erases: make([]int, c.Blocks),
		rng: rand.New(rand.NewPCG(1, 2)), maxWrites: maxWrites,
	}
}

func (m *fakeMedium) cuts() bool {
	if m.operations++; m.operations != m.cutAt {
		return false
	}
	if m.onCut != nil {
		m.onCut()
	}
	return true
}

func (m *fakeMedium) tear(s *fakeSlot) {
	*s = fakeSlot{data: make([]byte, m.config.PageBytes), health: Unreadable, writes: 1, closed: true}
}

func (m *fakeMedium) Write(slot Slot, data []byte, poisoned bool) (Outcome, error) {
	s := &m.slots[slot]
	if s.closed || len(data) != m.config.PageBytes {
		panic("a write to a slot that takes none, or of less than a page")
	}
	if s.writes == 0 {
		s.room = 1 + m.rng.IntN(m.maxWrites)
	}
	switch {
	case s.writes == s.room:
		return Stuck, nil
	case m.cuts():
		m.tear(s)
		return Failed, errCut
	case m.rng.Float64() < m.failure:
		m.tear(s)
		return Failed, nil
	}
	s.data, s.health = slices.Clone(data), Sound
	if poisoned {
		s.health = Unreadable
	}
	// Some slots know that they are full, and the others find out by trying.
	if s.writes++; s.writes == s.room && slot%2 == 0 {
		s.closed = true
		return Last, nil
	}
	return Written, nil
}

func (m *fakeMedium) Move(dst, src Slot) (Outcome, error) {
	if m.slots[dst].writes > 0 || m.slots[src].writes == 0 {
		panic("a move that is not from a written slot to an erased one")
	}
	return m.Write(dst, m.slots[src].data, m.slots[src].health == Unreadable)
}

func (m *fakeMedium) Read(slot Slot, data []byte) (Health, error) {
	if m.slots[slot].writes == 0 {
		panic("a read of an erased slot")
	}
	copy(data, m.slots[slot].data)
	return m.slots[slot].health, nil
}

func (m *fakeMedium) Erase(block Block) error {
	slots := m.slots[int(block)*m.config.SlotsPerBlock:][:m.config.SlotsPerBlock]
	if m.cuts() {
		for i := range slots {
			m.tear(&slots[i])
		}
		return errCut
	}
	clear(slots)
	m.erases[block]++
	return nil
}

func (m *fakeMedium) Erases(block Block) int { return m.erases[block] }
func (m *fakeMedium) Prefetch(Slot)          {}

// rig is an FTL over a fake medium, beside the bytes that it should hold.
type rig struct {
	*FTL
	t      require.TestingT
	fake   *fakeMedium
	region []byte
	want   []byte
}

// small returns a drive of 8-byte pages with the least spare that is allowed.
func small(blocks, slotsPerBlock int) Config {
	return Config{
		Pages: (blocks-1)*slotsPerBlock - 1, PageBytes: 8, Blocks: blocks, SlotsPerBlock: slotsPerBlock,
		Placement: Reuse, Policy: Greedy,
	}
}

func newRig(t require.TestingT, c Config, maxWrites int) *rig {
	r := &rig{t: t, fake: newFake(c, maxWrites), region: make([]byte, c.StateBytes()), want: make([]byte, c.Pages*c.PageBytes)}
	r.reopen()
	return r
}

func (r *rig) reopen() {
	var err error
	r.FTL, err = New(r.fake.config, r.fake, r.region)
	require.NoError(r.t, err)
}

// writeRange writes random bytes. It returns them all, and expects those that were taken.
func (r *rig) writeRange(offset, length int) ([]byte, error) {
	data := make([]byte, length)
	for i := range data {
		data[i] = byte(1 + r.fake.rng.IntN(255))
	}
	n, err := r.WriteAt(data, int64(offset))
	copy(r.want[offset:], data[:n])
	return data, err
}

func (r *rig) writePage(page int) error {
	_, err := r.writeRange(page*r.config.PageBytes, r.config.PageBytes)
	return err
}

func (r *rig) fill() {
	_, err := r.writeRange(0, len(r.want))
	require.NoError(r.t, err)
}

func (r *rig) setHealth(page Page, health Health) {
	slot, ok := r.Locate(page)
	require.True(r.t, ok)
	r.fake.slots[slot].health = health
}

func (r *rig) verify() {
	require.NoError(r.t, r.Check())
	got := make([]byte, len(r.want))
	_, err := r.ReadAt(got, 0)
	require.NoError(r.t, err)
	require.Equal(r.t, r.want, got)
}

// countingMedium holds no data, and gives each slot a fixed number of writes.
type countingMedium struct {
	writes        []uint8
	erases        []int
	room          uint8
	slotsPerBlock int
}

func (m *countingMedium) Write(slot Slot, _ []byte, _ bool) (Outcome, error) {
	if m.writes[slot]++; m.writes[slot] == m.room {
		return Last, nil
	}
	return Written, nil
}

func (m *countingMedium) Erase(block Block) error {
	clear(m.writes[int(block)*m.slotsPerBlock:][:m.slotsPerBlock])
	m.erases[block]++
	return nil
}

func (m *countingMedium) Move(dst, _ Slot) (Outcome, error) { return m.Write(dst, nil, false) }
func (m *countingMedium) Read(Slot, []byte) (Health, error) { return Sound, nil }
func (m *countingMedium) Erases(block Block) int            { return m.erases[block] }
func (m *countingMedium) Prefetch(Slot)                     {}

// counter is a full drive over a counting medium.
type counter struct {
	*FTL
	t      require.TestingT
	erases []int
	rng    *rand.PCG
	page   []byte
}

// withSpare returns a drive with about the given spare, reserve included.
func withSpare(blocks, slotsPerBlock int, spare float64) Config {
	c := small(blocks, slotsPerBlock)
	c.Pages, c.PageBytes = int(float64(blocks*slotsPerBlock)/(1+spare)), 4096
	return c
}

// newCounter writes the first live pages once.
func newCounter(t require.TestingT, c Config, room uint8, live int) *counter {
	m := &countingMedium{writes: make([]uint8, c.slots()), erases: make([]int, c.Blocks), room: room, slotsPerBlock: c.SlotsPerBlock}
	f, err := New(c, m, nil)
	require.NoError(t, err)
	d := &counter{FTL: f, t: t, erases: m.erases, rng: rand.NewPCG(3, 4), page: make([]byte, c.PageBytes)}
	for page := range live {
		d.writePage(page)
	}
	return d
}

func (d *counter) writePage(page int) {
	if _, err := d.WriteAt(d.page, int64(page)*int64(len(d.page))); err != nil {
		require.NoError(d.t, err)
	}
}

// below draws a number from 0 to n-1.
func (d *counter) below(n int) int { return int(d.rng.Uint64() >> 32 * uint64(n) >> 32) }

// measure warms up with some writes, and counts as many again.
func (d *counter) measure(writes int, next func() int) Counts {
	var start Counts
	for range 2 {
		start = d.Counts()
		for range writes {
			d.writePage(next())
		}
	}
	return d.Counts().Since(start)
}

func (d *counter) uniform() int { return d.below(d.config.Pages) }
