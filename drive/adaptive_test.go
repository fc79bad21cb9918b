package drive

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/internal/testutil"
	"github.com/womfs/womfs/result"
)

// roomy returns an adaptive drive of 48 small pages on 12 blocks of 8 slots.
func roomy(t testing.TB, settings string) Config {
	return shaped(t, 48, 8, configWith(t, "codec=adaptive spare=100% "+settings))
}

// skew overwrites pages, the first ones most often, and keeps the model up to date.
func skew(t testing.TB, d *Drive, model []byte, writes int, random source) {
	t.Helper()
	for range writes {
		offset := random.IntN(1+random.IntN(1+random.IntN(len(model)/testPage))) * testPage
		copy(model[offset:], random.bytes(8))
		write(t, d, model[offset:][:testPage], int64(offset))
	}
}

func codedPages(r result.Result) (pages int) {
	for _, tier := range r.Tiers {
		if strings.HasPrefix(tier.Codec, "p") {
			pages += tier.Pages
		}
	}
	return pages
}

func TestAdaptiveNames(t *testing.T) {
	for typed, want := range map[string]string{
		"Adaptive": "adaptive", "adaptive:PSLC": "adaptive:pslc", "adaptive:uncoded + BCH16": "adaptive:uncoded+bch16",
	} {
		name, err := CodecName(typed, 8)
		require.NoError(t, err)
		assert.Equal(t, want, name)
	}
	for typed, want := range map[string]string{
		"adaptive:b": "takes no strategy", "bch8+adaptive": "a guard", "adaptive+rep3": "a guard",
		"adaptive+bch0": "T is from 1", "adaptiv": "did you mean adaptive",
	} {
		_, err := CodecName(typed, 8)
		assert.ErrorContains(t, err, want)
	}
	c := small(t, "levels=3")
	c.Codec, c.Definitions = "adaptive", []codec.Definition{{Name: "adaptive", Text: ownCode.Text}}
	assert.NotEmpty(t, c.Describe().Config.CodeSHA256, "a user's code keeps its name")

	cost := func(name string) float64 { return configWith(t, "codec="+name).Describe().CellCost }
	assert.Equal(t, 1.0, cost("adaptive"))
	assert.Equal(t, cost("uncoded+bch16"), cost("adaptive+bch16"))
}

func TestAnAdaptiveDriveBehavesLikeAByteSliceAndItsTiersAddUp(t *testing.T) {
	for _, settings := range []string{
		"", "codec=adaptive:pslc spare=300%", "codec=adaptive:uncoded", "levels=2 spare=300%", "levels=5 placement=in-place",
		"levels=16 scramble=off gc=fifo", "codec=adaptive+bch8 write-error=1e-4", "write-cache=4KiB wear=charge bad-blocks=10%",
	} {
		d, random := newDrive(t, roomy(t, settings)), newSource(1)
		model := fill(t, d, random)
		skew(t, d, model, 300, random)
		require.NoError(t, exercise(d, model, 0, random, true, func() bool { return d.Progress().PageWrites > 900 }), settings)
		requireHolds(t, d, model)

		require.NoError(t, d.Drain())
		r, sum := d.Stats(), result.Tier{}
		for _, tier := range r.Tiers {
			sum.Blocks += tier.Blocks
			sum.Pages += tier.Pages
			sum.Erases += tier.Erases
			sum.PageWrites += tier.PageWrites
		}
		want := result.Tier{
			Blocks: r.Config.Blocks - 1 - r.Wear.BadBlocks, Pages: d.ftl.Status().LivePages,
			Erases: r.Flash.Erases, PageWrites: d.Progress().PageWrites,
		}
		assert.Equal(t, want, sum, settings)
	}
}

func TestAnAdaptiveImageKeepsItsCodesAndWhatItLearned(t *testing.T) {
	path, random := imagePath(t), newSource(1)
	d := createImage(t, path, roomy(t, ""))
	model := fill(t, d, random)
	skew(t, d, model, 500, random)
	d.ResetStats()
	before := d.Stats()
	require.Positive(t, codedPages(before))
	require.NoError(t, d.Close())
	assert.EqualValues(t, 2, contents(t, path)[12], "the format's version")

	report, err := Check(path)
	require.NoError(t, err)
	assert.Equal(t, []int{48, 0}, []int{report.Pages, report.Unreadable})
	d = openImage(t, path)
	assert.Equal(t, before.Tiers, d.Stats().Tiers)
	skew(t, d, model, 100, random)
	assert.Positive(t, codedPages(d.Stats()))
	requireHolds(t, d, model)
}

func TestAPowerCutAtAnyStepOfAnAdaptiveDrive(t *testing.T) {
	d, random := newDrive(t, roomy(t, "")), newSource(1)
	model := fill(t, d, random)
	coded := 0
	for cut := range effort(100, 400) {
		coded += min(codedPages(d.Stats()), 1)
		require.NoError(t, d.PowerCutAfter(int64(cut%13)))
		for {
			offset, data := random.IntN(1+random.IntN(48))*testPage, random.bytes(testPage)
			if _, err := d.WriteAt(data, int64(offset)); err != nil {
				require.ErrorIs(t, err, ErrPowerOff)
				break
			}
			copy(model[offset:], data)
		}
		require.NoError(t, d.PowerOn())
		requireHolds(t, d, model)
	}
	require.Greater(t, coded, 50, "cuts must fall on coded blocks")
}

func TestACodedDriveCanBeFilledAtOnce(t *testing.T) {
	d, random := newDrive(t, shaped(t, 128, 12, configWith(t, "codec=adaptive levels=4 spare=10%"))), newSource(1)
	model := make([]byte, d.Size())
	skew(t, d, model[:4*testPage], 1500, random)
	r := d.Stats()
	require.Equal(t, r.Config.Blocks-1, r.Series[len(r.Series)-1].Blocks["polar0.5"], "every block has the sparsest code")
	requireHolds(t, d, fill(t, d, random))
	requireHolds(t, d, fill(t, d, random))
}

func TestPseudoSLCBlocksWearLessAndWorkFaster(t *testing.T) {
	stats := func(name string) result.Result {
		d, random := newDrive(t, shaped(t, 64, 24, configWith(t, "fidelity=pages spare=2000% codec="+name))), newSource(1)
		model := fill(t, d, random)
		churn(t, d, model, 64, 200, random)
		d.ResetStats()
		churn(t, d, model, 64, 200, random)
		return d.Stats()
	}
	plain, mixed := stats("uncoded"), stats("adaptive:pslc")
	ratio := float64(plain.Config.SlotsPerBlock) / float64(plain.Config.BlockCells/(8*testPage))
	assert.InEpsilon(t, ratio, *mixed.ErasesPerGiB / *plain.ErasesPerGiB, 0.05)
	assert.InEpsilon(t, 50_000.0/3000/ratio, *mixed.LifetimeBytes / *plain.LifetimeBytes, 0.05)
	assert.InEpsilon(t, 800e-6/8, float64(mixed.Flash.WriteLatencyP50), 0.02, "a page of 512 bytes at the time of two levels")
}

func TestAnAdaptiveDriveAllocatesNothingForAWrite(t *testing.T) {
	d, random := newDrive(t, roomy(t, "")), newSource(1)
	model := fill(t, d, random)
	skew(t, d, model, 2000, random)
	assert.Zero(t, testing.AllocsPerRun(200, func() { _, _ = d.WriteAt(model[:testPage], int64(random.IntN(48))*testPage) }))
}

// BenchmarkAdaptive counts without cells, at fills where the controller has the most and the
// least to do for each write.
func BenchmarkAdaptive(b *testing.B) {
	for name, pages := range map[string]int{"full": 16384, "quarter": 4096} {
		b.Run(name, func(b *testing.B) {
			d := newDrive(b, configWith(b, "codec=adaptive block-cells=1Mi fidelity=pages"))
			page, random := make([]byte, 4096), rand.New(rand.NewPCG(1, 1))
			hotCold := func() {
				among := pages / 5
				if random.IntN(4) == 0 {
					among = pages
				}
				if _, err := d.WriteAt(page, 4096*int64(random.IntN(among))); err != nil {
					b.Fatal(err)
				}
			}
			for d.Progress().Erases < 3000 {
				hotCold()
			}
			for b.Loop() {
				hotCold()
			}
			testutil.ReportSlotCopies(b)
		})
	}
}

// BenchmarkRefill reports simulated times: the slowest write, when a drive that has coded all
// its blocks for a few pages is filled at once, and that of a plain drive which is full.
func BenchmarkRefill(b *testing.B) {
	for _, name := range []string{"adaptive", "uncoded"} {
		b.Run(name, func(b *testing.B) {
			d := newDrive(b, configWith(b, "block-cells=1Mi fidelity=pages codec="+name))
			page, random := make([]byte, 4096), rand.New(rand.NewPCG(1, 1))
			for d.Progress().Erases < 2*int64(d.plan.Blocks) {
				write(b, d, page, 4096*random.Int64N(500))
			}
			d.ResetStats()
			var slowest float64
			for _, at := range slices.Concat(random.Perm(d.plan.Pages), random.Perm(d.plan.Pages)) {
				start := d.meter.Now()
				write(b, d, page, 4096*int64(at))
				slowest = max(slowest, float64(d.meter.Since(start)))
			}
			b.ReportMetric(1000*slowest, "slowest-simulated-ms")
			b.ReportMetric(float64(d.Progress().Erases), "erases")
		})
	}
}
