package bench

import (
	"fmt"
	"math"

	"github.com/womfs/womfs/bench/internal/workload"
	"github.com/womfs/womfs/internal/blockio"
)

// survey plays the input as the row will count it: a later pass finds the data of the
// one before, so it has a higher fill than the first.
func (t *trial) survey() (*workload.Survey, error) {
	s := workload.NewSurvey(t.pages(), t.pageSize())
	note := func(r *blockio.Request) error {
		s.Note(r)
		return t.host.tick()
	}
	input, err := t.input.replay(t.pageSize(), false, note)
	if err != nil {
		return nil, err
	}
	defer input.Close()
	return s, t.surveyPasses(s, input, note)
}

func (t *trial) surveyPasses(s *workload.Survey, input blockio.Source, note func(*blockio.Request) error) error {
	passes := 2
	if t.playsOnce() {
		passes = 1
	}
	for range passes {
		s.BeginPass()
		if err := blockio.PlayPass(input, new(blockio.Request), note); err != nil {
			return err
		}
	}
	return nil
}

// addColdData finds out how much data the input leaves alone, and adds to it under --fill.
func (t *trial) addColdData() error {
	if t.fill == 0 && t.input.trace != nil {
		return nil // a trace's drive has only the pages that it writes
	}
	s, err := t.survey()
	if err != nil {
		return err
	}
	t.stillPages = s.Unwritten()
	if t.fill == 0 {
		return nil
	}
	room, err := t.topUp(s)
	if room < t.pages() {
		t.host.packer = workload.NewPacker(t.pages(), room, t.pageSize())
	}
	return err
}

// topUp writes cold data to the end of the drive, enough for the mean fill that was asked
// for, and returns the pages that are left to the input.
func (t *trial) topUp(s *workload.Survey) (room int64, err error) {
	own := s.MeanLive()
	pages := float64(t.pages())
	wanted := int64(math.Round(t.fill*pages) - math.Round(own))
	room = t.pages() - max(min(wanted, t.pages()-max(s.MaxLive, 1)), 0)
	reached := (own + pages - float64(room)) / pages
	if math.Abs(reached-t.fill) > 0.01 {
		why := "the writes alone fill that much"
		if wanted > 0 {
			why = "the writes need all the rest at times"
		}
		t.warn(fmt.Sprintf("the drive is %.0f%% full and not --fill %s, because %s; a larger --size comes closer",
			100*reached, t.settings["fill"], why))
	}
	for page := room; page < t.pages(); page++ {
		if err := t.host.fill(page); err != nil {
			return room, err
		}
	}
	t.stillPages += t.pages() - room
	return room, nil
}
