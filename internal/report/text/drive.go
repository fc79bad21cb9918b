package text

import (
	"fmt"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/womfs/womfs/internal/report/summary"
	"github.com/womfs/womfs/result"
)

// Drive describes one drive and all that it has counted, without its [Warnings].
func Drive(r result.Result) string {
	s := summary.New(result.Document{Results: []result.Result{r}})
	list := append([]summary.Fact{{Name: "Codec", Value: codec(r)}}, s.Facts()...)
	add := func(name string, parts ...string) {
		list = append(list, summary.Fact{Name: name, Value: strings.Join(parts, ", ")})
	}
	host, flash := r.Host, r.Flash
	add("Host", requests(host.Writes, "write", host.WriteBytes), requests(host.Reads, "read", host.ReadBytes),
		requests(host.Trims, "trim", host.TrimBytes), "flushes "+humanize.Comma(host.Flushes))
	add("Erases", erases(r)...)
	add("Programs", programs(r)...)
	add("Time", "busy "+seconds(flash.BusySeconds),
		fmt.Sprintf("write latency %s (p50) and %s (p99)", seconds(flash.WriteLatencyP50), seconds(flash.WriteLatencyP99)), "all simulated")
	add("Wear", wear(r)...)
	if summary.HasFaults(r) {
		add("Faults", faults(r)...)
	}
	return facts(list) + paragraphs("", s.Caveats()) + paragraphs("error: ", s.Gaps())
}

func codec(r result.Result) string {
	return fmt.Sprintf("%s, cell cost %sx, spare %s", r.Config.Codec, summary.Number(r.CellCost), summary.Percent(r.Config.Spare))
}

func requests(n int64, kind string, bytes result.Bytes) string {
	return fmt.Sprintf("%s (%s)", summary.Counted(n, kind), summary.Size(bytes))
}

func erases(r result.Result) []string {
	parts := []string{humanize.Comma(r.Flash.Erases)}
	if r.ErasesPerGiB != nil {
		parts = append(parts, summary.Number(*r.ErasesPerGiB)+" per GiB written")
	}
	if r.BitsPerCellErase != nil {
		parts = append(parts, summary.Number(*r.BitsPerCellErase)+" bits per cell erased")
	}
	if r.LifetimeBytes != nil {
		parts = append(parts, "lifetime "+summary.Size(*r.LifetimeBytes))
	}
	return parts
}

func programs(r result.Result) []string {
	f := r.Flash
	parts := []string{fmt.Sprintf("%s (%s, %s by collection)", humanize.Comma(f.Programs), summary.Counted(f.Rewrites, "rewrite"), humanize.Comma(f.GCCopies))}
	if r.WriteAmplification != nil {
		parts = append(parts, "write amplification "+summary.Number(*r.WriteAmplification))
	}
	return append(parts, summary.Counted(f.LevelSteps, "level step"))
}

func wear(r result.Result) []string {
	w := r.Wear
	parts := []string{fmt.Sprintf("%d to %d erases a block (mean %s) of %s", w.Min, w.Max, summary.Number(w.Mean), humanize.Comma(int64(r.Config.Endurance)))}
	if w.RetiredBlocks > 0 {
		parts = append(parts, summary.Counted(w.RetiredBlocks, "block")+" retired")
	}
	if w.ReadOnly {
		parts = append(parts, "worn out and read-only after "+summary.Size(w.WrittenBytes)+" written")
	}
	if w.AgeSeconds > 0 {
		parts = append(parts, "age "+seconds(w.AgeSeconds))
	}
	return parts
}

func faults(r result.Result) []string {
	f := r.Faults
	return []string{
		summary.Counted(f.Leaks, "leak"), summary.Counted(f.WriteErrors, "write error"), humanize.Comma(f.Corrected) + " corrected",
		summary.Counted(f.Repairs, "repair"), summary.Counted(f.UnreadableReads, "unreadable read"),
		summary.Counted(f.FailedWrites, "failed write"), summary.Counted(f.PowerCuts, "power cut"),
	}
}

func seconds(span result.Seconds) string {
	const day = 24 * 60 * 60
	switch s := float64(span); {
	case s >= day:
		return summary.Number(s/day) + " days"
	case s >= 1:
		return summary.Number(s) + " s"
	default:
		return summary.Number(s*1e3) + " ms"
	}
}
