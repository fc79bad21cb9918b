package ftl

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestUnreadableUntilWhollyReplaced(t *testing.T) {
	for name, heal := range map[string]func(*rig) error{
		"write": func(r *rig) error { return r.writePage(1) },
		"trim":  func(r *rig) error { clear(r.want[8:16]); return r.Trim(8, 8) },
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, small(4, 4), 1)
			r.fill()
			unreadable := func() {
				n, err := r.ReadAt(make([]byte, 20), 2)
				require.ErrorIs(t, err, ErrUnreadable)
				require.Equal(t, 6, n)
			}
			r.setHealth(1, Unreadable)
			unreadable()

			first, _ := r.Locate(1)
			for slot := first; slot == first; slot, _ = r.Locate(1) {
				require.NoError(t, r.writePage(0))
			}
			unreadable()
			_, err := r.writeRange(9, 7)
			require.NoError(t, err)
			unreadable()
			require.NoError(t, r.Trim(8, 7))
			unreadable()
			assert.EqualValues(t, 4, r.Counts().UnreadableReads)

			require.NoError(t, heal(r))
			r.verify()
		})
	}
}

func TestDamagedBytesCanBePassedOn(t *testing.T) {
	c := small(4, 4)
	c.PassUnreadable = true
	r := newRig(t, c, 1)
	r.fill()
	r.setHealth(1, Unreadable)
	r.verify()
	assert.EqualValues(t, 1, r.Counts().UnreadableReads)
}

func TestWeakPagesMove(t *testing.T) {
	for _, placement := range Placements() {
		c := small(6, 4)
		c.Placement, c.Pages = placement, 8
		r := newRig(t, c, 9)
		r.fill()
		before := r.Counts()
		first, _ := r.Locate(2)
		r.setHealth(2, Weak)
		r.verify()
		moved, _ := r.Locate(2)
		assert.NotEqual(t, first, moved)
		assert.Equal(t, Counts{Programs: 1, Refreshes: 1}, r.Counts().Since(before))

		r.setHealth(2, Weak)
		r.fake.failure = 1
		r.verify() // it cannot move, and is still read
		r.fake.cutAt = r.fake.operations + 1
		require.ErrorIs(t, r.Scrub(), errCut)
	}
}

func TestScrubVisitsEveryLivePage(t *testing.T) {
	r := newRig(t, small(4, 4), 2)
	r.fill()
	require.NoError(t, r.Trim(8, 8))
	r.setHealth(0, Unreadable)
	r.setHealth(10, Weak)
	require.NoError(t, r.Scrub())
	assert.EqualValues(t, 1, r.Counts().UnreadableReads)
	assert.EqualValues(t, 1, r.Counts().Refreshes)
	require.NoError(t, r.Check())
}
