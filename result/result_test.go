package result_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/womfs/womfs/result"
)

// stored was written by the first release, and every later one must read it.
func stored(t testing.TB) string {
	text, err := os.ReadFile("testdata/schema1.json")
	require.NoError(t, err)
	return string(text)
}

func written(t testing.TB, doc result.Document) string {
	var out bytes.Buffer
	require.NoError(t, doc.Write(&out))
	return out.String()
}

// requireWithin requires that got has all of want's members, at any depth.
func requireWithin(t *testing.T, want, got any, path string) {
	switch want := want.(type) {
	case map[string]any:
		for name, member := range want {
			require.Contains(t, got, name, path)
			requireWithin(t, member, got.(map[string]any)[name], path+"."+name)
		}
	case []any:
		require.Len(t, got, len(want), path)
		for i, item := range want {
			requireWithin(t, item, got.([]any)[i], fmt.Sprint(path, ".", i))
		}
	default:
		require.Equal(t, want, got, path)
	}
}

func TestSchema1KeepsEveryField(t *testing.T) {
	text := stored(t)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	require.NoError(t, err)
	for _, file := range []string{
		text, utf16, "\ufeff\r\n" + strings.ReplaceAll(text, "\n", "\r\n"), strings.Replace(text, `"host": {`, `"host": {"added_later": [1],`, 1),
	} {
		doc, err := result.Read(strings.NewReader(file))
		require.NoError(t, err)
		var want, got any
		require.NoError(t, json.Unmarshal([]byte(text), &want))
		require.NoError(t, json.Unmarshal([]byte(written(t, doc)), &got))
		requireWithin(t, want, got, "")
	}
}

func TestWriteGivesListsAndNulls(t *testing.T) {
	require.JSONEq(t, `{"schema": 1, "version": "", "command": "", "results": []}`, written(t, result.Document{}))
	text := written(t, result.Document{Command: "a > b", Results: make([]result.Result, 1)})
	for _, want := range []string{`"warnings": []`, `"gain": null`, `"erases_per_gib": null`, `"a > b"`} {
		require.Contains(t, text, want)
	}
}

func TestReadRefuses(t *testing.T) {
	text := stored(t)
	withPart := func(part string) string {
		return strings.Replace(text, `"results"`, `"part": {`+part+`}, "results"`, 1)
	}
	for _, c := range []struct{ file, want string }{
		{"", "is empty"},
		{text[:len(text)/2], "cut off"},
		{text + text, "keep each result in a file of its own"},
		{strings.Replace(text, `"levels": 8`, `"levels": 8x`, 1), "damaged at byte"},
		{strings.Replace(text, `"levels": 8`, `"levels": "8"`, 1), "config.levels cannot be a JSON string"},
		{`{"schema": 2, "rows": {}}`, "schema 2 and this womfs reads up to 1"},
		{"codec,levels\nuncoded,8\n", "not a womfs result"},
		{"<!doctype html>", "not a womfs result"},
		{`[1]`, "not a womfs result"},
		{`{"fio version": "3.33", "results": []}`, "not a womfs result"},
		{`{"schema": 1, "states": []}`, "not a womfs result"},
		{`{"schema": 1, "results": [{"codec": "pg2", "levels": 8}]}`, "not a womfs result"},
		{withPart(`"shard": 1, "shards": 0`), "shard 1/0"},
		{withPart(`"shard": 1, "shards": 2, "total": 9000000000000`), "damaged"},
		{withPart(`"shard": 1, "shards": 2, "total": 6, "rows": [0]`), "lists 1 rows and holds 3"},
		{withPart(`"shard": 1, "shards": 2, "total": 6, "rows": [0, 2, 2]`), "row 2 is listed twice"},
		{withPart(`"shard": 1, "shards": 2, "total": 6, "rows": [0, 2, 6]`), "outside its sweep"},
	} {
		_, err := result.Read(strings.NewReader(c.file))
		require.ErrorContains(t, err, c.want)
	}
}

func row(codec, levels string, erasesPerGiB float64) result.Result {
	r := result.Result{
		Config:   result.Config{Codec: codec, Blocks: 60, Basis: "same-chip"},
		Settings: map[string]string{"codec": codec, "levels": levels},
	}
	if erasesPerGiB > 0 {
		r.ErasesPerGiB = &erasesPerGiB
	}
	return r
}

func gains(results []result.Result) []string {
	texts := make([]string, len(results))
	for i, r := range results {
		if texts[i] = strings.Join(r.Warnings, "; "); r.Gain != nil {
			texts[i] += fmt.Sprint(*r.Gain, " over ", *r.Baseline)
		}
	}
	return texts
}

func TestSetGains(t *testing.T) {
	const noRow, noErases = "no gain is given: uncoded has no result with the same chip, workload, settings and seed",
		"no gain is given: uncoded has no erases to compare with"
	results := []result.Result{
		row("parity", "4", 300), row("uncoded", "4", 600),
		row("parity", "8", 100), row("uncoded", "8", 400),
		row("parity", "16", 50), row("uncoded", "16", 0),
		row("parity", "32", 20),
	}
	result.SetGains(results, "")
	require.Equal(t, []string{"2 over uncoded", "1 over uncoded", "4 over uncoded", "1 over uncoded", noErases, "", noRow}, gains(results))
	result.SetGains(results, "parity")
	require.Equal(t, []string{"1 over parity", "0.5 over parity", "1 over parity", "0.25 over parity", "1 over parity", "", "1 over parity"}, gains(results))

	results = []result.Result{row("pslc", "8", 90), row("parity", "8", 30)}
	result.SetGains(results, "")
	require.Equal(t, []string{"1 over pslc", "3 over pslc"}, gains(results))
}

func TestOnlyLikeIsComparedWithLike(t *testing.T) {
	for name, c := range map[string]struct {
		change   func(base, other *result.Result)
		compared bool
	}{
		"another chip":   {func(_, r *result.Result) { r.Config.Blocks++ }, false},
		"another size":   {func(_, r *result.Result) { r.Config.SizeBytes++ }, false},
		"another trace":  {func(_, r *result.Result) { r.Workload.Source = "b.csv" }, false},
		"another seed":   {func(_, r *result.Result) { r.Settings["seed"] = "2" }, false},
		"failed":         {func(_, r *result.Result) { r.Error = "no room" }, false},
		"failed base":    {func(base, _ *result.Result) { base.Error = "no room" }, false},
		"chip spelt out": {func(_, r *result.Result) { r.Settings["chip"] = "90MiB" }, true},
		"same spare": {func(base, r *result.Result) {
			base.Config.Basis, r.Config.Basis, r.Config.Blocks = "same-spare", "same-spare", 200
		}, true},
	} {
		results := []result.Result{row("uncoded", "8", 400), row("parity", "8", 100)}
		c.change(&results[0], &results[1])
		result.SetGains(results, "")
		require.Equal(t, c.compared, results[1].Gain != nil, name)
	}
}
