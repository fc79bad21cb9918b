// Package history keeps evenly spaced points of a run of any length, by dropping every other
// one whenever it is full.
package history

import (
	"slices"

	"github.com/womfs/womfs/result"
)

// maxPoints leaves room for the present, which every series ends with.
const maxPoints = 255

// History is the points so far. Those that it is given count from the end of the warm-up.
type History struct {
	points []result.Point
	// step is the host bytes between two points, and due those at which the next is taken.
	step, due result.Bytes
	// earlier has the totals of the warm-up.
	earlier result.Point
}

// New returns a history whose first points are so many host bytes apart.
func New(step result.Bytes) History {
	return History{points: make([]result.Point, 0, maxPoints), step: step}
}

// IsDue reports whether a point should be added, after so many host bytes.
func (h *History) IsDue(written result.Bytes) bool { return h.earlier.WriteBytes+written >= h.due }

func (h *History) withWarmup(p result.Point) result.Point {
	p.WriteBytes, p.Erases, p.Programs = p.WriteBytes+h.earlier.WriteBytes, p.Erases+h.earlier.Erases, p.Programs+h.earlier.Programs
	return p
}

// Add takes the point that is due.
func (h *History) Add(now result.Point) {
	if len(h.points) == maxPoints {
		for i := range maxPoints / 2 {
			h.points[i] = h.points[2*i+1]
		}
		h.points = h.points[:maxPoints/2]
		// Requests may be longer than the step, so it follows from the points that are left.
		h.step = max(2*h.step, h.points[len(h.points)-1].WriteBytes/result.Bytes(len(h.points)))
	}
	now = h.withWarmup(now)
	h.points = append(h.points, now)
	h.due = now.WriteBytes + h.step
}

// Series returns the points, up to the present one.
func (h *History) Series(now result.Point) []result.Point {
	points, now := slices.Clone(h.points), h.withWarmup(now)
	if last := len(points) - 1; last >= 0 && points[last].WriteBytes == now.WriteBytes {
		points = points[:last]
	}
	return append(points, now)
}

// AsWarmup returns a copy in which all up to the present point is warm-up.
func (h *History) AsWarmup(now result.Point) History {
	next := History{points: append(make([]result.Point, 0, maxPoints), h.points...), step: h.step, due: h.due, earlier: h.withWarmup(now)}
	for i := range next.points {
		next.points[i].Warmup = true
	}
	return next
}
