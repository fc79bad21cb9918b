package trace

import "github.com/womfs/womfs/internal/record"

// Request is a read, write, trim or flush on the dense drive.
type Request struct {
	Op record.Op
	// A write keeps its length, up to 1 GiB, and its offset inside a page. A read or
	// trim is clipped to the written pages and may have Length 0, as a flush has.
	Offset, Length int64
	// Bytes is the length as the file has it.
	Bytes int64
}

// Cursor replays a trace in file order. Each serves one goroutine, and any
// number may run at once.
type Cursor struct {
	layout  *Layout
	entries spoolReader
}

// Cursor returns a new cursor at the first request.
func (l *Layout) Cursor() *Cursor { return &Cursor{layout: l, entries: l.spool.reader()} }

// Next returns the next request, or io.EOF after the last. It does not allocate.
func (c *Cursor) Next() (Request, error) {
	e, err := c.entries.next()
	if err != nil || e.op == record.Flush {
		return Request{Op: e.op}, err
	}
	offset, length := c.layout.volumes[e.volume].place(e.offset, e.offset+e.length)
	return Request{Op: e.op, Offset: offset, Length: length, Bytes: e.length}, nil
}

// Rewind goes back to the first request.
func (c *Cursor) Rewind() { c.entries.rewind() }
