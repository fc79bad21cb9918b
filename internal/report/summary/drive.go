package summary

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/womfs/womfs/result"
)

// IsDrive reports whether the document is about one drive that was compared
// with nothing, as after mount or run.
func (s Summary) IsDrive() bool {
	results := s.Doc.Results
	return len(results) == 1 && s.Doc.Part == nil && results[0].Config.Basis == "" && results[0].Baseline == nil
}

// Drive describes one drive and all that it has counted.
func Drive(r result.Result) []Fact {
	s := New(result.Document{Results: []result.Result{r}})
	list := append([]Fact{{Name: "Codec", Value: codec(r)}}, s.Facts()...)
	add := func(name string, parts ...string) {
		list = append(list, Fact{Name: name, Value: strings.Join(parts, ", ")})
	}
	flash := r.Flash
	add("Erases", erases(r)...)
	add("Programs", programs(r)...)
	add("Time", "busy "+seconds(flash.BusySeconds),
		fmt.Sprintf("write latency %s (p50) and %s (p99)", seconds(flash.WriteLatencyP50), seconds(flash.WriteLatencyP99)), "all simulated")
	add("Wear", wear(r)...)
	if HasFaults(r) {
		add("Faults", faults(r)...)
	}
	return list
}

func codec(r result.Result) string {
	return fmt.Sprintf("%s, cell cost %sx, spare %s", r.Config.Codec+marksOf(r), Number(r.CellCost), Percent(r.Config.Spare))
}

func erases(r result.Result) []string {
	parts := []string{humanize.Comma(r.Flash.Erases)}
	if r.ErasesPerGiB != nil {
		parts = append(parts, "at "+Number(*r.ErasesPerGiB)+" per GiB written")
	}
	if r.BitsPerCellErase != nil {
		parts = append(parts, Number(*r.BitsPerCellErase)+" bits per cell erased")
	}
	if r.LifetimeBytes != nil {
		parts = append(parts, "lifetime "+Size(*r.LifetimeBytes))
	}
	return parts
}

func programs(r result.Result) []string {
	f := r.Flash
	parts := []string{fmt.Sprintf("%s (%s, %s by collection)", humanize.Comma(f.Programs), Counted(f.Rewrites, "rewrite"), humanize.Comma(f.GCCopies))}
	if r.WriteAmplification != nil {
		parts = append(parts, "write amplification "+Number(*r.WriteAmplification))
	}
	return append(parts, Counted(f.LevelSteps, "level step"))
}

func wear(r result.Result) []string {
	w := r.Wear
	parts := []string{fmt.Sprintf("%d to %d erases a block (mean %s) of %s", w.Min, w.Max, Number(w.Mean), humanize.Comma(int64(r.Config.Endurance)))}
	if w.RetiredBlocks > 0 {
		parts = append(parts, Counted(w.RetiredBlocks, "block")+" retired")
	}
	if w.ReadOnly {
		parts = append(parts, "worn out and read-only after "+Size(w.WrittenBytes)+" written")
	}
	if w.AgeSeconds > 0 {
		parts = append(parts, "age "+seconds(w.AgeSeconds))
	}
	return parts
}

func faults(r result.Result) []string {
	f := r.Faults
	return []string{
		Counted(f.Leaks, "leak"), Counted(f.WriteErrors, "write error"), humanize.Comma(f.Corrected) + " corrected",
		Counted(f.Repairs, "repair"), Counted(f.UnreadableReads, "unreadable read"),
		Counted(f.FailedWrites, "failed write"), Counted(f.PowerCuts, "power cut"),
	}
}

func seconds(span result.Seconds) string {
	const day = 24 * 60 * 60
	switch s := float64(span); {
	case s >= day:
		return Number(s/day) + " days"
	case s >= 1:
		return Number(s) + " s"
	default:
		return Number(s*1e3) + " ms"
	}
}
