package bench

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestWorkloadsHaveTheirDistributions(t *testing.T) {
	const pages, draws = 100, 200_000
	weights := map[string]func(page int) float64{
		"uniform":    func(int) float64 { return 1 },
		"sequential": func(int) float64 { return 1 },
		"zipf":       func(page int) float64 { return 1 / float64(page+1) },
		"hotcold": func(page int) float64 {
			if page < 20 {
				return 80.0 / 20
			}
			return 20.0 / 80
		},
	}
	for _, w := range workloads {
		got, want, total := make([]float64, pages), make([]float64, pages), 0.0
		for page := range pages {
			total += weights[w.name](page)
		}
		for page := range pages {
			want[page] = draws * weights[w.name](page) / total
		}
		r := newRandom(1, forPlaces)
		for i := range int64(draws) {
			got[w.pick(&r, pages, i%pages)]++
		}
		assert.Less(t, stat.ChiSquare(got, want), distuv.ChiSquared{K: pages - 1}.Quantile(0.999), w.name)
		assert.Zero(t, w.pick(&r, 1, 0), "a drive of one page")
	}
}

func TestEditChangesExactlyItsShare(t *testing.T) {
	for share, want := range map[float64]int{0.0001: 1, 0.05: 205, 1: 4096} {
		w, err := newWriter(content{edit: share}, 1, 4096)
		require.NoError(t, err)
		page, changed := make([]byte, 4096), 0
		w.change(page)
		for _, b := range page {
			changed += min(int(b), 1)
		}
		assert.Equal(t, want, changed)
	}
}

func contentFile(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "content")
	require.NoError(t, os.WriteFile(path, data, 0o600))
	return path
}

func TestFileContentWrapsAround(t *testing.T) {
	for text, want := range map[string][]string{"abc": {"abcabcab"}, "0123456789": {"01234567", "89012345"}} {
		w, err := newWriter(content{path: contentFile(t, []byte(text))}, 1, 8)
		require.NoError(t, err)
		seen, page := map[string]bool{}, make([]byte, 8)
		for range 50 {
			require.NoError(t, w.fresh(page))
			seen[string(page)] = true
		}
		w.close()
		assert.Len(t, seen, len(want))
		for _, page := range want {
			assert.True(t, seen[page], page)
		}
	}
}

func TestContentMattersWithoutScrambling(t *testing.T) {
	const small = tiny + "size=32KiB block-cells=24Ki levels=4 scramble=off "
	rows := run(t, experiment(small+"placement=in-place content=random,edit:1%"))
	assert.Greater(t, gain(t, rows[3]), 2*gain(t, rows[1]))
	requireIntact(t, rows[3], 64)

	zeros := experiment(small + "codec=rivest-shamir:b content=file:" + contentFile(t, make([]byte, 10)))
	r := run(t, zeros)[0]
	assert.Nil(t, r.ErasesPerGiB)
	assert.Contains(t, warned(r), "at its cap of 512 writes a slot")
	assert.Contains(t, warned(run(t, zeros.in(UntilWorn))[0]), "did not wear out")
}
