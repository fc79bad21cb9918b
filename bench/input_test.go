package bench

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/bench/internal/workload"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/result"
)

func TestOnceCountsRequestsAsTheTraceHasThem(t *testing.T) {
	input := traceOf(t, "write 1000000000 3000000", "read 5000 700", "write 1000000100 10", "trim 1000001024 1100", "sync 0 0")
	for _, r := range run(t, experiment(tiny+"size=").on(input).in(Once)) {
		const pages = 5860 // 3,000,000 bytes from the start of a page of 512
		assert.Equal(t, result.Host{
			Reads: 1, Writes: 2, Trims: 1, Flushes: 1, ReadBytes: 700, WriteBytes: 3_000_010, TrimBytes: 1100, PageWrites: pages + 1,
		}, r.Host)
		assert.EqualValues(t, pages*512, r.Config.SizeBytes)
		assert.Equal(t, "fio2", r.Workload.Format)
		requireIntact(t, r, pages-2)
	}
}

// WOMFS_TRACES names a folder with public traces under samples/, and their totals in expected.tsv.
func TestOnceGivesTheTotalsOfPublicTraces(t *testing.T) {
	dir := os.Getenv("WOMFS_TRACES")
	if dir == "" {
		t.Skip("WOMFS_TRACES is not set")
	}
	file, err := os.Open(filepath.Join(dir, "expected.tsv"))
	require.NoError(t, err)
	defer file.Close()
	table := csv.NewReader(file)
	table.Comma = '\t'
	lines, err := table.ReadAll()
	require.NoError(t, err)
	require.Greater(t, len(lines), 1)
	for _, want := range lines[1:] {
		input, err := Open(t.Context(), filepath.Join(dir, "samples", want[0]), TraceOptions{})
		require.NoError(t, err)
		for _, r := range run(t, experiment("codec=uncoded,rivest-shamir:b").on(input).in(Once)) {
			h := r.Host
			got := fmt.Sprintln(r.Workload.Format, h.Reads, h.Writes, h.Trims, h.ReadBytes, h.WriteBytes, r.Workload.Volumes)
			assert.Equal(t, want[1:], strings.Fields(got), want[0])
			requireIntact(t, r, r.Verify.Pages)
		}
		require.NoError(t, input.Close())
	}
}

// formatted is a recording that fills half a drive as set-up, and then writes 8 pages of
// which it discards 4, along with all free space.
func formatted(t *testing.T) *Input {
	return recordingOf(t, 128<<10,
		written(0, 512), blockio.Request{Op: blockio.Start}, written(0, 64<<10), blockio.Request{Op: blockio.Start},
		written(64<<10, 4096), blockio.Request{Op: blockio.Flush}, blockio.Request{Op: blockio.Trim, Offset: 66 << 10, Length: 62 << 10})
}

func TestSetUpIsPlayedOnceAndNotCounted(t *testing.T) {
	once := run(t, experiment(tiny).on(formatted(t)).in(Once))[1]
	assert.Equal(t, result.Host{Writes: 1, Trims: 1, Flushes: 1, WriteBytes: 4096, TrimBytes: 62 << 10, PageWrites: 8}, once.Host)
	requireIntact(t, once, 132)

	for _, settings := range []string{"", "warmup=100x", "fidelity=pages"} {
		r := run(t, experiment(tiny+settings).on(formatted(t)))[1]
		passes := r.Host.Writes
		assert.Greater(t, passes, int64(100))
		assert.EqualValues(t, 4096*passes, r.Host.WriteBytes)
		assert.InDelta(t, passes, r.Host.Flushes, 1)
		assert.Equal(t, 512+64<<10+r.Workload.WarmupBytes+r.Host.WriteBytes, r.Wear.WrittenBytes)
		assert.Contains(t, warned(r), "next to nothing")
	}
}

func TestColdDataSurvivesDiscards(t *testing.T) {
	r := run(t, experiment(tiny+"fill=90%").on(formatted(t)))[1]
	assert.InDelta(t, 0.9, r.Workload.MeanFill, 0.005)
	requireIntact(t, r, r.Verify.Pages)
	assert.Greater(t, r.Verify.Pages, int64(220))
}

func TestColdDataFitsBesideAFileThatWanders(t *testing.T) {
	var requests []blockio.Request
	for at := int64(0); at < 128<<10; at += 4096 {
		requests = append(requests, written(at+100, 3996), blockio.Request{Op: blockio.Read, Offset: at, Length: 4096},
			blockio.Request{Op: blockio.Trim, Offset: at + 200, Length: 1000}, blockio.Request{Op: blockio.Trim, Offset: at, Length: 4096})
	}
	rows := run(t, experiment(tiny+"codec=parity warmup=auto,50x fill=auto,95%,100%").on(recordingOf(t, 128<<10, requests...)))
	for i, want := range []float64{0.018, 0.95, 0.986} {
		for _, r := range rows[2*i : 2*i+2] {
			assert.InDelta(t, want, r.Workload.MeanFill, 0.004)
			requireIntact(t, r, r.Verify.Pages)
			assert.Equal(t, i == 2, strings.Contains(warned(r), "need all the rest"))
		}
	}
}

func TestFillSizesTheDriveOfATrace(t *testing.T) {
	rows := run(t, experiment(tiny+"size= fill=50%,auto codec=parity").on(traceOf(t, "write 0 131072")))
	assert.EqualValues(t, 256<<10, rows[0].Config.SizeBytes)
	assert.Equal(t, 0.5, rows[0].Workload.MeanFill)
	assert.Equal(t, 1.0, rows[1].Workload.MeanFill)
}

func TestRecordingIsPlayedOnceWithoutScrambling(t *testing.T) {
	rows := run(t, experiment(tiny+"scramble=off,on").on(recordingOf(t, 128<<10, written(0, 128<<10))))
	assert.EqualValues(t, 1, rows[1].Host.Writes)
	assert.Contains(t, warned(rows[1]), "played once only")
	assert.InEpsilon(t, 3.2, gain(t, rows[3]), 0.1)
}

func TestLongRecordingIsStreamed(t *testing.T) {
	slow(t)
	requests := slices.Repeat([]blockio.Request{written(512, 4096), written(9000, 100)}, workload.MaxExtents/2+1)
	path := filepath.Join(t.TempDir(), "long.rec")
	require.NoError(t, os.WriteFile(path, recordingBytes(t, 128<<10, requests...), 0o600))
	input, err := Open(t.Context(), path, TraceOptions{})
	require.NoError(t, err)
	defer input.Close()

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r := run(t, experiment(tiny+"codec=uncoded fidelity=pages endurance=1000000").on(input).in(Once))[0]
	runtime.ReadMemStats(&after)
	assert.Greater(t, r.Host.WriteBytes, result.Bytes(1<<30))
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(32<<20))
}

func TestDamagedRecordingIsRefusedOnLoading(t *testing.T) {
	whole := recordingBytes(t, 128<<10, written(0, 4096))
	_, err := Load(t.Context(), strings.NewReader(string(whole[:len(whole)-5])), "cut.rec", TraceOptions{})
	assert.ErrorContains(t, err, "cut.rec: the recording is cut off")
	_, err = Load(t.Context(), strings.NewReader(string(whole)), "x.rec", TraceOptions{Volumes: []string{"0"}})
	assert.ErrorContains(t, err, "have no meaning")
}
