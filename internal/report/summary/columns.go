package summary

import (
	"math"
	"slices"

	"github.com/dustin/go-humanize"

	"github.com/womfs/womfs/internal/table"
	"github.com/womfs/womfs/result"
)

// Column is a heading, and the text under it for any row.
type Column struct {
	table.Column
	cell func(Row) string
}

// Table has a line for each row: what tells it from the others, then columns.
func (s Summary) Table(columns ...Column) table.Table {
	keys := []Column{{table.Left("codec"), Row.Name}}
	for _, name := range s.Swept {
		keys = append(keys, Column{table.Left(name), func(r Row) string { return table.Shorten(r.Settings[name], 40) }})
	}
	t := table.Table{Keys: len(keys)}
	columns = append(keys, columns...)
	for _, column := range columns {
		t.Columns = append(t.Columns, column.Column)
	}
	for _, row := range s.Rows {
		cells := make([]string, len(columns))
		for c, column := range columns {
			if cells[c] = Absent; c < len(keys) || !row.Failed() {
				cells[c] = column.cell(row)
			}
		}
		t.Add(cells...)
	}
	return t
}

// Gains is what each codec saves, beside what that costs in cells and lifetime.
func (s Summary) Gains() []Column {
	columns := []Column{interval("gain", Gain, "x")}
	if len(s.Baselines()) > 1 {
		columns = append(columns, Column{table.Left("over"), Row.Baseline})
	}
	return append(columns,
		interval("erases\n/GiB", ErasesPerGiB, ""),
		mean("cell\ncost", CellCost, func(x float64) string { return Number(x) + "x" }),
		Column{table.Right("lifetime"), lifetimeCell},
		mean("spare", func(r result.Result) float64 { return r.Config.Spare }, Percent),
	)
}

// Work is what the chip did for each byte and each request.
func (s Summary) Work() []Column {
	return []Column{
		mean("write\namp.", func(r result.Result) float64 { return orNaN(r.WriteAmplification) }, Number),
		mean("steps\n/byte", stepsPerByte, Number),
		mean("busy\ns/GiB", busyPerGiB, Number),
		mean("p50\nms", func(r result.Result) float64 { return float64(r.Flash.WriteLatencyP50) * 1e3 }, Number),
		mean("p99\nms", func(r result.Result) float64 { return float64(r.Flash.WriteLatencyP99) * 1e3 }, Number),
		total("erases\nseen", func(r result.Result) int64 { return r.Flash.Erases }),
	}
}

// Sizes is those of the drive's sizes that differ between rows, and so are not
// among the [Summary.Facts].
func (s Summary) Sizes() []Column {
	return slices.DeleteFunc([]Column{exportedColumn, chipColumn, fillColumn}, func(c Column) bool { return !s.varies(c) })
}

var (
	exportedColumn = Column{table.Right("exported"), func(r Row) string { return exactSize(r.First().Config.SizeBytes) }}
	chipColumn     = Column{table.Right("raw\n(--chip)"), func(r Row) string { return exactSize(r.First().Config.ChipBytes) }}
	fillColumn     = mean("mean\nfill", func(r result.Result) float64 { return r.Workload.MeanFill }, Percent)
)

func (s Summary) varies(c Column) bool { return len(distinct(s.ran(), c.cell)) > 1 }

// Details is the geometry of each row and how long it ran.
func (s Summary) Details() []Column {
	count := func(title string, n func(result.Config) int) Column {
		return Column{table.Right(title), func(r Row) string { return humanize.Comma(int64(n(r.First().Config))) }}
	}
	return []Column{
		exportedColumn, chipColumn,
		count("blocks", func(c result.Config) int { return c.Blocks }),
		count("slots\n/block", func(c result.Config) int { return c.SlotsPerBlock }),
		count("cells\n/slot", func(c result.Config) int { return c.SlotCells }),
		count("endurance", func(c result.Config) int { return c.Endurance }),
		fillColumn,
		mean("warm-up\nwritten", func(r result.Result) float64 { return float64(r.Workload.WarmupBytes) }, Size),
		mean("counted\nwritten", func(r result.Result) float64 { return float64(r.Host.WriteBytes) }, Size),
		mean("bits/cell\n/erase", func(r result.Result) float64 { return orNaN(r.BitsPerCellErase) }, Number),
		mean("most worn\nblock", func(r result.Result) float64 { return float64(r.Wear.Max) }, Number),
	}
}

// Faults is empty unless faults are on or a page was lost.
func (s Summary) Faults() []Column {
	if !s.anyRun(HasFaults) {
		return nil
	}
	columns := []Column{
		total("leaks", func(r result.Result) int64 { return r.Faults.Leaks }),
		total("write\nerrors", func(r result.Result) int64 { return r.Faults.WriteErrors }),
		total("corrected", func(r result.Result) int64 { return r.Faults.Corrected }),
	}
	if s.anyRun(func(r result.Result) bool { return r.Faults.FailedWrites > 0 }) {
		columns = append(columns, total("failed\nwrites", func(r result.Result) int64 { return r.Faults.FailedWrites }))
	}
	if s.anyRun(func(r result.Result) bool { return r.Verify == nil && r.Faults.UnreadableReads > 0 }) {
		columns = append(columns, total("failed\nreads", func(r result.Result) int64 { return r.Faults.UnreadableReads }))
	}
	return append(columns,
		readBack("pages\nintact", func(v result.Verify) int64 { return v.Intact }),
		readBack("unreadable", func(v result.Verify) int64 { return v.Unreadable }),
		readBack("silent", func(v result.Verify) int64 { return v.Silent }),
	)
}

// HasFaults reports whether faults were on in a run, or left any trace.
func HasFaults(r result.Result) bool {
	return r.Config.Leak > 0 || r.Config.WriteError > 0 || r.Faults != result.Faults{} ||
		r.Verify != nil && r.Verify.Intact != r.Verify.Pages
}

// Baselines lists the codecs that gains refer to.
func (s Summary) Baselines() []string {
	return slices.DeleteFunc(distinct(s.Rows, Row.Baseline), func(name string) bool { return name == Absent })
}

func mean(title string, figure Figure, format func(float64) string) Column {
	return Column{table.Right(title), func(r Row) string {
		if x := r.Estimate(figure).Mean; measured(x) {
			return format(x)
		}
		return Absent
	}}
}

func interval(title string, figure Figure, unit string) Column {
	return Column{table.Right(title), func(r Row) string { return withMargin(r, r.Estimate(figure), unit) }}
}

func lifetimeCell(r Row) string {
	e := r.Estimate(Lifetime)
	unit, name := sizeUnit(e.Mean)
	return withMargin(r, Estimate{e.Mean / unit, e.Margin / unit}, " "+name)
}

func withMargin(r Row, e Estimate, unit string) string {
	switch {
	case !measured(e.Mean):
		return Absent
	case len(r.Runs) == 1:
		return Number(e.Mean) + unit
	}
	return Number(e.Mean) + unit + " ±" + numberLike(math.Abs(e.Margin), e.Mean)
}

// total adds a count up over seeds: a mean could round one lost page away.
func total(title string, count func(result.Result) int64) Column {
	return Column{table.Right(title), func(r Row) string {
		var sum int64
		for _, run := range r.Runs {
			sum += count(run)
		}
		return humanize.Comma(sum)
	}}
}

func readBack(title string, count func(result.Verify) int64) Column {
	sum := total(title, func(r result.Result) int64 { return count(*r.Verify) })
	return Column{sum.Column, func(r Row) string {
		if slices.ContainsFunc(r.Runs, func(run result.Result) bool { return run.Verify == nil }) {
			return Absent
		}
		return sum.cell(r)
	}}
}
