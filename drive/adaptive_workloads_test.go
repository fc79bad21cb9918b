package drive

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// pattern gives the page of the i-th write to a drive of so many pages. A result of -n trims
// the first n pages.
type pattern func(i, pages int, random *rand.Rand) int

// ring writes a share of the drive in order, again and again.
func ring(percent int) pattern {
	return func(i, pages int, _ *rand.Rand) int { return i % (pages * percent / 100) }
}

// trimmedRing trims the ring after each round.
func trimmedRing(percent int) pattern {
	return func(i, pages int, _ *rand.Rand) int {
		if size := pages * percent / 100; i%size == 0 {
			return -size
		}
		return ring(percent)(i, pages, nil)
	}
}

// journalled rewrites a file, beside a journal that takes every tenth write.
func journalled(percent int) pattern {
	return func(i, pages int, _ *rand.Rand) int {
		file := pages * percent / 100
		if i%10 == 0 {
			return file + i/10%256
		}
		return (i - i/10) % file
	}
}

// movingWindow writes at random to a share of the drive, which moves on after so many drive writes.
func movingWindow(fill, percent int, stay float64) pattern {
	return func(i, pages int, random *rand.Rand) int {
		size := pages * percent / 100
		return (i/int(stay*float64(pages))*size + random.IntN(size)) % (pages * fill / 100)
	}
}

// hotFifth sends 80% of the writes to a fifth of the data, which moves on after so many rounds.
func hotFifth(fill int, stay float64) pattern {
	return func(i, pages int, random *rand.Rand) int {
		live := pages * fill / 100
		start := int(float64(i)/(stay*float64(live))) * (live / 5)
		if random.IntN(5) > 0 {
			return (start + random.IntN(live/5)) % live
		}
		return (start + live/5 + random.IntN(live-live/5)) % live
	}
}

// randomRuns overwrites runs of so many pages, at random places.
func randomRuns(fill, length int) pattern {
	var start int
	return func(i, pages int, random *rand.Rand) int {
		if i%length == 0 {
			start = random.IntN(pages*fill/100/length) * length
		}
		return start + i%length
	}
}

func zipfian(fill int) pattern {
	return func(_, pages int, random *rand.Rand) int {
		return int(math.Pow(float64(pages*fill/100), random.Float64())) - 1
	}
}

// lifetimeUnder fills a drive to a percentage, and returns its steady lifetime under a pattern.
func lifetimeUnder(t *testing.T, settings string, fill int, next pattern) float64 {
	d := newDrive(t, configWith(t, "fidelity=pages "+settings))
	page, pages, random := make([]byte, 4096), d.plan.Pages, rand.New(rand.NewPCG(1, 2))
	write(t, d, make([]byte, pages*fill/100*len(page)), 0)
	for i := 1; i <= 44*pages; i++ {
		if i == 24*pages {
			d.ResetStats()
		}
		var err error
		if at := int64(next(i, pages, random) * len(page)); at < 0 {
			err = d.Trim(0, -at)
		} else {
			_, err = d.WriteAt(page, at)
		}
		if err != nil {
			require.NoError(t, err)
		}
	}
	return *d.Stats().LifetimeBytes
}

// Each workload ends the drive too soon without any one of the rules that it is named for.
func TestEachRuleOfTheAdaptiveDriveHasAWorkloadThatNeedsIt(t *testing.T) {
	const (
		fine   = "size=4MiB block-cells=256Ki codec=adaptive"
		middle = "size=8MiB block-cells=512Ki codec=adaptive"
		coarse = "size=4MiB block-cells=1Mi spare=40% codec=adaptive"
	)
	for rules, c := range map[string]struct {
		drive   string
		fill    int
		pattern pattern
		minGB   float64
	}{
		"rates rise with the class, order is measured, levelling keeps a block's code": {
			middle + ":all max-programs=1", 89, journalled(42), 60,
		},
		"order needs a block to drain, a tier gets its blocks before its code, pages cool with a lag": {
			middle + ":all max-programs=2", 57, journalled(29), 115,
		},
		"cooled pages cost copies and are demoted, a further tier needs a margin and an open block and must beat the measured wear": {
			coarse, 90, movingWindow(90, 10, 5), 36,
		},
		"misplaced pages count as spent, colder tiers first make room":      {middle, 90, movingWindow(90, 10, 5), 55},
		"a nearly full block gets a denser code":                            {middle, 70, movingWindow(70, 20, 2), 34.5},
		"a plan that is outgrown is made anew, a code has room for a swing": {fine + " spare=8%", 46, movingWindow(46, 12, 7), 38},
		"codes that lose to plain storage are penalised":                    {fine, 100, hotFifth(100, 0.3), 5.45},
		"a code that misses its prediction is penalised":                    {middle, 20, movingWindow(20, 12, 4), 130},
		"the plan in force is favoured":                                     {middle + ":all", 24, randomRuns(24, 16), 162},
		"runs leave emptier blocks":                                         {middle + ":all max-programs=datasheet", 39, randomRuns(39, 64), 88},
		"room lasts through the peaks":                                      {middle, 90, trimmedRing(40), 70},
		"an ordered file stays in one tier":                                 {"size=16MiB block-cells=1Mi codec=adaptive:all max-programs=4", 42, trimmedRing(33), 315},
	} {
		assert.Greater(t, lifetimeUnder(t, c.drive, c.fill, c.pattern)/1e9, c.minGB, rules)
	}
}

func TestMoreCodesToPickFromDoNotShortenTheLife(t *testing.T) {
	for name, c := range map[string]struct {
		programs string
		fill     int
		pattern  pattern
	}{
		"sequential":              {"4", 25, ring(25)},
		"sequential, 2 programs":  {"2", 30, ring(30)},
		"a file among cold data":  {"4", 70, ring(15)},
		"a file and a journal":    {"4", 50, journalled(25)},
		"a file that barely fits": {"unlimited", 90, ring(15)},
		"skewed":                  {"datasheet", 50, zipfian(50)},
		"pSLC barely fits":        {"2", 91, ring(12)},
		"long runs":               {"datasheet", 35, randomRuns(35, 8)},
	} {
		lifetime := func(codec string) float64 {
			return lifetimeUnder(t, "size=8MiB block-cells=512Ki max-programs="+c.programs+" codec="+codec, c.fill, c.pattern)
		}
		assert.Greater(t, lifetime("adaptive:all")/max(lifetime("adaptive"), lifetime("adaptive:pslc")), 0.97, name)
	}
}
