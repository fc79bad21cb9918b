// Package record writes and reads recordings: every request that a drive
// received, with the data of its writes. Both directions are streamed.
// docs/traces.md defines the format.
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
