package figures

import (
	"fmt"
	"slices"

	"github.com/womfs/womfs/internal/chart"
	"github.com/womfs/womfs/internal/report/summary"
)

// Chip adds pictures of the chip as each codec left it: the wear of its blocks
// and the levels in one of them. A sweep shows its first settings and seed.
func Chip(page *chart.Page, s summary.Summary) {
	d := newDrawer(page, s)
	d.Rows = slices.DeleteFunc(slices.Clone(d.Rows), func(r summary.Row) bool { return r.First().Sample == nil })
	if len(d.Rows) == 0 {
		return
	}
	first := d.combinations(d.Swept)[0]
	page.Heading(titled("The chip at the end", first.name))
	d.wear(first.rows)
	panels(first.rows, func(row summary.Row, note string) {
		run := row.First()
		page.Figure("Cell levels under "+row.Name(),
			fmt.Sprintf("Evenly spaced cells of evenly spaced slots in block %d. Darker cells have less room left.%s", run.Sample.Block, note),
			chart.LevelMap{XLabel: "sampled cell", YLabel: "sampled slot", Levels: run.Config.Levels, Rows: run.Sample.Levels})
	})
}

func (d drawer) wear(rows []summary.Row) {
	lines := chart.Lines{X: chart.Axis{Label: "block"}, Y: chart.Axis{Label: "erases, warm-up included", Zero: true}}
	for _, row := range rows {
		sample := row.First().Sample
		series := chart.Series{Name: row.Name(), Look: d.look(row), Smooth: true}
		for i, erases := range sample.BlockErases {
			series.Points = append(series.Points, chart.Point{X: float64(i) * float64(sample.BlockStep), Y: float64(erases)})
		}
		lines.Series = append(lines.Series, series)
	}
	caption := "A flat line is even wear."
	if len(rows) > 1 {
		caption += " Codecs may have run for different lengths, so their heights do not compare."
	}
	d.page.Figure("Wear per block", caption, lines)
}
