package figures

import (
	"math"
	"slices"

	"github.com/womfs/womfs/internal/chart"
	"github.com/womfs/womfs/internal/report/summary"
	"github.com/womfs/womfs/result"
)

const (
	tebibyte = 1 << 40
	// maxBars keeps a chart about as tall as a screen.
	maxBars = 30
)

var (
	erases   = quantity{"Erases", chart.Axis{Label: "erases per GiB written", Zero: true}, summary.ErasesPerGiB}
	lifetime = quantity{"Lifetime", chart.Axis{Label: "lifetime in TiB written"}, func(r result.Result) float64 { return summary.Lifetime(r) / tebibyte }}
)

func (d drawer) gain() quantity {
	label := "gain"
	if names := d.Baselines(); len(names) == 1 {
		label += " over " + names[0]
	}
	return quantity{"Gain", chart.Axis{Label: label, Zero: true}, summary.Gain}
}

// bars draws a bar for each row, grouped by settings if any are swept.
func (d drawer) bars(title, caption string, q quantity, format func(float64) string) {
	bar := func(row summary.Row) chart.Bar {
		e := row.Estimate(q.figure)
		return chart.Bar{Value: e.Mean, Err: e.Margin, Label: format(e.Mean), Look: d.look(row)}
	}
	if len(d.Swept) == 0 || len(d.codecs) == 1 {
		panels(slices.Collect(slices.Chunk(d.Rows, maxBars)), func(rows []summary.Row, note string) {
			bars := chart.Bars{Label: q.axis.Label, Series: make([]chart.BarSeries, 1)}
			for _, row := range rows {
				name := row.Name()
				if len(d.Swept) > 0 {
					name, bars.Series[0].Name = row.Describe(d.Swept), name
				}
				bars.Groups, bars.Series[0].Bars = append(bars.Groups, name), append(bars.Series[0].Bars, bar(row))
			}
			d.page.Figure(title, caption+note, bars)
		})
		return
	}
	panels(slices.Collect(slices.Chunk(d.combinations(d.Swept), max(1, maxBars/len(d.codecs)))), func(groups []group, note string) {
		d.page.Figure(title, caption+note, d.groupedBars(q.axis.Label, groups, bar))
	})
}

func (d drawer) groupedBars(label string, groups []group, bar func(summary.Row) chart.Bar) chart.Bars {
	bars := chart.Bars{Label: label}
	for _, codec := range d.codecs {
		bars.Series = append(bars.Series, chart.BarSeries{Name: codec, Bars: slices.Repeat([]chart.Bar{{Value: math.NaN()}}, len(groups))})
	}
	for g, group := range groups {
		bars.Groups = append(bars.Groups, group.name)
		for _, row := range group.rows {
			bars.Series[d.look(row)-1].Bars[g] = bar(row)
		}
	}
	return bars
}

func (d drawer) gainAgainstCost() {
	gain := d.gain()
	series := d.series(d.Rows, func(row summary.Row) chart.Point {
		e := row.Estimate(gain.figure)
		point := chart.Point{X: row.Estimate(summary.CellCost).Mean, Y: e.Mean, Err: e.Margin}
		if len(d.Swept) == 0 {
			point.Label = row.Name()
		} else if len(d.Swept) == 1 && row.Codec() != row.Baseline() {
			point.Label = row.Describe(d.Swept)
		}
		return point
	})
	d.page.Figure("Gain against cell cost", "Up and to the left is better. Below a gain of 1 a codec loses.",
		chart.Scatter{X: chart.Axis{Label: "cells per page, against uncoded storage"}, Y: gain.axis, Series: series})
}
