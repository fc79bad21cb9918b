// Package figures draws the charts of a result's HTML page.
package figures

import (
	"fmt"
	"slices"

	"github.com/womfs/womfs/internal/chart"
	"github.com/womfs/womfs/internal/report/summary"
)

// maxPanels bounds the charts of one kind, so that a large sweep still gives a
// page that a browser opens.
const maxPanels = 12

// drawer adds charts in which each codec keeps one look.
type drawer struct {
	summary.Summary
	page   *chart.Page
	codecs []string
}

func newDrawer(page *chart.Page, s summary.Summary) drawer {
	d := drawer{Summary: s, page: page}
	for _, codec := range groupBy(s.Rows, summary.Row.Name) {
		d.codecs = append(d.codecs, codec.name)
	}
	return d
}

// Comparison adds the charts that set the codecs side by side.
func Comparison(page *chart.Page, s summary.Summary) {
	d := newDrawer(page, s)
	page.Heading("Erases and their cost")
	d.bars("Erases per codec", "Fewer is better.", erases, summary.Number)
	d.gainAgainstCost()
	d.bars("Lifetime per codec", "What the host can write before the chip wears out. Fewer levels in use allow more erases.",
		lifetime, func(tib float64) string { return summary.Size(tib * tebibyte) })
	d.curves()
	d.pageLoss()
}

// quantity is a figure and the axis that shows it.
type quantity struct {
	name   string
	axis   chart.Axis
	figure summary.Figure
}

func (d drawer) look(row summary.Row) chart.Look {
	return chart.Look(slices.Index(d.codecs, row.Name()) + 1)
}

// series gives each codec of rows a series, with a point for each row.
func (d drawer) series(rows []summary.Row, point func(summary.Row) chart.Point) []chart.Series {
	var all []chart.Series
	for _, codec := range groupBy(rows, summary.Row.Name) {
		series := chart.Series{Name: codec.name, Look: d.look(codec.rows[0])}
		for _, row := range codec.rows {
			series.Points = append(series.Points, point(row))
		}
		all = append(all, series)
	}
	return all
}

// group is rows that have something in common.
type group struct {
	name string
	rows []summary.Row
}

func groupBy(rows []summary.Row, name func(summary.Row) string) []group {
	var groups []group
	places := map[string]int{}
	for _, row := range rows {
		key := name(row)
		if _, known := places[key]; !known {
			places[key], groups = len(groups), append(groups, group{name: key})
		}
		groups[places[key]].rows = append(groups[places[key]].rows, row)
	}
	return groups
}

// combinations groups the rows that agree in the named settings.
func (d drawer) combinations(names []string) []group {
	return groupBy(d.Rows, func(r summary.Row) string { return r.Describe(names) })
}

// panels draws the first few of parts, and tells draw what to add to its caption.
func panels[T any](parts []T, draw func(part T, note string)) {
	var note string
	if len(parts) > maxPanels {
		note = fmt.Sprintf(" Only the first %d of %d such charts are drawn; the table has every row.", maxPanels, len(parts))
	}
	for _, part := range parts[:min(len(parts), maxPanels)] {
		draw(part, note)
	}
}

func titled(title, settings string) string {
	if settings == "" {
		return title
	}
	return title + " (" + settings + ")"
}
