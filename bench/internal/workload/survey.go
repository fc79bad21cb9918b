package workload

import "github.com/womfs/womfs/internal/blockio"

// Survey follows which pages an input leaves holding data, without a drive.
type Survey struct {
	// Live pages hold data now, and MaxLive did so at once.
	Live, MaxLive int64

	pageSize      int64
	live, written pageSet
	// The mean of Live over the page writes of a pass is their ratio.
	liveSum, pageWrites float64
}

// NewSurvey starts on an empty drive.
func NewSurvey(pages, pageSize int64) *Survey {
	return &Survey{pageSize: pageSize, live: newPageSet(pages), written: newPageSet(pages)}
}

// BeginPass forgets all but which pages hold data.
func (s *Survey) BeginPass() {
	s.liveSum, s.pageWrites = 0, 0
	clear(s.written)
}

// Note takes in one request.
func (s *Survey) Note(r *blockio.Request) {
	if r.Op != blockio.Write && r.Op != blockio.Trim {
		return
	}
	for p := range Pieces(r.Offset, r.Length, s.pageSize) {
		live := s.live.has(p.Page)
		if r.Op == blockio.Write {
			s.noteWrite(p.Page, live)
		} else if live && p.N == s.pageSize {
			s.live.remove(p.Page)
			s.Live--
		}
	}
}

func (s *Survey) noteWrite(page int64, live bool) {
	if !live {
		s.live.add(page)
		s.Live++
		s.MaxLive = max(s.MaxLive, s.Live)
	}
	s.written.add(page)
	s.liveSum += float64(s.Live)
	s.pageWrites++
}

// MeanLive is the number of live pages, averaged over the page writes of the pass.
func (s *Survey) MeanLive() float64 {
	if s.pageWrites == 0 {
		return float64(s.Live)
	}
	return s.liveSum / s.pageWrites
}

// Unwritten is the number of live pages that the pass did not write.
func (s *Survey) Unwritten() int64 { return s.live.countOutside(s.written) }
