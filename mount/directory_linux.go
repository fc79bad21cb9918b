package mount

import (
	"context"
	"io"
	"syscall"
	"time"

	"github.com/hanwen/go-fuse/v2/fs"
	"github.com/hanwen/go-fuse/v2/fuse"

	"github.com/womfs/womfs/internal/report/text"
	"github.com/womfs/womfs/result"
)

// node is an inode whose attributes never change.
type node struct {
	fs.Inode
	attr fuse.Attr
}

func (n *node) Getattr(_ context.Context, _ fs.FileHandle, out *fuse.AttrOut) syscall.Errno {
	out.Attr = n.attr
	return fs.OK
}

// Setattr accepts the truncation with which dd, cp and a shell's > begin, and
// changes nothing, as a block device does.
func (n *node) Setattr(ctx context.Context, f fs.FileHandle, in *fuse.SetAttrIn, out *fuse.AttrOut) syscall.Errno {
	if in.Valid&(fuse.FATTR_MODE|fuse.FATTR_UID|fuse.FATTR_GID) != 0 {
		return syscall.EPERM
	}
	return n.Getattr(ctx, f, out)
}

// Statfs must give a block size: a loop device takes its discard granularity
// from it, and discards nothing if it is 0.
func (n *node) Statfs(_ context.Context, out *fuse.StatfsOut) syscall.Errno {
	*out = fuse.StatfsOut{Bsize: blockSize, Frsize: blockSize, NameLen: 255}
	return fs.OK
}

const blockSize = 4096

type directory struct {
	node
	files map[string]fs.InodeEmbedder
}

func newDirectory(p *port, document func() result.Document, options Options) *directory {
	now := time.Now()
	attr := func(mode uint32, size int64) fuse.Attr {
		if !options.AllowOther {
			mode &^= 0o022
		}
		a := fuse.Attr{Mode: mode, Nlink: 1, Size: uint64(size), Blocks: uint64(size / 512), Blksize: blockSize}
		a.SetTimes(&now, &now, &now)
		return a
	}
	return &directory{node{attr: attr(0o755, 0)}, map[string]fs.InodeEmbedder{
		"disk":    &diskFile{node{attr: attr(0o666, p.size)}, p},
		"control": &controlFile{node: node{attr: attr(0o666, 0)}, port: p, warn: options.Warn},
		"stats": &statsFile{node{attr: attr(0o444, 0)}, document, func(doc result.Document, w io.Writer) error {
			_, err := io.WriteString(w, text.Drive(doc.Results[0])+text.Warnings(doc.Results...))
			return err
		}},
		"stats.json": &statsFile{node{attr: attr(0o444, 0)}, document, result.Document.Write},
	}}
}

func (d *directory) OnAdd(ctx context.Context) {
	for name, file := range d.files {
		d.AddChild(name, d.NewPersistentInode(ctx, file, fs.StableAttr{Mode: syscall.S_IFREG}), false)
	}
}

// Unlink refuses, where go-fuse would remove the file.
func (d *directory) Unlink(context.Context, string) syscall.Errno { return syscall.EPERM }
