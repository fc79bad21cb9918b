package device_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/device"
)

func TestChipAgreesWithPlainCells(t *testing.T) {
	const blocks, blockCells = 3, 64 * 21
	for q := 2; q <= device.MaxLevels; q++ {
		random := rand.New(rand.NewPCG(1, uint64(q)))
		chip, err := device.New(device.Geometry{Levels: q, Blocks: blocks, BlockCells: blockCells}, nil, nil)
		require.NoError(t, err)
		var model [blocks][blockCells]device.Level
		var work device.Work
		for range 30 {
			b, first := random.IntN(blocks), 64*random.IntN(10)
			span := device.Span{Block: device.Block(b), First: first, Cells: 64 * (1 + random.IntN(11))}
			if random.IntN(6) == 0 {
				chip.Erase(span.Block)
				model[b] = [blockCells]device.Level{}
				work.Erases++
				continue
			}
			target := device.NewLevels(span.Cells, q)
			for i := range span.Cells {
				rise := random.IntN(min(q-int(model[b][first+i]), q/2+2))
				model[b][first+i] += device.Level(rise)
				target.Set(i, model[b][first+i])
				work.LevelSteps += int64(rise)
			}
			require.NoError(t, chip.Program(span, target))
			work.CellsProgrammed += int64(span.Cells)

			cell := random.IntN(span.Cells)
			if level := target.At(cell); level > 0 {
				target.Set(cell, device.Level(random.IntN(int(level))))
				require.ErrorIs(t, chip.Program(span, target), device.ErrLowered)
			}
			if q&(q-1) != 0 {
				target.Set(cell, device.Level(q))
				require.ErrorIs(t, chip.Program(span, target), device.ErrAboveTop)
			}
		}
		require.Equal(t, work, chip.Work())
		for b := range model {
			var got [blockCells]device.Level
			cells := chip.Read(device.Span{Block: device.Block(b), Cells: blockCells})
			for i := range got {
				got[i] = cells.At(i)
			}
			require.Equal(t, model[b], got)
		}
		require.Equal(t, device.Work{CellsRead: blocks * blockCells}, chip.Work().Since(work))
	}
}

func TestDisturbStaysWithinTheLevels(t *testing.T) {
	chip, err := device.New(device.Geometry{Levels: 3, Blocks: 2, BlockCells: 128}, nil, nil)
	require.NoError(t, err)
	require.False(t, chip.Disturb(1, 70, -1))
	require.True(t, chip.Disturb(1, 70, 2))
	require.False(t, chip.Disturb(1, 70, 1))
	require.True(t, chip.Disturb(1, 70, -1))
	require.EqualValues(t, 1, chip.Peek(device.Span{Block: 1, Cells: 128}).At(70))
	require.Zero(t, chip.Work())
}

func TestStateLivesInTheRegions(t *testing.T) {
	g := device.Geometry{Levels: 8, Blocks: 2, BlockCells: 64}
	cells, wear := make([]byte, g.CellBytes()), make([]byte, g.WearBytes())
	chip, err := device.New(g, cells, wear)
	require.NoError(t, err)
	chip.Erase(1)
	chip.Disturb(1, 3, 5)

	again, err := device.New(g, cells, wear)
	require.NoError(t, err)
	require.Equal(t, 1, again.Erases(1))
	require.EqualValues(t, 5, again.Read(device.Span{Block: 1, Cells: 64}).At(3))
}

func TestImpossibleShapesAreRefused(t *testing.T) {
	for _, g := range []device.Geometry{
		{Levels: 1, Blocks: 1, BlockCells: 64}, {Levels: 65, Blocks: 1, BlockCells: 64},
		{Levels: 2, BlockCells: 64}, {Levels: 2, Blocks: 1, BlockCells: 100},
	} {
		_, err := device.New(g, nil, nil)
		require.Error(t, err, "%+v", g)
	}
	g := device.Geometry{Levels: 2, Blocks: 2, BlockCells: 64}
	_, err := device.New(g, make([]byte, 8), nil)
	require.ErrorContains(t, err, "regions of 16 and 16 bytes")
	chip, err := device.New(g, nil, nil)
	require.NoError(t, err)
	require.Panics(t, func() { chip.Read(device.Span{Cells: 128}) })
	require.Error(t, chip.Program(device.Span{Cells: 64}, device.NewLevels(64, 4)))
}

func TestBusyTimeFollowsTheRawSize(t *testing.T) {
	work := device.Work{CellsRead: 16384, CellsProgrammed: 32768, Erases: 1}
	require.InDelta(t, (56+2*1575+3000)*1e-6, device.DefaultCosts(4).BusySeconds(work), 1e-12)
	require.InDelta(t, (20+800+2000)*1e-6, device.DefaultCosts(2).BusySeconds(work), 1e-12)
	require.Equal(t, 3000, device.DefaultCosts(5).Endurance)
	require.Equal(t, 1000, device.DefaultCosts(9).Endurance)
}
