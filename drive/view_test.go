package drive

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/watch"
	"github.com/womfs/womfs/ftl"
)

func allBlocks(t *testing.T, v *View) []BlockView {
	t.Helper()
	blocks, err := v.BlocksWithSlots(0, v.Geometry().Blocks)
	require.NoError(t, err)
	return blocks
}

func pageOf(t *testing.T, v *View, page ftl.Page) Contents {
	t.Helper()
	contents, err := v.Page(page)
	require.NoError(t, err)
	return contents
}

func TestAViewAgreesWithTheCountersAndChangesNone(t *testing.T) {
	for _, settings := range []string{"codec=uncoded", "codec=rivest-shamir:b", "fidelity=pages", "codec=adaptive"} {
		d, random := newDrive(t, small(t, settings)), newSource(1)
		churn(t, d, fill(t, d, random), 16, 10, random)
		require.NoError(t, d.Trim(0, testPage))
		before, v := d.Stats(), d.View()

		var erases, valid, reserves int
		for _, block := range allBlocks(t, v) {
			counts := map[SlotState]int{}
			for _, slot := range block.Slots {
				counts[slot.State]++
				assert.Equal(t, slot.State == Erased, slot.Writes == 0, settings)
				if slot.State == Valid {
					assert.Equal(t, slot, pageOf(t, v, slot.Page).SlotView)
				}
			}
			assert.Equal(t, []int{block.Valid, block.Stale, block.Spent, block.Erased},
				[]int{counts[Valid], counts[Stale], counts[Spent], counts[Erased]})
			erases, valid = erases+block.Erases, valid+block.Valid
			if block.Role == Reserve {
				reserves++
			}
		}
		assert.Equal(t, []int{int(before.Flash.Erases), 15, 1}, []int{erases, valid, reserves}, settings)
		assert.Equal(t, before, d.Stats())

		_, err := v.Page(0)
		assert.ErrorIs(t, err, ErrNoData)
		_, err = v.Page(16)
		assert.ErrorIs(t, err, ErrNoSuchPlace)
		_, err = v.Slot(ftl.Slot(d.plan.slots()))
		assert.ErrorIs(t, err, ErrNoSuchPlace)
		_, err = v.Blocks(1, d.plan.Blocks)
		assert.ErrorIs(t, err, ErrNoSuchPlace)
	}
}

func TestAViewShowsEachCellsLevel(t *testing.T) {
	d := newDrive(t, small(t, ""))
	fill(t, d, newSource(1))
	want := pageOf(t, d.View(), 3).Levels
	require.Len(t, want, d.plan.SlotCells)
	require.NoError(t, d.Bump(3, 70, 5))
	require.NoError(t, d.PowerCut())
	want[70] += 5
	assert.Equal(t, want, pageOf(t, d.View(), 3).Levels)
}

// The levels before each write are compared with a look taken before it.
func TestAWatchKeepsTheLevelsBeforeTheLastWrite(t *testing.T) {
	for _, levels := range []int{8, device.MaxLevels} {
		testWatch(t, newDrive(t, small(t, fmt.Sprint("levels=", levels))))
	}
}

func testWatch(t *testing.T, d *Drive) {
	random := newSource(2)
	v := d.View()
	var wholes, excerpts int
	for i := range 300 {
		if i < 100 {
			require.NoError(t, v.Watch(WatchedCells+1))
		} else if i == 100 {
			churn(t, d, fill(t, d, random), 16, 100, random) // this uses up the allowance for whole slots
		}
		earlier, erases := map[ftl.Slot]watch.Snapshot{}, d.Progress().Erases
		for slot := range ftl.Slot(d.plan.slots()) {
			earlier[slot] = watch.Take(d.cells.Levels(slot))
		}
		page := ftl.Page(random.IntN(16))
		write(t, d, random.bytes(testPage), int64(page)*testPage)
		got := pageOf(t, v, page)
		want := earlier[got.Slot].Unpack()
		switch {
		case d.Progress().Erases > erases:
			continue // the slot may have been erased since that look
		case got.Writes > 1 && i >= 100:
			want = want[WatchedCells:][:WatchedCells]
			require.Equal(t, WatchedCells, got.BeforeFirst)
			excerpts++
		case got.Writes > 1:
			wholes++
		}
		require.True(t, slices.Equal(want, got.Before), "write %d", i)
		require.True(t, slices.Equal(got.Levels[got.AfterFirst:][:max(len(got.After), WatchedCells)], got.After), "write %d", i)
	}
	assert.Greater(t, min(wholes, excerpts), 50)

	v.Unwatch()
	for page := range ftl.Page(16) {
		got := pageOf(t, v, page)
		assert.Equal(t, got.Writes > 1, len(got.Before) == 0)
	}
}

func TestAWatchKeepsTheLastOfManyWrites(t *testing.T) {
	d, random := newDrive(t, shaped(t, 256, 8, configWith(t, "placement=in-place"))), newSource(4)
	v := d.View()
	require.NoError(t, v.Watch(0))
	fill(t, d, random)
	fill(t, d, random)
	var want [][]device.Level
	for page := range ftl.Page(256) {
		want = append(want, pageOf(t, d.View(), page).Levels[:WatchedCells])
	}
	fill(t, d, random)
	for page := range ftl.Page(256) {
		require.Equal(t, want[page], pageOf(t, v, page).Before[:WatchedCells])
	}
}

func TestAWatchTellsAWriteFromWhatCameAfterIt(t *testing.T) {
	d := newDrive(t, small(t, "codec=parity+rep3"))
	v := d.View()
	require.NoError(t, v.Watch(0))
	fill(t, d, newSource(1))
	written := pageOf(t, v, 3).Levels
	require.NoError(t, d.Bump(3, 70, 1))
	require.NoError(t, d.Scrub())
	require.Positive(t, d.Stats().Faults.Repairs)
	got := pageOf(t, v, 3)
	assert.True(t, slices.Equal(written, got.After))
	assert.False(t, slices.Equal(written, got.Levels))
}

// Each collection is compared with the places of all pages before and after its write.
func TestAWatchKeepsTheLastCollection(t *testing.T) {
	for _, settings := range []string{"codec=uncoded", "codec=adaptive fidelity=pages"} {
		d, random := newDrive(t, shaped(t, 256, 8, configWith(t, settings))), newSource(5)
		v := d.View()
		require.NoError(t, v.Watch(0))
		fill(t, d, random)
		var copied int
		for range 1500 {
			page, erases := ftl.Page(random.IntN(1+random.IntN(256))), d.Progress().Erases
			before, copies := blocksOfPages(d), d.ftl.Counts().Copies
			write(t, d, random.bytes(testPage), int64(page)*testPage)
			if d.Progress().Erases != erases+1 {
				continue
			}
			condition, err := v.Condition()
			require.NoError(t, err)
			got := condition.Collection
			require.Equal(t, erases+1, got.Number)
			require.EqualValues(t, d.ftl.Counts().Copies-copies, got.Copies)
			for other, block := range blocksOfPages(d) {
				if block != before[other] && other != int(page) {
					require.Equal(t, got.Block, before[other])
					require.Contains(t, got.Targets, block)
				}
			}
			require.LessOrEqual(t, len(got.Targets), got.Copies)
			copied += got.Copies
		}
		assert.Greater(t, copied, 100, settings)
	}
}

func blocksOfPages(d *Drive) (blocks []ftl.Block) {
	for page := range ftl.Page(d.plan.Pages) {
		slot, _ := d.ftl.Locate(page)
		blocks = append(blocks, d.plan.blockOf(slot))
	}
	return blocks
}

// The raw error rate comes from real reads, which never work out a voltage.
func TestAViewsVoltagesMisreadTheCellsThatReadsDo(t *testing.T) {
	for _, settings := range []string{"codec=uncoded", "codec=parity thresholds=fixed", "codec=uncoded@4 temperature=60C"} {
		d, _ := filled(t, "size=32KiB spare=300% block-cells=128Ki voltages=tlc "+settings)
		require.NoError(t, d.Control("wait 300d"))
		var misread, cells float64
		for page := range ftl.Page(8) {
			c := pageOf(t, d.View(), page)
			assert.Equal(t, c.Voltages.AgeDays > 365, c.Voltages.Extrapolated)
			for cell, level := range c.Levels {
				if cells++; c.Sensed(cell) != level {
					misread++
				}
			}
		}
		want, _, err := d.RawErrorRates()
		require.NoError(t, err)
		assert.InEpsilon(t, want, misread/cells, 1e-9, settings)
	}
}

func TestAViewOfAnImageOnlyReads(t *testing.T) {
	path, random := filepath.Join(t.TempDir(), "a.img"), newSource(3)
	d, err := Create(path, small(t, ""))
	require.NoError(t, err)
	churn(t, d, fill(t, d, random), 16, 3, random)
	blocks, page := allBlocks(t, d.View()), pageOf(t, d.View(), 2)
	require.NoError(t, d.Close())
	_, err = d.View().Page(2)
	require.ErrorIs(t, err, ErrClosed)
	stored, err := os.ReadFile(path)
	require.NoError(t, err)

	v, err := OpenView(path)
	require.NoError(t, err)
	assert.Equal(t, blocks, allBlocks(t, v))
	assert.Equal(t, page, pageOf(t, v, 2))
	require.NoError(t, v.Close())
	after, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.True(t, slices.Equal(stored, after))
}
