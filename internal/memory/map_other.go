//go:build !linux

package memory

func mapped(size int) (*Region, error) { return onHeap(size), nil }

func unmap([]byte) {}
