// Package drive is a whole simulated flash drive: a chip with faults, a codec
// and a translation layer, built from one [Config].
//
// [New] makes a drive in memory. [Create] and [Open] keep one in an image file,
// which survives a kill at any point. A drive reads, writes and trims any byte
// range, takes fault commands through [Drive.Control], and reports what it did
// with [Drive.Stats]. The same settings and requests give the same counters on
// any machine.
package drive

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/womfs/womfs/drive/internal/history"
	"github.com/womfs/womfs/drive/internal/image"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/retention"
	"github.com/womfs/womfs/errmodel"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/sys"
	"github.com/womfs/womfs/result"
)

// The errors that a request may wrap.
var (
	ErrNoSpace     = ftl.ErrNoSpace
	ErrUnreadable  = ftl.ErrUnreadable
	ErrWriteFailed = ftl.ErrWriteFailed
	ErrReadOnly    = ftl.ErrReadOnly
	ErrPowerOff    = errmodel.ErrPowerOff
	ErrClosed      = errors.New("the drive is closed")
)

// Drive is a simulated drive. It is safe for concurrent use, and serves one
// request at a time. Unless it has a write cache, what it has acknowledged is in the cells.
type Drive struct {
	mu   sync.Mutex
	plan plan

	// front is the outermost of the layers that a request goes through.
	front  front
	ftl    *ftl.FTL
	medium medium.Medium
	aged   *medium.Aged
	// The medium is either counting, or cells on a chip. The others are nil.
	counting *medium.Counting
	cells    *medium.Cells
	chip     *errmodel.Chip

	regions regions
	// The regions lie in one of these.
	memory *sys.Region
	image  *image.File
	// intended has the levels that the cells were meant to have, if raw errors are tracked.
	intended *sys.Region
	// fallible is set if an operation may lose the image, the cache or a code of the user's.
	fallible bool
	// stopped is why the drive takes no more requests.
	stopped error
	// dropping is set while writes are acknowledged and not stored.
	dropping bool

	// timeline is nil unless the drive is timed.
	timeline *Timeline

	meter   *ladder.Meter
	monitor *retention.Monitor
	// agedBefore is set if time had passed on the image before it was opened.
	agedBefore bool
	window     window
	history    history.History
	final      *result.Result // kept by Close
	// These take some trials, and so are worked out when first needed.
	typicalLife func() int
	doubts      func() []string
}

// do runs an operation alone, unless the drive has stopped.
func (d *Drive) do(operation func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	switch {
	case d.stopped != nil:
		return d.stopped
	case d.fallible:
		return d.guard(func() error { return d.withLosses(operation) })
	}
	return operation()
}

// withLosses runs an operation. It then lets the cache go if the power went, and stops the
// drive if its code has broken down.
func (d *Drive) withLosses(operation func() error) error {
	err := operation()
	if d.front.Len() > 0 && d.power() != nil {
		d.front.cutPower()
	}
	d.stopped = d.plan.Rungs[0].Err()
	return cmp.Or(d.stopped, err)
}

// power returns the error of every request while the power is off.
func (d *Drive) power() error {
	if d.chip != nil && !d.chip.Powered() {
		return ErrPowerOff
	}
	return nil
}

// Size returns the exported size in bytes.
func (d *Drive) Size() int64 { return d.ftl.Size() }

// Config returns the settings in force, with the codec under its canonical name.
func (d *Drive) Config() Config {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.plan.config
}

// Blank reports whether no page holds data.
func (d *Drive) Blank() (blank bool) {
	_ = d.do(func() error {
		blank = d.ftl.Status().LivePages == 0 && d.front.Len() == 0
		return nil
	})
	return blank
}

// Peek fills data, which is one page long, with a page. It counts nothing, repairs
// nothing and needs no power. With [ErrUnreadable], data has the damaged bytes.
func (d *Drive) Peek(page ftl.Page, data []byte) error {
	return d.do(func() error {
		size := d.plan.config.PageSize
		if int64(page) >= int64(d.plan.Pages) || len(data) != size {
			return fmt.Errorf("the drive has %d pages of %d bytes, and no page %d of %d bytes",
				d.plan.Pages, size, page, len(data))
		}
		if cached, held := d.front.Peek(page); held {
			copy(data, cached)
		} else if slot, live := d.ftl.Locate(page); !live {
			clear(data)
		} else if _, good := d.medium.Peek(slot, data); !good {
			return ErrUnreadable
		}
		return nil
	})
}

// Close empties the write cache, and then gives back the drive's memory, or writes its
// image out and unlocks it.
// Afterwards requests fail, and [Drive.Stats] repeats its last answer.
func (d *Drive) Close() error {
	undrained := d.Drain()
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.final != nil {
		return nil
	}
	final, failure := d.stats(), d.stopped
	if failure == nil && undrained != nil && d.front.Len() > 0 {
		failure = fmt.Errorf("%d pages in the write cache could not be stored: %w", d.front.Len(), undrained)
	}
	d.final, d.stopped = &final, ErrClosed
	if d.intended != nil {
		d.intended.Release()
	}
	if d.image == nil {
		d.memory.Release()
		return failure
	}
	if err := d.image.Close(); err != nil && failure == nil {
		return imageError(d.image.Path, fmt.Errorf("it could not be written out: %w", err))
	}
	return failure
}
