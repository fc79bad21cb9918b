// Package outfile writes a file so that a failure leaves the old one as it was.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// File is written beside its destination, and takes its place on Commit. A
// device or a pipe cannot be replaced, and is written directly.
type File struct {
	*os.File
	destination string // empty if written directly
}

// Check reports whether Create would work. It leaves nothing behind.
func Check(path string) error {
	if info, err := os.Stat(path); err == nil && isStream(path, info) {
		return nil // opening a pipe would block, and closing it would end its reader
	}
	f, err := Create(path)
	if err == nil {
		f.Discard()
	}
	return err
}

// isStream also holds for /dev/stdout and its like when they lead to a plain file.
func isStream(path string, info fs.FileInfo) bool {
	dir := filepath.Dir(path)
	return !info.IsDir() && (!info.Mode().IsRegular() || dir == "/dev" || dir == "/dev/fd" || dir == "/proc/self/fd")
}

// Create starts a new version of the file at path.
func Create(path string) (*File, error) {
	info, err := os.Stat(path)
	exists := err == nil
	switch {
	case path == "":
		return nil, errors.New("the file name is empty")
	case exists && info.IsDir(), os.IsPathSeparator(path[len(path)-1]):
		return nil, fmt.Errorf("%s is a directory; name a file in it", path)
	case exists && isStream(path, info):
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &File{File: file}, err
	case exists:
		if path, err = replaceable(path); err != nil {
			return nil, err
		}
	case !errors.Is(err, fs.ErrNotExist):
		return nil, err
	}
	dir := filepath.Dir(path)
	file, err := os.OpenFile(filepath.Join(dir, ".womfs-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot create %s in %s: %w", filepath.Base(path), dir, errors.Unwrap(err))
	}
	if exists {
		_ = file.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	return &File{file, path}, nil
}

// replaceable follows links, and refuses a file that is write-protected.
func replaceable(path string) (string, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return "", err
	}
	_ = file.Close()
	return filepath.EvalSymlinks(path)
}

// Commit closes the file and puts it in place. If that last step fails, the
// error says where the data is.
func (f *File) Commit() error {
	if f.destination == "" {
		return f.Close()
	}
	if err := errors.Join(f.Sync(), f.Close()); err != nil {
		f.Discard()
		return err
	}
	if err := os.Rename(f.Name(), f.destination); err != nil {
		return fmt.Errorf("%w; the data is in %s", err, f.Name())
	}
	return nil
}

// Discard closes the file and leaves the destination as it was.
func (f *File) Discard() {
	_ = f.Close()
	if f.destination != "" {
		_ = os.Remove(f.Name())
	}
}

// Write replaces the file at path with data.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	if _, err := f.Write(data); err != nil {
		f.Discard()
		return err
	}
	return f.Commit()
}

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	dirA, dirB := filepath.Dir(a), filepath.Dir(b)
	return filepath.Base(a) == filepath.Base(b) && (dirA == dirB || dirA != a && Same(dirA, dirB))
}
