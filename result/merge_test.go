package result_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/result"
)

func sweep() result.Document {
	doc := result.Document{Version: "v1", Command: "womfs compare --levels 4,8,16"}
	for i, levels := range []string{"4", "8", "16"} {
		doc.Results = append(doc.Results, row("uncoded", levels, 700), row("pslc", levels, 1000/3.0), row("parity", levels, float64(i)*70))
	}
	doc.Results[4].Warnings = []string{"few erases"}
	result.SetGains(doc.Results, "pslc")
	return doc
}

// shard has been through a file, with the gains that its own rows allow.
func shard(t *testing.T, k, n int) result.Document {
	doc := sweep()
	rows := doc.Results
	doc.Results, doc.Part = nil, &result.Part{Shard: k, Shards: n, Total: len(rows), Plan: "p", Baseline: "pslc"}
	for i := k - 1; i < len(rows); i += n {
		doc.Results, doc.Part.Rows = append(doc.Results, rows[i]), append(doc.Part.Rows, i)
	}
	result.SetGains(doc.Results, "pslc")
	doc, err := result.Read(strings.NewReader(written(t, doc)))
	require.NoError(t, err)
	return doc
}

func merged(t *testing.T, docs ...result.Document) result.Document {
	doc, err := result.Merge(docs...)
	require.NoError(t, err)
	return doc
}

func TestShardsMergeIntoTheUnshardedResult(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 11; n++ {
		var shards []result.Document
		for _, k := range random.Perm(n) {
			shards = append(shards, shard(t, k+1, n))
		}
		require.Equal(t, written(t, sweep()), written(t, merged(t, append(shards, shards[0])...)), "%d shards", n)
	}
}

func TestMissingShardsAreNamedAndCanFollow(t *testing.T) {
	some := merged(t, shard(t, 4, 4), shard(t, 2, 4))
	require.Equal(t, []int{1, 3}, some.Part.Missing())
	some, err := result.Read(strings.NewReader(written(t, some)))
	require.NoError(t, err)
	require.Equal(t, written(t, sweep()), written(t, merged(t, shard(t, 1, 4), some, shard(t, 3, 4))))

	interrupted := shard(t, 1, 2)
	interrupted.Results, interrupted.Part.Rows = interrupted.Results[:2], interrupted.Part.Rows[:2]
	require.Equal(t, []int{1}, merged(t, interrupted, shard(t, 2, 2)).Part.Missing())
	require.Equal(t, []int{3}, merged(t, shard(t, 2, 2), shard(t, 1, 4)).Part.Missing())
}

func TestPartsThatDoNotBelongTogether(t *testing.T) {
	for want, change := range map[string]func(*result.Document){
		"one version":         func(d *result.Document) { d.Version = "v2" },
		"different sweeps":    func(d *result.Document) { d.Part.Plan, d.Command = "q", "womfs compare" },
		"give every shard":    func(d *result.Document) { d.Part.Plan = "q" },
		"one is whole":        func(d *result.Document) { d.Part = nil },
		"row 0 of the sweep,": func(d *result.Document) { d.Results[0].Flash.Erases++ },
	} {
		other := shard(t, 1, 2)
		change(&other)
		_, err := result.Merge(shard(t, 1, 2), other)
		require.ErrorContains(t, err, "cannot merge results 1 and 2: ")
		require.ErrorContains(t, err, want)
	}
}

func TestWholeResultsAreListedTogether(t *testing.T) {
	alone := func(r result.Result) result.Document {
		doc := result.Document{Version: "v1", Command: "womfs compare --codec " + r.Config.Codec, Results: []result.Result{r}}
		result.SetGains(doc.Results, "")
		return doc
	}
	require.Equal(t, written(t, sweep()), written(t, merged(t, sweep(), sweep())))

	parity, uncoded := alone(row("parity", "8", 100)), alone(row("uncoded", "8", 400))
	both := merged(t, parity, uncoded)
	require.Equal(t, parity.Command+"\n"+uncoded.Command, both.Command)
	require.Equal(t, []string{"4 over uncoded", "1 over uncoded"}, gains(both.Results))
	require.Equal(t, []string{"1 over parity"}, gains(parity.Results), "the input is not changed")

	unlike := merged(t, parity, alone(row("uncoded", "4", 400)))
	require.Equal(t, gains(slices.Concat(parity.Results, uncoded.Results)), gains(unlike.Results))
}
