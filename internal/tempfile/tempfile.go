// Package tempfile makes temporary files that go even if the process is killed.
package tempfile

import (
	"errors"
	"os"
)

// File has no name, except on Windows, which cannot remove a file that is open.
type File struct {
	*os.File
	linked bool // it still has a name
}

// New creates a file in the usual temporary folder.
func New(prefix string) (*File, error) {
	file, err := os.CreateTemp("", prefix)
	if err != nil {
		return nil, err
	}
	return &File{file, os.Remove(file.Name()) != nil}, nil
}

// Close closes the file, and removes it if it still has a name.
func (f *File) Close() error {
	err := f.File.Close()
	if f.linked {
		f.linked = false
		err = errors.Join(err, os.Remove(f.Name()))
	}
	return err
}
