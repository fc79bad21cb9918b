package errmodel

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/device"
)

func TestWriteErrorsAreBinomial(t *testing.T) {
	c := newChip(t, Rates{WriteError: 0.04, Overshoot: 0.25}, 1)
	fill(t, c, 0, 4)
	at := census(c, whole(0))
	assertBinomial(t, at[3], blockCells, 0.03)
	assertBinomial(t, at[5], blockCells, 0.01)
	assert.Equal(t, blockCells, at[3]+at[4]+at[5], "an error is one level")
	assert.Equal(t, Counts{WriteErrors: int64(at[3] + at[5])}, c.Counts())
}

func TestOnlyRaisedCellsMiss(t *testing.T) {
	c, span, target := newChip(t, Rates{}, 1), device.Span{Block: 1, First: 128, Cells: 64}, flat(64, 2)
	require.NoError(t, c.Program(span, target))
	require.NoError(t, c.SetRates(Rates{WriteError: 1, Overshoot: 1}))
	target.Set(9, 3)
	target.Set(63, levels-1) // it has no level to overshoot to
	require.NoError(t, c.Program(span, target))
	assert.Equal(t, [levels]int{2: 62, 4: 1, 7: 1}, census(c, span))
	assert.EqualValues(t, 4, c.Device().Peek(span).At(9))
	assert.Equal(t, Counts{WriteErrors: 1}, c.Counts())
}

func TestARefusedProgramInjectsNothing(t *testing.T) {
	c, span, target := newChip(t, Rates{WriteError: 1}, 1), device.Span{Cells: 64}, flat(64, 2)
	require.True(t, c.Disturb(0, 5, 3))
	require.ErrorIs(t, c.Program(span, target), device.ErrLowered)
	assert.Equal(t, [levels]int{0: 63, 3: 1}, census(c, span))
	assert.Zero(t, c.Counts())
}
