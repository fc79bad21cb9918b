package drive

import (
	"fmt"

	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/splitmix"
)

// These faults are aimed at bytes of the disk, to see what a program makes of them.

const forCorruption splitmix.Purpose = 0x636f7272757074

// Corrupt changes each byte of a range, which then reads back wrong and with no error until
// it is written again. Its pages are programmed anew, and are not counted as the host's.
func (d *Drive) Corrupt(offset, length int64) error {
	random := splitmix.New(d.Config().Seed+uint64(offset), forCorruption)
	return d.spoil(offset, length, func(part []byte) (unreadable bool) {
		for i := range part {
			part[i] ^= byte(1 + random.Below(255))
		}
		return false
	})
}

// Lose makes every page of a byte range unreadable, until it is written or trimmed whole.
func (d *Drive) Lose(offset, length int64) error {
	return d.spoil(offset, length, func([]byte) (unreadable bool) { return true })
}

func (d *Drive) spoil(offset, length int64, change func(part []byte) (unreadable bool)) error {
	return d.withCells(func() error {
		if offset < 0 || length < 1 || length > d.Size()-offset {
			return badControl(fmt.Errorf("%d bytes at offset %d are no range of a disk of %d bytes", length, offset, d.Size()))
		}
		if err := d.power(); err != nil {
			return err
		}
		// A cached copy would hide the damage, and then heal it.
		if err := d.front.Drain(); err != nil {
			return err
		}
		size := int64(d.plan.config.PageSize)
		for start := offset / size * size; start < offset+length; start += size {
			from, to := max(offset-start, 0), min(offset+length-start, size)
			err := d.ftl.Spoil(ftl.Page(start/size), func(data []byte) bool { return change(data[from:to]) })
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// DropWrites makes the drive acknowledge writes and trims without storing them, or ends that.
func (d *Drive) DropWrites(on bool) error {
	return d.withCells(func() error {
		d.dropping = on
		return nil
	})
}

// dropWrite answers as a write that worked would.
func (d *Drive) dropWrite(length int, offset int64) (n int, err error) {
	if offset < 0 {
		return 0, fmt.Errorf("cannot write at offset %d", offset)
	}
	d.window.droppedWrites++
	n = int(max(min(int64(length), d.Size()-offset), 0))
	if n < length {
		err = ErrNoSpace
	}
	return n, err
}
