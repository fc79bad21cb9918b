//go:build linux || darwin

package image

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// lockPatience covers the moment after umount or kill has returned, in which the
// process that served the drive still has the file open.
const lockPatience = 2 * time.Second

func lock(file *os.File, access Access) error {
	how := unix.LOCK_SH
	if access == Shared {
		how = unix.LOCK_EX
	}
	for deadline := time.Now().Add(lockPatience); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if err := unix.Flock(int(file.Fd()), how|unix.LOCK_NB); !errors.Is(err, unix.EWOULDBLOCK) {
			return err
		}
	}
	return errors.New("it is in use by another womfs; unmount that drive, or wait for it to end")
}

func unlock(file *os.File) { _ = unix.Flock(int(file.Fd()), unix.LOCK_UN) }

func mapFile(file *os.File, size int64, access Access) ([]byte, error) {
	// Without NORESERVE, a private mapping larger than memory is refused.
	flags := unix.MAP_PRIVATE | unix.MAP_NORESERVE
	if access == Shared {
		flags = unix.MAP_SHARED
	}
	return unix.Mmap(int(file.Fd()), 0, int(size), unix.PROT_READ|unix.PROT_WRITE, flags)
}

func syncMapping(mapping []byte) error { return unix.Msync(mapping, unix.MS_SYNC) }

// unmap fails only when nothing is mapped.
func unmap(mapping []byte) { _ = unix.Munmap(mapping) }
