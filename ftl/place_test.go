package ftl

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestPlacementOrder(t *testing.T) {
	for placement, want := range map[Placement][]Slot{
		Reuse:   {2, 3, 4, 5, 2, 3, 4, 5},
		InPlace: {2, 2, 3, 3, 4, 4, 5, 5},
	} {
		c := small(3, 2)
		c.Placement = placement
		d := newCounter(t, c, 2, 0)
		var got []Slot
		for range want {
			d.writePage(0)
			slot, _ := d.Locate(0)
			got = append(got, slot)
		}
		assert.Equal(t, want, got, placement)
		assert.Equal(t, Counts{PageWrites: 8, LiveSum: 8, Programs: 8, Rewrites: 4}, d.Counts())
	}
}

func TestAFailedWriteKeepsTheOldData(t *testing.T) {
	r := newRig(t, withSpare(8, 8, 1), 2)
	r.fill()
	r.fake.failure = 1
	before := r.Counts()
	require.ErrorIs(t, r.writePage(3), ErrWriteFailed)
	assert.EqualValues(t, maxFailures, r.Counts().Since(before).Programs)
	for range 30 { // on into collections, whose copies fail too
		require.ErrorIs(t, r.writePage(3), ErrWriteFailed)
		r.verify()
	}
	r.fake.failure = 0
	r.fill()
	r.verify()
}

func TestSomeFailuresAreAbsorbed(t *testing.T) {
	c := small(10, 16)
	c.Pages = 100
	r := newRig(t, c, 2)
	r.fill()
	r.fake.failure = 0.1
	failed := 0
	for range 5000 { // one cold block after another is levelled, with no slack
		if err := r.writePage(r.fake.rng.IntN(10)); err != nil {
			require.ErrorIs(t, err, ErrWriteFailed)
			failed++
		}
	}
	assert.Less(t, failed, 5, "0.5 are expected")
	r.verify()
}

type stuckMedium struct{ Medium }

func (stuckMedium) Write(Slot, []byte, bool) (Outcome, error) { return Stuck, nil }

func TestDataThatFitsNoSlotIsAnError(t *testing.T) {
	c := small(4, 4)
	f, err := New(c, stuckMedium{newFake(c, 1)}, nil)
	require.NoError(t, err)
	for range 10 {
		_, err = f.WriteAt([]byte{1}, 0)
		require.ErrorIs(t, err, ErrWriteFailed)
	}
}
