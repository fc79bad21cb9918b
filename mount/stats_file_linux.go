package mount

import (
	"bytes"
	"context"
	"io"
	"sync"
	"syscall"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"github.com/womfs/womfs/result"
)

// statsFile is made as it is read, and has the size 0, like a file in /proc.
type statsFile struct {
	node
	document func() result.Document
	render   func(result.Document, io.Writer) error
}

func (f *statsFile) Open(_ context.Context, flags uint32) (fs.FileHandle, uint32, syscall.Errno) {
	if flags&syscall.O_ACCMODE != syscall.O_RDONLY {
		return nil, 0, syscall.EACCES
	}
	return &snapshot{file: f}, fuse.FOPEN_DIRECT_IO, fs.OK
}

// snapshot is renewed only by a read from the start, so that its parts fit together.
type snapshot struct {
	file *statsFile
	mu   sync.Mutex
	text []byte
}

func (s *snapshot) Read(_ context.Context, dest []byte, offset int64) (fuse.ReadResult, syscall.Errno) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if offset == 0 || s.text == nil {
		var text bytes.Buffer
		if s.file.render(s.file.document(), &text) != nil {
			return nil, syscall.EIO
		}
		s.text = text.Bytes()
	}
	return part(s.text, dest, offset), fs.OK
}

// part answers a read of text.
func part(text, dest []byte, offset int64) fuse.ReadResult {
	return fuse.ReadResultData(dest[:copy(dest, text[min(offset, int64(len(text))):])])
}
