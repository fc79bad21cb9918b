package drive

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheEndsOfTheDrive(t *testing.T) {
	d := newDrive(t, small(t, ""))
	data := newSource(1).bytes(100)

	n, err := d.WriteAt(data, d.Size()-40)
	require.ErrorIs(t, err, ErrNoSpace)
	require.Equal(t, 40, n)
	_, err = d.WriteAt(data, d.Size())
	require.ErrorIs(t, err, ErrNoSpace)
	_, err = d.WriteAt(data, -1)
	require.Error(t, err)

	got := make([]byte, 100)
	n, err = d.ReadAt(got, d.Size()-40)
	require.ErrorIs(t, err, io.EOF)
	require.Equal(t, data[:40], got[:n])

	require.False(t, d.Blank())
	require.NoError(t, d.Trim(d.Size()-testPage, 1<<62))
	require.True(t, d.Blank())
	stats := d.Stats()
	require.EqualValues(t, 1, stats.Host.Writes)
	require.EqualValues(t, 40, stats.Host.WriteBytes)
	require.EqualValues(t, testPage, stats.Host.TrimBytes)
	require.Zero(t, stats.Faults.FailedWrites)
}

func TestAClosedDriveKeepsOnlyItsStatistics(t *testing.T) {
	d := newDrive(t, DefaultConfig())
	write(t, d, make([]byte, 4096), 0)
	before := d.Stats()
	require.NoError(t, d.Close())

	_, err := d.ReadAt(make([]byte, 1), 0)
	require.ErrorIs(t, err, ErrClosed)
	require.ErrorIs(t, d.Control("bump 0 0 +1"), ErrClosed)
	require.Nil(t, d.Sample())
	require.Equal(t, before, d.Stats())
}

func TestScramblingMakesWearIndependentOfContent(t *testing.T) {
	erases := func(scramble string, page func() []byte) float64 {
		d := newDrive(t, small(t, "scramble="+scramble))
		for i := range int64(4000) {
			write(t, d, page(), i%16*testPage)
		}
		return float64(d.Progress().Erases)
	}
	random := newSource(1)
	zeros, noise := func() []byte { return make([]byte, testPage) }, func() []byte { return random.bytes(testPage) }
	require.InEpsilon(t, erases("off", noise), erases("on", zeros), 0.1)
	require.Zero(t, erases("off", zeros))
}

func TestRequestsDoNotAllocate(t *testing.T) {
	for _, settings := range []string{"", "codec=uncoded", "fidelity=pages", "codec=bch8+parity+rep3 write-error=1e-3"} {
		d := newDrive(t, small(t, settings))
		data, offset := make([]byte, 2*testPage), int64(0)
		// The mean is rounded down, which drops a stray allocation by the runtime.
		require.Zero(t, testing.AllocsPerRun(5, func() {
			for range 300 {
				offset = (offset + 700) % (13 * testPage)
				_, _ = d.WriteAt(data, offset)
				_, _ = d.ReadAt(data, offset)
				_ = d.Trim(offset, testPage)
			}
		}), settings)
		require.Positive(t, d.Progress().Erases)
	}
}
