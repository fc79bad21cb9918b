package drive

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/result"
)

// afterMixedRequests returns what a drive says after reads, writes, trims and flushes of any extent.
func afterMixedRequests(t *testing.T, settings string, timed bool) result.Result {
	c := configWith(t, "size=128KiB page-size=512 block-cells=64Ki "+settings)
	c.Timed = timed
	d, random := newDrive(t, c), newSource(1)
	for i := range 4000 {
		data := random.bytes(1 + random.IntN(3*testPage))
		offset := random.Int64N(d.Size() - int64(len(data)))
		// Faults make some requests fail, and those take their time too.
		switch i % 10 {
		case 0, 1:
			_, _ = d.ReadAt(data, offset)
		case 2:
			_ = d.Trim(offset, int64(len(data)))
		case 3:
			_ = d.Flush()
		default:
			_, _ = d.WriteAt(data, offset)
		}
	}
	return d.Stats()
}

func TestOneDieTakesTheBusyTime(t *testing.T) {
	for _, settings := range []string{
		"codec=uncoded", "codec=pslc", "codec=rivest-shamir:b", "codec=parity fidelity=pages", "codec=adaptive",
		"codec=adaptive:pslc fidelity=pages", "codec=parity write-error=1e-4", "write-cache=8KiB", "queue-depth=7",
		"queue-depth=7 preempt=reads", "queue-depth=7 preempt=reads write-cache=8KiB",
	} {
		r := afterMixedRequests(t, settings, true)
		require.Positive(t, r.Flash.Erases, settings)
		assert.InEpsilon(t, float64(r.Flash.BusySeconds), float64(r.Timing.Seconds), 1e-9, settings)
	}
}

func TestTimingChangesNoCounter(t *testing.T) {
	plain, timed := afterMixedRequests(t, "", false), afterMixedRequests(t, "channels=2 dies=3 bus=100MB/s queue-depth=8", false)
	assert.Nil(t, plain.Timing)
	assert.Equal(t, plain.Host, timed.Host)
	assert.Equal(t, plain.Flash, timed.Flash)
	assert.Equal(t, plain.Host.Writes, timed.Timing.Write.Requests)
	assert.Less(t, timed.Timing.Seconds, plain.Flash.BusySeconds/2)
	assert.Contains(t, timed.Warnings[len(timed.Warnings)-1], "--block-cells 24Mi")
}

func TestPreemptionChangesOnlyTimes(t *testing.T) {
	const dies = "channels=2 dies=3 queue-depth=8 codec=uncoded "
	off := afterMixedRequests(t, dies, false)
	assert.NotContains(t, off.Settings, "preempt")
	slowest := off.Timing.Read.MaxSeconds
	for _, preempt := range []string{"reads", "suspend"} {
		r := afterMixedRequests(t, dies+"preempt="+preempt, false)
		assert.Equal(t, off.Host, r.Host)
		assert.Equal(t, off.Flash, r.Flash)
		assert.Equal(t, preempt, r.Settings["preempt"])
		assert.GreaterOrEqual(t, r.Timing.Seconds, r.Flash.BusySeconds/6)
		assert.Less(t, r.Timing.Read.MaxSeconds, slowest)
		slowest = r.Timing.Read.MaxSeconds
	}
}

func TestKindsOfDriveLetReadsPass(t *testing.T) {
	for _, name := range Kinds() {
		c := DefaultConfig()
		_, err := c.Like(name, nil)
		require.NoError(t, err)
		assert.Equal(t, PreemptReads, c.Preempt)
		assert.False(t, c.isTimed(), "a drive of one die is timed only if that is asked for")
	}
}

func TestBusCarriesRawBits(t *testing.T) {
	for codec, rawPages := range map[string]float64{"uncoded": 1, "pslc": 1, "rivest-shamir:b": 4.5} {
		d := newDrive(t, configWith(t, "size=4MiB block-cells=1Mi bus=100MB/s program-time=1ms codec="+codec))
		_, err := d.WriteAt(make([]byte, 4096), 0)
		require.NoError(t, err)
		assert.InEpsilon(t, 0.3e-6+rawPages*(40.96e-6+1e-3), float64(d.Stats().Timing.Write.MaxSeconds), 0.003, codec)
		d.ResetStats()
		assert.Zero(t, *d.Stats().Timing)
	}
}

func TestRates(t *testing.T) {
	for text, want := range map[string]string{"333MB/s": "333MB/s", "1.2 gb/s": "1200MB/s", "400MiB": "400MiB/s", "Unlimited": "unlimited"} {
		var c Config
		require.NoError(t, c.Set("bus", text))
		assert.Equal(t, want, c.Get("bus"))
	}
	for _, text := range []string{"333", "0", "fast", "800MT/s", "333Mb/s"} {
		assert.ErrorContains(t, new(Config).Set("bus", text), "333MB/s")
	}
}

func TestReadsThatWaitForCollectionsAreWarnedOf(t *testing.T) {
	for preempt, warned := range map[string]bool{"off": true, "reads": false} {
		d, random := newDrive(t, configWith(t, "codec=uncoded fidelity=pages size=4MiB block-cells=512Ki queue-depth=2 preempt="+preempt)), newSource(1)
		page := make([]byte, 4096)
		for range 5000 {
			write(t, d, page, 4096*int64(random.IntN(1024)))
			_, err := d.ReadAt(page, 4096*int64(random.IntN(1024)))
			require.NoError(t, err)
		}
		assert.Equal(t, warned, strings.Contains(strings.Join(d.Stats().Warnings, ""), "--preempt reads"), preempt)
	}
}
