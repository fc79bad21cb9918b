// Package binary holds binary write-once-memory codes: what a word means, which
// word comes next, and which cells are cheapest to raise when levels are read
// mod 2.
package binary

import "github.com/womfs/womfs/device"

// MaxCells is the length of the longest code.
const MaxCells = 32

// Word has bit i for cell i.
type Word uint32

// Ones returns the word in which all of n cells are set.
func Ones(n int) Word { return Word(uint64(1)<<n - 1) }

// Parities returns the levels mod 2.
func Parities(cells []device.Level) Word {
	var w Word
	for i, level := range cells {
		w |= Word(level&1) << i
	}
	return w
}

// Below marks the cells under a level.
func Below(cells []device.Level, limit device.Level) Word {
	var w Word
	for i, level := range cells {
		w |= Word(uint32(int32(level)-int32(limit))>>31) << i
	}
	return w
}

// Code is a binary code whose messages count from 0. It is safe for concurrent use.
type Code interface {
	Cells() int
	Messages() int
	// Read returns false for a word that has no meaning.
	Read(w Word) (message int, ok bool)
	// Next is the code's own encoder. It returns a word that covers w.
	Next(w Word, message int) (next Word, ok bool)
	// Cheapest returns the cells among open that rank first, of all that make
	// the levels mod 2 read as the message when each is raised by one.
	Cheapest(cells []device.Level, message int, open Word, rank Ranking) (raise Word, ok bool)
	// Mirrored returns a code in which a word and its complement mean the same,
	// or false if that would change a meaning.
	Mirrored() (Code, bool)
}
