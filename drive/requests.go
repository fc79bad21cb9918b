package drive

import (
	"errors"

	"github.com/womfs/womfs/result"
)

// ReadAt implements [io.ReaderAt]. What was never written, or was trimmed, reads
// as zeros. It stops at an unreadable page.
func (d *Drive) ReadAt(p []byte, offset int64) (n int, err error) {
	err = d.do(func() (err error) {
		if err := d.power(); err != nil {
			return err
		}
		n, err = d.front.ReadAt(p, offset)
		d.window.host.Reads++
		d.window.host.ReadBytes += result.Bytes(n)
		return err
	})
	return n, err
}

// WriteAt implements [io.WriterAt]. It goes page by page, and the bytes before
// an error are stored. Covering only a part of an unreadable page does not heal it.
func (d *Drive) WriteAt(p []byte, offset int64) (int, error) {
	return d.write(front.WriteAt, p, offset)
}

// WriteThrough is [Drive.WriteAt] with forced unit access (FUA): its pages reach the chip
// before it returns, and other pages stay in the write cache.
func (d *Drive) WriteThrough(p []byte, offset int64) (int, error) {
	return d.write(front.WriteThrough, p, offset)
}

func (d *Drive) write(how func(front, []byte, int64) (int, error), p []byte, offset int64) (n int, err error) {
	err = d.do(func() (err error) {
		start := d.meter.Now()
		err = d.power()
		switch {
		case err != nil:
		case d.dropping:
			n, err = d.dropWrite(len(p), offset)
			return err
		default:
			n, err = how(d.front, p, offset)
		}
		if err != nil && offset >= 0 && !errors.Is(err, ErrNoSpace) {
			d.window.failedWrites++
			if !errors.Is(err, ErrWriteFailed) && !errors.Is(err, ErrPowerOff) && !errors.Is(err, ErrReadOnly) {
				d.window.unusualFailure = err
			}
		}
		if err != nil && n == 0 {
			return err
		}
		d.window.latencies.Add(d.meter.Since(start))
		d.window.host.Writes++
		d.window.host.WriteBytes += result.Bytes(n)
		if d.history.IsDue(d.window.host.WriteBytes) {
			d.history.Add(d.now())
		}
		return err
	})
	return n, err
}

// Trim makes a byte range read as zeros, and frees the slots of its whole pages.
// What lies past the drive's end is ignored.
func (d *Drive) Trim(offset, length int64) error {
	return d.do(func() error {
		if err := d.power(); err != nil {
			return err
		}
		if d.dropping {
			d.window.droppedWrites++
			return nil
		}
		if err := d.front.Trim(offset, length); err != nil {
			return err
		}
		d.window.host.Trims++
		d.window.host.TrimBytes += result.Bytes(max(min(length, d.Size()-offset), 0))
		return nil
	})
}

// Flush empties the write cache. Without one, it is only counted.
func (d *Drive) Flush() error {
	return d.do(func() error {
		if err := d.power(); err != nil {
			return err
		}
		d.window.host.Flushes++
		return d.front.Flush()
	})
}
