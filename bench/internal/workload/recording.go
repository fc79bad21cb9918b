package workload

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/womfs/womfs/bench/internal/trace"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/internal/sys"
)

// MaxExtents bounds the requests of a recording that are kept in memory, at 16 MiB.
const MaxExtents = 1 << 19

// Recording is a checked recording, which each drive streams from the file anew.
type Recording struct {
	file interface {
		io.ReaderAt
		io.Closer
	}
	Digest string

	Size int64 // of the recorded drive
	// HasTimes is set if its requests have a Time. That runs from the start of the set-up.
	HasTimes bool
	// Span is the time from the first request of a pass to the last.
	Span  time.Duration
	setUp int64 // requests before the part that is looped
	// end is the number of requests up to the end of a pass. After several runs, that leaves the unmount out.
	end int64
	// RunBytes has the bytes that a pass has written at the end of each run, if it knows of runs.
	RunBytes []int64
	Layout   blockio.Layout
	// Totals count the requests of one pass.
	Totals    trace.Totals
	Formatted bool // the set-up wrote, as mkfs does
	// extents holds all requests without their data, unless there are too many. Replays that
	// need no data then need not decompress it.
	extents []extent
	// setUpBytes is what the set-up wrote. passCopy is set by the first replay that needs it.
	setUpBytes int64
	passCopy   passCopy
}

type extent struct {
	op             blockio.Op
	fua            bool
	offset, length int64
	time           time.Duration
}

// LoadRecording scans the recording in r, and copies it unless there is a file that has it.
func LoadRecording(ctx context.Context, r io.Reader, file *os.File) (*Recording, error) {
	rec := &Recording{file: file}
	if file != nil {
		return rec, rec.scan(ctx, r)
	}
	spool, err := sys.NewTempFile("womfs-recording-")
	if err != nil {
		return nil, fmt.Errorf("keeping the recording in a temporary file: %w; set TMPDIR to a folder with room", err)
	}
	rec.file = spool
	if err := rec.scan(ctx, io.TeeReader(r, spool)); err != nil {
		return nil, errors.Join(err, rec.Close())
	}
	return rec, nil
}

func (rec *Recording) scan(ctx context.Context, r io.Reader) error {
	sum := sha256.New()
	reader, err := blockio.NewReader(io.TeeReader(r, sum))
	if err != nil {
		return err
	}
	defer reader.Close()
	rec.Size, rec.HasTimes = reader.Header().Size, reader.Header().Timed
	var first time.Duration
	var afterRun struct {
		totals   trace.Totals
		span     time.Duration
		requests int64
	}
	for count := int64(1); ctx.Err() == nil; count++ {
		next, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF):
			rec.Digest, rec.Layout, rec.end = hex.EncodeToString(sum.Sum(nil)), reader.Layout(), count-1
			if len(rec.RunBytes) > 1 {
				rec.Totals, rec.Span, rec.end = afterRun.totals, afterRun.span, afterRun.requests
			}
			return nil
		case err != nil:
			return err
		case next.Op == blockio.Start:
			rec.setUpBytes += rec.Totals.WriteBytes
			rec.Formatted = rec.Formatted || rec.Totals.WriteBytes > 0
			rec.setUp, rec.Totals, rec.Span, rec.RunBytes = count, trace.Totals{}, 0, nil
		case next.Op == blockio.RunEnd:
			rec.RunBytes = append(rec.RunBytes, rec.Totals.WriteBytes)
			afterRun.totals, afterRun.span, afterRun.requests = rec.Totals, rec.Span, count
		default:
			rec.Totals.Add(next.Op, next.Length)
			if count == rec.setUp+1 {
				first = next.Time
			}
			rec.Span = next.Time - first
		}
		if count <= MaxExtents {
			rec.extents = append(rec.extents, extent{next.Op, next.FUA, next.Offset, next.Length, next.Time})
		} else {
			rec.extents = nil
		}
	}
	return ctx.Err()
}

// Close frees the file.
func (rec *Recording) Close() error { return errors.Join(rec.file.Close(), rec.passCopy.close()) }

func (rec *Recording) fromStart() io.Reader { return io.NewSectionReader(rec.file, 0, math.MaxInt64) }

// Runs is how many runs of its job a pass has.
func (rec *Recording) Runs() int { return max(len(rec.RunBytes), 1) }

// SetUpBytes is what the set-up wrote.
func (rec *Recording) SetUpBytes() int64 { return rec.setUpBytes }
