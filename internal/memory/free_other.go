//go:build !linux && !darwin

package memory

// Free reports false: this system does not tell how much memory is free.
func Free() (int64, bool) { return 0, false }
