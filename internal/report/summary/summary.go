// Package summary decides what a report says about a result document: its
// rows, columns, facts and notes. The terminal and the HTML page both show it.
package summary

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/womfs/womfs/result"
)

// Summary is a document with the seeds of each experiment gathered in one row.
type Summary struct {
	Doc  result.Document
	Rows []Row
	// Swept names the settings that tell the rows of one codec apart, the one
	// that changes slowest first.
	Swept []string

	numbered bool
}

// Row is the runs that differ in their seed alone.
type Row struct {
	Runs []result.Result
	// Settings lacks the codec and the seed, and has the workload's source.
	Settings map[string]string

	number int
}

// First is the run whose configuration stands for the row.
func (r Row) First() result.Result { return r.Runs[0] }

// Codec names the row's codec.
func (r Row) Codec() string { return r.First().Config.Codec }

// Name is the codec with the signs that [Summary.Caveats] explains.
func (r Row) Name() string { return r.Codec() + marksOf(r.First()) }

// Baseline is the codec that the row's gain refers to, or [Absent].
func (r Row) Baseline() string {
	if baseline := r.First().Baseline; baseline != nil {
		return *baseline
	}
	return Absent
}

// Failed reports whether the row's runs ended in an error.
func (r Row) Failed() bool { return r.First().Error != "" }

// New summarises doc, keeping its order.
func New(doc result.Document) Summary {
	s := Summary{Doc: doc}
	places := map[string]int{}
	repeats := map[string]int{}
	for _, run := range doc.Results {
		settings := settingsOf(run)
		key := fmt.Sprintf("%q %q %q %d %t", run.Config.Codec, run.Config.CodeSHA256, settings, run.Config.ChipBytes, run.Error != "")
		// A seed that comes again is no independent sample, so it starts a row.
		seeded := fmt.Sprint(key, run.Config.Seed)
		repeats[seeded]++
		key = fmt.Sprint(key, repeats[seeded])
		if _, known := places[key]; !known {
			places[key] = len(s.Rows)
			s.Rows = append(s.Rows, Row{Settings: settings, number: len(s.Rows) + 1})
		}
		row := &s.Rows[places[key]]
		row.Runs = append(row.Runs, run)
	}
	s.Swept = swept(s.Rows)
	return s
}

func settingsOf(run result.Result) map[string]string {
	settings := map[string]string{"source": run.Workload.Source}
	maps.Copy(settings, run.Settings)
	delete(settings, "codec")
	delete(settings, "seed")
	return settings
}

// followers are settings that others can determine. They count as swept only
// where they tell rows apart that nothing else does.
var followers = []string{"source", "size", "spare", "chip", "endurance", "read-time", "program-time", "erase-time"}

func swept(rows []Row) []string {
	var names []string
	for _, name := range settingNames(rows) {
		tellsApart := len(distinct(rows, func(r Row) string { return r.Settings[name] })) > 1
		if tellsApart && slices.Contains(followers, name) {
			tellsApart = kinds(rows, append(slices.Clone(names), name)) > kinds(rows, names)
		}
		if tellsApart {
			names = append(names, name)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return changes(rows, a) - changes(rows, b) })
	return names
}

// changes counts the rows at which a setting takes another value.
func changes(rows []Row, name string) int {
	n := 0
	for i := 1; i < len(rows); i++ {
		if rows[i].Settings[name] != rows[i-1].Settings[name] {
			n++
		}
	}
	return n
}

// settingNames lists every setting of rows, with the followers last.
func settingNames(rows []Row) []string {
	all := map[string]string{}
	for _, row := range rows {
		maps.Copy(all, row.Settings)
	}
	return slices.SortedFunc(maps.Keys(all), func(a, b string) int {
		return cmp.Or(cmp.Compare(slices.Index(followers, a), slices.Index(followers, b)), cmp.Compare(a, b))
	})
}

func kinds(rows []Row, names []string) int {
	return len(distinct(rows, func(r Row) string { return r.Codec() + "\n" + r.Describe(names) }))
}

// Describe spells out the named settings, as in "levels 4, fill 50%".
func (r Row) Describe(names []string) string {
	var parts []string
	for _, name := range names {
		if value := r.Settings[name]; value != "" {
			parts = append(parts, name+" "+value)
		}
	}
	return strings.Join(parts, ", ")
}

// Label tells row from the summary's other rows.
func (s Summary) Label(row Row) string {
	if settings := row.Describe(s.Swept); settings != "" {
		return row.Codec() + " (" + settings + ")"
	}
	return row.Codec()
}

// ran is the rows that have figures, or all rows if none has.
func (s Summary) ran() []Row {
	if rows := slices.DeleteFunc(slices.Clone(s.Rows), Row.Failed); len(rows) > 0 {
		return rows
	}
	return s.Rows
}

func (s Summary) anyRun(test func(result.Result) bool) bool {
	return slices.ContainsFunc(s.Doc.Results, test)
}

// distinct lists what describe gives for items, once each and in order.
func distinct[T any](items []T, describe func(T) string) []string {
	var texts []string
	for _, item := range distinctBy(items, describe) {
		texts = append(texts, describe(item))
	}
	return texts
}

// distinctBy keeps the first item of each description.
func distinctBy[T any](items []T, describe func(T) string) []T {
	var kept []T
	seen := map[string]bool{}
	for _, item := range items {
		if text := describe(item); !seen[text] {
			seen[text], kept = true, append(kept, item)
		}
	}
	return kept
}
