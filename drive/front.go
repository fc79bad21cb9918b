package drive

import (
	"io"

	"github.com/womfs/womfs/drive/internal/cache"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/result"
)

// front is a layer that serves requests. The FTL is the innermost. The cache and the
// timeline each wrap it if the drive has them, so that a request never asks what is there.
type front interface {
	io.ReaderAt
	io.WriterAt
	WriteThrough(p []byte, offset int64) (int, error)
	Trim(offset, length int64) error
	// Flush is the host's request to empty the cache, and Drain is the drive's own.
	Flush() error
	Drain() error
	// Len is the number of pages that are in a cache alone, and Peek returns one of those.
	Len() int
	Peek(page ftl.Page) (data []byte, held bool)
	// cutPower tells that the power has gone.
	cutPower()
	// resetStats starts the layer's counters again, and report adds them to a result.
	resetStats()
	report(r *result.Result)
}

func (d *Drive) stackFront() {
	d.front = uncached{d.ftl}
	if pages := d.plan.cachePages(); pages > 0 {
		d.front = &cached{Cache: cache.New(d.ftl, pages, d.plan.config.PageSize, d.cells != nil), drive: d}
	}
	if d.timeline != nil {
		d.front = timed{d.front, d.timeline}
	}
}

// uncached is the FTL alone, on which every write reaches the chip at once.
type uncached struct{ *ftl.FTL }

func (u uncached) WriteThrough(p []byte, offset int64) (int, error) { return u.WriteAt(p, offset) }
func (uncached) Flush() error                                       { return nil }
func (uncached) Drain() error                                       { return nil }
func (uncached) Len() int                                           { return 0 }
func (uncached) Peek(ftl.Page) ([]byte, bool)                       { return nil, false }
func (uncached) cutPower()                                          {}
func (uncached) resetStats()                                        {}
func (uncached) report(*result.Result)                              {}

// timed tells a timeline where each request begins and ends.
type timed struct {
	front
	timeline *Timeline
}

func (t timed) ReadAt(p []byte, offset int64) (int, error) {
	t.begin(blockio.Read)
	return t.ended(t.front.ReadAt(p, offset))
}

func (t timed) WriteAt(p []byte, offset int64) (int, error) {
	t.begin(blockio.Write)
	return t.ended(t.front.WriteAt(p, offset))
}

func (t timed) WriteThrough(p []byte, offset int64) (int, error) {
	t.begin(blockio.Write)
	return t.ended(t.front.WriteThrough(p, offset))
}

func (t timed) Trim(offset, length int64) error {
	t.begin(blockio.Trim)
	defer t.end(0)
	return t.front.Trim(offset, length)
}

func (t timed) Flush() error {
	t.begin(blockio.Flush)
	defer t.end(0)
	return t.front.Flush()
}

func (t timed) ended(n int, err error) (int, error) {
	t.end(n)
	return n, err
}

// begin and end surround a request, unless the caller does that for a group of them.
func (t timed) begin(op blockio.Op) {
	if r := t.timeline.recorder; !r.Paused && !t.timeline.grouped {
		r.Engine.Begin(op)
	}
}

func (t timed) end(bytes int) {
	if r := t.timeline.recorder; !r.Paused && !t.timeline.grouped {
		r.Engine.End(int64(bytes))
	}
}

func (t timed) resetStats() {
	t.front.resetStats()
	t.timeline.recorder.Engine.Reset()
}

func (t timed) report(r *result.Result) {
	t.front.report(r)
	r.Timing = new(t.timeline.recorder.Engine.Report().Timing)
	r.Warnings = append(r.Warnings, t.timeline.Warnings(*r)...)
}
