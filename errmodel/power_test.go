package errmodel

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/device"
)

var firstWord = device.Span{Cells: device.WordCells}

func TestNothingChangesWithoutPower(t *testing.T) {
	c := newChip(t, Rates{}, 1)
	require.NoError(t, c.Program(firstWord, flat(64, 1)))
	c.CutPower()
	c.CutPower()
	assert.False(t, c.Powered())
	require.ErrorIs(t, c.Program(firstWord, flat(64, 2)), ErrPowerOff)
	require.ErrorIs(t, c.Erase(0), ErrPowerOff)
	assert.Equal(t, [levels]int{1: 64}, census(c, firstWord))
	assert.Equal(t, Counts{PowerCuts: 1}, c.Counts())

	c.PowerOn()
	require.NoError(t, c.Erase(0))
	assert.Equal(t, [levels]int{0: 64}, census(c, firstWord))
}

func TestACutWaitsForProgramsAndErases(t *testing.T) {
	for after := range 6 {
		c := newChip(t, Rates{}, 1)
		c.CutPowerAfter(int64(after))
		for i := range after + 2 {
			var err, want error
			if i%2 == 0 {
				err = c.Program(firstWord, flat(64, 1))
			} else {
				err = c.Erase(0)
			}
			if i >= after {
				want = ErrPowerOff
			}
			require.ErrorIs(t, err, want, "operation %d with a cut after %d", i, after)
		}
		assert.Equal(t, Counts{PowerCuts: 1}, c.Counts())
	}
}

func TestPowerOnCallsOffACut(t *testing.T) {
	c := newChip(t, Rates{}, 1)
	c.CutPowerAfter(0)
	c.PowerOn()
	require.NoError(t, c.Erase(0))
}

func TestACutLeavesNoneSomeOrAllOfTheWork(t *testing.T) {
	const cuts, from = 600, 2
	for to, operation := range map[int]func(*Chip) error{
		5: func(c *Chip) error { return c.Program(firstWord, flat(64, 5)) },
		0: func(c *Chip) error { return c.Erase(0) },
	} {
		c := newChip(t, Rates{}, 1)
		var none, all, between int
		for range cuts {
			require.NoError(t, c.Erase(0))
			require.NoError(t, c.Program(firstWord, flat(64, from)))
			c.CutPowerAfter(0)
			require.ErrorIs(t, operation(c), ErrPowerOff)
			c.PowerOn()

			at := census(c, firstWord)
			for level, count := range at {
				require.True(t, count == 0 || level >= min(from, to) && level <= max(from, to), "%v", at)
			}
			none, all, between = none+at[from]/64, all+at[to]/64, between+at[(from+to)/2]
		}
		assert.True(t, plausible(none, cuts, 1.0/6), "%d did nothing", none)
		assert.True(t, plausible(all, cuts, 1.0/6), "%d did everything", all)
		assert.Positive(t, between)
		assert.Equal(t, cuts, c.Device().Erases(0), "a torn erase adds no wear")
	}
}
