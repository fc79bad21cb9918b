package memory

import "golang.org/x/sys/unix"

// Free returns the machine's memory, since macOS compresses and swaps the rest
// away, and whether the system tells.
func Free() (int64, bool) {
	total, err := unix.SysctlUint64("hw.memsize")
	return int64(total), err == nil
}
