// Package record writes and reads recordings: every request that a drive
// received, with the data of its writes. Both directions are streamed.
//
// # Format, version 1
//
// A plain header comes first, with little-endian numbers:
//
//	8 bytes  magic: 0x89, "WOMREC", 0x0A
//	2 bytes  version
//	8 bytes  size of the drive in bytes
//	4 bytes  length of the source text, at most 4 MiB
//	n bytes  source text
//	4 bytes  CRC-32C of all the bytes before it
//
// The rest is a zstd stream with a checksum and a window of at most 8 MiB. It
// holds entries, each a tag byte and then unsigned varints as in encoding/binary:
//
//	0    read   offset, length
//	1    write  offset, length, then that many bytes of data
//	2    trim   offset, length
//	3    flush
//	4    start
//	255  end    the number of entries before it
//
// Every request lies inside the drive, a read or write is at most [MaxData]
// long, and nothing follows the end entry.
package record

import "fmt"

// Op is the kind of a request. Its values are the tags of the file format.
type Op uint8

// The kinds of request.
const (
	Read Op = iota
	Write
	Trim
	Flush
	// Start marks all before it as set-up, such as mkfs. The last one in a file counts.
	Start

	endTag = 255
)

func (op Op) String() string {
	if op > Start {
		return fmt.Sprintf("op %d", uint8(op))
	}
	return [...]string{"read", "write", "trim", "flush", "start"}[op]
}

func (op Op) hasExtent() bool { return op <= Trim }

// MaxData is the length of the longest read or write in a recording.
const MaxData = 16 << 20

const windowBytes = 8 << 20

// Request is one entry of a recording. Flush and Start have no offset or length.
type Request struct {
	Op             Op
	Offset, Length int64
	// Data is set for writes only. From a Reader, it is valid until the next call.
	Data []byte
}

func checkExtent(op Op, offset, length, size int64) error {
	if offset < 0 || length < 0 || offset > size || length > size-offset {
		return fmt.Errorf("a %s of %d bytes at offset %d lies outside the drive of %d bytes", op, length, offset, size)
	}
	return nil
}
