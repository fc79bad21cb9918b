package drive

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/codec"
)

var update = flag.Bool("update", false, "write the images in testdata anew; after a release, only add to them")

// storedImages are kept as this release wrote them, so that no later one changes
// a cell layout, the scrambling or the file format unnoticed.
var storedImages = map[string]string{
	"uncoded":       "codec=uncoded",
	"uncoded-5":     "codec=uncoded levels=5",
	"uncoded-plain": "codec=uncoded levels=2 scramble=off",
	"pslc":          "codec=pslc",
	"parity":        "codec=parity levels=4",
	"womv":          "codec=womv2 levels=16",
	"rivest-shamir": "codec=rivest-shamir:b levels=4",
	"complement":    "codec=rivest-shamir:complement levels=3",
	"pg":            "codec=pg2:b levels=2",
	"eg":            "codec=eg3:b levels=2",
	"hamming":       "codec=hamming3:balanced levels=3",
	"trellis8":      "codec=trellis8 levels=3",
	"trellis64":     "codec=trellis64 levels=3",
	"trellis16x3":   "codec=trellis16x3 levels=3",
	"trellis64x3":   "codec=trellis64x3 levels=3",
	"trellis64r34":  "codec=trellis64r34 levels=4",
	"repetition":    "codec=parity+rep3 levels=3",
	"bch":           "codec=bch8+uncoded",
	"reed-solomon":  "codec=reed-solomon8+uncoded",
	"polar0.5":      "codec=polar0.5 levels=2",
	"polar1":        "codec=polar1",
	"polar1.5":      "codec=polar1.5 levels=5",
	"polar1.9":      "codec=polar1.9",
	"polar2.1":      "codec=polar2.1",
	"polar2.4":      "codec=polar2.4",
	"polar3":        "codec=polar3 levels=16",
	"guard-polar":   "codec=polar1+bch16",
	"guard-trellis": "codec=trellis8+bch8 levels=4",
	"guard-uncoded": "codec=uncoded+bch16",
	"defined":       "codec=mine levels=3",
	"pg1f3":         "codec=pg1f3:b levels=4",
	"pg2f3":         "codec=pg2f3:a levels=3",
	"pg1f5":         "codec=pg1f5:balanced",
	"pg2f5":         "codec=pg2f5:complement levels=5",
	"best":          "codec=pg2:best levels=3",
	"floating":      "codec=rivest-shamir:floating levels=3",
	"outer-hamming": "codec=hamming3+rivest-shamir:b+rep3 levels=3",
	"matrix":        "codec=matrix:b levels=3",
	"two-write":     "codec=matrix:two-write levels=3",
	"nearest":       "codec=nearest levels=2",
	"tiling":        "codec=tiling",
}

var storedCodes = []codec.Definition{
	ownCode,
	{Name: "matrix", Text: "H = [1 0 0 1 1 0; 0 1 0 1 0 1; 0 0 1 0 1 1]\n"},
	{Name: "nearest", Text: "a 000000 111111\nb 111000 000111\nnearest\n"},
	{Name: "tiling", Text: "grid = [\"0 1 2\", \"3 4 5\", \"6 7 -\"]\nperiod = [[2, 2], [3, -1]]\n"},
}

func TestStoredImagesStillOpen(t *testing.T) {
	for name, settings := range storedImages {
		t.Run(name, func(t *testing.T) {
			stored, path := filepath.Join("testdata", name+".img.zst"), imagePath(t)
			model := newSource(1).bytes(2 * testPage)
			if *update {
				storeImage(t, stored, settings, model)
			}
			file, err := zstd.DecodeTo(nil, contents(t, stored))
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(path, file, 0o600))

			// A change to an outer code's check cells would show as corrections.
			report, err := Check(path)
			require.NoError(t, err)
			require.Equal(t, []int{2, 0, 0}, []int{report.Pages, report.Corrected, report.Unreadable})
			d := openImage(t, path)
			require.Positive(t, d.Stats().Wear.Max)
			requireHolds(t, d, model)
			if testing.Short() && name == "pg2f5" {
				return // its encoder is a search in plain Go, which takes seconds under an emulator
			}
			churn(t, d, model, 2, 2, newSource(2))
			requireHolds(t, d, model)
		})
	}
}

// storeImage keeps the model on a drive that has been erased and rewritten.
func storeImage(t *testing.T, stored, settings string, model []byte) {
	c := configWith(t, "spare=100% "+settings)
	c.Definitions = storedCodes
	path, random := imagePath(t), newSource(3)
	d := createImage(t, path, shaped(t, 2, 1, c))
	churn(t, d, fill(t, d, random), 2, 3, random)
	write(t, d, model, 0)
	require.NoError(t, d.Close())
	require.NoError(t, os.MkdirAll("testdata", 0o777))
	require.NoError(t, os.WriteFile(stored, zstd.EncodeTo(nil, contents(t, path)), 0o666))
}

// These have version 3. Their pages are a year old, and rest on the fits and the table in the label.
func TestStoredImagesStillOpenWithTheirVoltagesAndFits(t *testing.T) {
	for name, codec := range map[string]string{"ecc-uncoded": "uncoded+ecc", "ecc-polar": "polar1.5+ecc", "ecc-narrow": "polar1@4+ecc"} {
		stored, path, random := filepath.Join("testdata", name+".img.zst"), imagePath(t), newSource(1)
		model := random.bytes(2 * testPage)
		if *update {
			d := createImage(t, path, shaped(t, 2, 1, configWith(t, "spare=100% voltages=tlc leak=1e-5 codec="+codec)))
			churn(t, d, fill(t, d, random), 2, 3, random)
			write(t, d, model, 0)
			require.NoError(t, errors.Join(d.Control("wait 1y"), d.Close()))
			require.NoError(t, os.WriteFile(stored, zstd.EncodeTo(nil, contents(t, path)), 0o666))
		}
		file, err := zstd.DecodeTo(nil, contents(t, stored))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, file, 0o600))

		d := openImage(t, path)
		requireHolds(t, d, model)
		require.Positive(t, d.Stats().Faults.Corrected, name)
		churn(t, d, model, 2, 2, newSource(2))
		requireHolds(t, d, model)
	}
}

// These have version 2, with blocks under several codes and every region that there is.
func TestStoredImagesStillOpenWithTheirTiers(t *testing.T) {
	for name, settings := range map[string]string{
		"adaptive":      "codec=adaptive+bch4",
		"adaptive-pslc": "codec=adaptive:pslc wear=charge bad-blocks=10% endurance-spread=10% worn=50% max-programs=2",
	} {
		t.Run(name, func(t *testing.T) {
			stored, path, random := filepath.Join("testdata", name+".img.zst"), imagePath(t), newSource(1)
			model := random.bytes(12 * testPage)
			if *update {
				d := createImage(t, path, shaped(t, 12, 6, configWith(t, "spare=400% "+settings)))
				skew(t, d, fill(t, d, random), 300, random)
				write(t, d, model, 0)
				require.NoError(t, d.Close())
				require.NoError(t, os.WriteFile(stored, zstd.EncodeTo(nil, contents(t, path)), 0o666))
			}
			file, err := zstd.DecodeTo(nil, contents(t, stored))
			require.NoError(t, err)
			require.NoError(t, os.WriteFile(path, file, 0o600))

			d := openImage(t, path)
			require.Positive(t, codedPages(d.Stats()))
			requireHolds(t, d, model)
			require.Zero(t, d.Stats().Faults.Corrected)
			skew(t, d, model, 40, random)
			requireHolds(t, d, model)
		})
	}
}
