package drive

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/ftl"
)

func TestACachedDriveBehavesLikeAByteSlice(t *testing.T) {
	for _, size := range []string{"512", "2KiB", "1MiB"} {
		d, random := newDrive(t, small(t, "write-cache="+size)), newSource(1)
		model, left := make([]byte, d.Size()), 1500
		require.NoError(t, exercise(d, model, 0, random, true, func() bool { left--; return left < 0 }))
		requireHolds(t, d, model)
		require.NoError(t, d.Flush())
		r := d.Stats()
		assert.Equal(t, r.Host.PageWrites, d.Progress().PageWrites+r.Cache.MergedPages, size)
		_, err := d.WriteAt(make([]byte, 2), d.Size()-1)
		assert.ErrorIs(t, err, ErrNoSpace)
	}
	_, err := New(configWith(t, "write-cache=1KiB"))
	assert.ErrorContains(t, err, "holds no page")
}

func TestMergedWritesSaveErasesUntilTheHostFlushes(t *testing.T) {
	erases := func(settings string, flush bool) float64 {
		d := newDrive(t, small(t, "codec=uncoded fidelity=pages "+settings))
		for i := range int64(4000) {
			write(t, d, make([]byte, testPage), i/4%16*testPage) // each page four times running
			if flush {
				require.NoError(t, d.Flush())
			}
		}
		r := d.Stats()
		assert.InEpsilon(t, float64(r.Flash.Erases)/float64(r.Host.WriteBytes)*(1<<30), *r.ErasesPerGiB, 0.03)
		return *r.ErasesPerGiB
	}
	without := erases("", false)
	assert.Less(t, erases("write-cache=2KiB", false), without/3.9)
	assert.Equal(t, without, erases("write-cache=2KiB", true))
}

// After a cut, each page holds what it had at the last flush, or something written since.
func TestACutKeepsEveryFlushedWrite(t *testing.T) {
	for _, settings := range []string{"", "placement=in-place", "codec=adaptive spare=100%"} {
		d, random := newDrive(t, small(t, "levels=4 write-cache=3KiB "+settings)), newSource(1)
		now := make([]byte, d.Size())
		for cut := range 150 {
			allowed := [][]byte{slices.Clone(now)}
			require.NoError(t, d.PowerCutAfter(int64(cut%17)))
			var err error
			for err == nil {
				part := random.IntN(len(now) - 100)
				switch random.IntN(12) {
				case 0:
					if err = d.Flush(); err == nil {
						allowed = nil
					}
				case 1:
					clear(now[part&^(testPage-1):][:testPage])
					err = d.Trim(int64(part&^(testPage-1)), testPage)
				default:
					copy(now[part:], random.bytes(100))
					_, err = d.WriteAt(now[part:][:100], int64(part))
				}
				allowed = append(allowed, slices.Clone(now))
			}
			require.ErrorIs(t, err, ErrPowerOff)
			require.NoError(t, d.PowerOn())
			_, err = d.ReadAt(now, 0)
			require.NoError(t, err, settings)
			for at := 0; at < len(now); at += testPage {
				isIn := func(state []byte) bool { return bytes.Equal(state[at:][:testPage], now[at:][:testPage]) }
				require.True(t, slices.ContainsFunc(allowed, isIn), "%s: cut %d, offset %d", settings, cut, at)
			}
		}
		assert.Greater(t, d.Stats().Cache.LostPages, int64(100))
		assert.EqualValues(t, 150, d.Stats().Faults.PowerCuts)
	}
}

func TestACutKeepsASeededPartOfTheCacheAndAKillNone(t *testing.T) {
	kept := func(settings string) (pages []int) {
		d := newDrive(t, shaped(t, 200, 8, configWith(t, "codec=uncoded write-cache=1MiB "+settings)))
		model := fill(t, d, newSource(1))
		assert.True(t, killed(t, d).Blank())
		require.NoError(t, errors.Join(d.PowerCut(), d.PowerOn()))
		for page := range 200 {
			if got, _ := readPage(d, page); bytes.Equal(got, model[page*testPage:][:testPage]) {
				pages = append(pages, page)
			}
		}
		assert.EqualValues(t, 200-len(pages), d.Stats().Cache.LostPages)
		return pages
	}
	first := kept("")
	requireBinomial(t, len(first), 200, 0.5)
	assert.Equal(t, first, kept(""))
	assert.NotEqual(t, first, kept("seed=2"))
}

func TestClosingDrainsTheCacheAndAnyImageMayHaveOne(t *testing.T) {
	path := imagePath(t)
	require.NoError(t, createImage(t, path, small(t, "")).Close())
	with := func(name, value string) (*Drive, error) {
		return OpenWith(path, func(c Config) (Config, error) {
			err := c.Set(name, value)
			return c, err
		})
	}
	_, err := with("bad-blocks", "10%")
	require.ErrorContains(t, err, "made with --bad-blocks 0%")

	d, err := with("write-cache", "1MiB")
	require.NoError(t, err)
	model := fill(t, d, newSource(1))
	assert.Zero(t, d.Stats().Flash.Programs)
	require.NoError(t, d.Close())
	assert.EqualValues(t, 1, contents(t, path)[12], "the format's version")
	d = openImage(t, path)
	assert.Nil(t, d.Stats().Cache)
	requireHolds(t, d, model)
}

func TestAWornOutDriveSaysWhatItsCacheCouldNotStore(t *testing.T) {
	d, err := New(small(t, "codec=uncoded endurance=2 write-cache=2KiB"))
	require.NoError(t, err)
	for page := int64(0); err == nil; page++ {
		_, err = d.WriteAt(make([]byte, testPage), page%16*testPage)
	}
	assert.ErrorIs(t, err, ErrReadOnly)
	assert.ErrorIs(t, d.Flush(), ErrReadOnly)
	assert.ErrorContains(t, d.Close(), "in the write cache could not be stored")
}

func TestAForcedWriteReachesTheChipAndLeavesTheRestCached(t *testing.T) {
	d := newDrive(t, small(t, "write-cache=4KiB"))
	write(t, d, bytes.Repeat([]byte{1}, testPage), 0)
	write(t, d, bytes.Repeat([]byte{2}, testPage), testPage)
	for range 10 {
		_, err := d.WriteThrough([]byte{3}, testPage)
		require.NoError(t, err)
	}
	assert.EqualValues(t, 10, d.Stats().Flash.Programs)
	assert.True(t, d.isCached(0))
	require.NoError(t, d.PowerCut())
	require.NoError(t, d.PowerOn())
	got := make([]byte, 2)
	_, err := d.ReadAt(got, testPage)
	require.NoError(t, err)
	assert.Equal(t, []byte{3, 2}, got)
}

// Erases are set against all that the host wrote, even what it trimmed before it left the cache.
func TestPagesTrimmedInTheCacheStillCountAsWritten(t *testing.T) {
	d := newDrive(t, small(t, "codec=uncoded fidelity=pages write-cache=2KiB"))
	for i := range int64(2000) {
		write(t, d, make([]byte, testPage), 15*testPage)
		require.NoError(t, d.Trim(15*testPage, testPage))
		write(t, d, make([]byte, testPage), i%15*testPage)
		require.NoError(t, d.Flush())
	}
	r := d.Stats()
	assert.Equal(t, r.Host.WriteBytes, r.Wear.WrittenBytes)
	assert.InEpsilon(t, float64(r.Flash.Erases)/float64(r.Host.WriteBytes)*(1<<30), *r.ErasesPerGiB, 0.05)
}

func (d *Drive) isCached(page ftl.Page) bool {
	_, held := d.front.Peek(page)
	return held
}
