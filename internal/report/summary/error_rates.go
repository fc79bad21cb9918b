package summary

import (
	"math"
	"slices"

	"github.com/womfs/womfs/internal/binomial"
	"github.com/womfs/womfs/internal/render/table"
	"github.com/womfs/womfs/result"
)

// Count is how often something happened, in so many independent trials.
type Count struct {
	Events, Trials float64
}

func (c Count) valid() bool { return c.Trials >= 1 && c.Events >= 0 && c.Events <= c.Trials }

// Share is NaN if there was no trial.
func (c Count) Share() float64 {
	if !c.valid() {
		return math.NaN()
	}
	return c.Events / c.Trials
}

// Upper is the exact upper bound on the chance of an event, at 95%.
func (c Count) Upper() float64 { return c.upper(0.95) }

// Interval is the exact interval of Clopper and Pearson, at 95%.
func (c Count) Interval() (low, high float64) {
	return 1 - Count{c.Trials - c.Events, c.Trials}.upper(0.975), c.upper(0.975)
}

func (c Count) upper(confidence float64) float64 {
	if !c.valid() {
		return math.NaN()
	}
	return binomial.Upper(c.Events, c.Trials, confidence)
}

// PageLoss counts the pages that the read-backs of all seeds did not find intact. It has no
// trials if any seed lacks a read-back.
func (r Row) PageLoss() (c Count) {
	for _, run := range r.Runs {
		if run.Verify == nil || r.Failed() {
			return Count{}
		}
		c.Events += float64(run.Verify.Unreadable) + float64(run.Verify.Silent)
		c.Trials += float64(run.Verify.Pages)
	}
	return c
}

// RawErrorBound is the upper bound on both raw error rates of a row in which no cell was wrong.
// A wrong bit needs a wrong cell, and no page has fewer cells than the densest slot.
func (r Row) RawErrorBound() float64 {
	return Count{0, r.PageLoss().Trials * float64(r.First().Config.SlotCells)}.Upper()
}

// CellErrorRate is the share of cells that read wrong at the read-back, before any correction.
func CellErrorRate(r result.Result) float64 {
	if r.Verify == nil {
		return math.NaN()
	}
	return orNaN(r.Verify.CellErrorRate)
}

// BitErrorRate is that share of their bits.
func BitErrorRate(r result.Result) float64 {
	if r.Verify == nil {
		return math.NaN()
	}
	return orNaN(r.Verify.BitErrorRate)
}

// UBERBound bounds the chance to lose a page under +ecc, over the page's bits.
func UBERBound(r result.Result) float64 { return orNaN(r.UBERBound) }

func rawRate(title string, rate Figure) Column {
	return Column{table.Right(title), func(r Row) string {
		x := r.Estimate(rate).Mean
		if x == 0 && measured(r.RawErrorBound()) {
			return "<" + Rate(r.RawErrorBound())
		}
		return Rate(x)
	}}
}

func (s Summary) errorRateColumns() (columns []Column) {
	if s.measures(CellErrorRate) {
		columns = []Column{
			rawRate("raw cell\nerror rate", CellErrorRate), rawRate("raw bit\nerror rate", BitErrorRate),
			{table.Right("page loss"), func(r Row) string { return Rate(r.PageLoss().Share()) }},
			{table.Right("page loss\nat most"), func(r Row) string { return Rate(r.PageLoss().Upper()) }},
		}
	}
	if s.measures(UBERBound) {
		columns = append(columns, mean("UBER\nat most", UBERBound, Rate))
	}
	return columns
}

func (s Summary) errorRates() []Section {
	columns := s.errorRateColumns()
	if columns == nil {
		return nil
	}
	var notes []string
	if s.measures(CellErrorRate) {
		notes = append(notes, "Raw rates are before any correction. The bounds on them and on page loss are binomial, at 95%.")
	}
	if s.measures(UBERBound) {
		notes = append(notes, "UBER is the chance to lose a page, over its bits. That bound is computed for +ecc, and not counted.")
	}
	return []Section{{"Error rates at the read-back", s.Table(columns...), notes}}
}

// errorRates is that table for one drive, as words.
func errorRates(row Row) (parts []string) {
	s := Summary{Doc: result.Document{Results: row.Runs}}
	for _, column := range s.errorRateColumns() {
		parts = append(parts, labelled(column.OneLine()+" ", column.cell(row)))
	}
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}
