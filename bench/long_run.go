package bench

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/womfs/womfs/result"
)

// Data that is never rewritten makes erases look steady long before they are. Its blocks
// stand still until wear levelling moves them, all in one wave, some 20 laps apart. So a
// drive with much of it takes a long run, which spans several waves.
const (
	// muchStill is the share of the chip's slots from which the waves add 1% to the erases.
	muchStill                       = 0.15
	longWarmupLaps, longCountedLaps = 96, 128
	// maxLongWrites keeps a long run to some seconds on the model.
	maxLongWrites = 128 << 20
	// closeToLong is how far a figure may be from a run of any greater length without a warning.
	closeToLong = 0.02
	// The waves grow rarer with wear. They are so many laps apart in a long run, in one of twice
	// its length, and over a drive's whole life.
	lapsPerWave, lapsPerLaterWave, lapsPerWaveInLife = 22, 32, 67
)

// An adaptive drive may hold still for a while, and then learn something new.
const adaptiveWarmupWrites = 30

// hasAdapted reports whether a drive is adaptive, and has taken up tiers or another code than its first.
func hasAdapted(res *result.Result) bool { return len(res.Tiers) > 1 || hasRecoded(res) }

// hasRecoded reports whether an adaptive drive has taken up another code than its first.
func hasRecoded(res *result.Result) bool {
	isNarrowed := strings.Contains(res.Config.Codec, "@")
	return slices.ContainsFunc(res.Tiers, func(t result.Tier) bool {
		isFirst := strings.HasPrefix(t.Codec, "uncoded") && (isNarrowed || !strings.Contains(t.Codec, "@"))
		return !isFirst
	})
}

// letAdapt gives an adaptive drive that has settled the time to change its mind.
func (t *trial) letAdapt() error {
	due := result.Bytes(adaptiveWarmupWrites*t.config.Size) - t.warmupBytes
	stats := t.host.drive.Stats()
	// One that has found nothing to gain is counted over the same writes as its baseline.
	isPlain := !hasAdapted(&stats)
	// A drive with cells would take too long, and one of low endurance would wear out.
	lifeNeeded := t.host.drive.LifeUsed() * float64(due+t.warmupBytes) / float64(t.warmupBytes)
	if isPlain || due <= 0 || t.host.ledger != nil || 4*lifeNeeded > 1 {
		return nil
	}
	t.foresee(int64(due)/t.pageSize(), t.countedWrites())
	// The first half may hold the change, so only the second says what to expect.
	for range 2 {
		t.restart()
		err := t.playLaps(1, int64(due)/t.pageSize()/2)
		t.warmupBytes += t.host.sent.WriteBytes
		if err != nil {
			return err
		}
	}
	stats = t.host.drive.Stats()
	t.settledAt = new(ratesOf(stats))
	return nil
}

func (t *trial) stillShare() float64 { return float64(t.stillPages) / float64(t.slots()) }
func (t *trial) hasMuchStill() bool  { return t.stillShare() >= muchStill }

// excess is the share by which a run with waves so many laps apart erases more than a whole life does.
func (t *trial) excess(laps float64) float64 {
	return t.stillShare() * (1/laps - 1.0/lapsPerWaveInLife)
}

// longFactor is 2 if a long run must be twice its usual length to leave room for chance within closeToLong.
func (t *trial) longFactor() int64 {
	if t.excess(lapsPerWave) > 0.75*closeToLong {
		return 2
	}
	return 1
}

// lapsIfLong is the laps of a long run, if it looks as if there will be one.
func (t *trial) lapsIfLong() int64 {
	for factor := t.longFactor(); factor > 0 && t.hasMuchStill() && t.host.ledger == nil; factor-- {
		if all := factor * (longWarmupLaps + longCountedLaps); t.writesPerLap*all <= maxLongWrites {
			return all
		}
	}
	return 0
}

// runLong goes on from a warm-up that has settled after so many laps. A row without cells
// then counts the long run itself. One with cells is only checked against it.
func (t *trial) runLong(laps int64) error {
	if !t.hasMuchStill() {
		return t.letAdapt()
	}
	stats := t.host.drive.Stats()
	writesPerLap := float64(stats.Host.PageWrites) / float64(stats.Flash.Erases) * float64(t.lap())
	lifePerLap := t.host.drive.LifeUsed() / float64(laps)
	const usual = longWarmupLaps + longCountedLaps
	factor := min(t.longFactor(), int64(min(maxLongWrites/writesPerLap, 1/(4*lifePerLap), 2*usual)/usual))
	if t.host.ledger != nil || factor <= 0 {
		t.warn("much of the data is never rewritten, and the run is too short to include the wear levelling that moves it; " +
			"a long run erases up to 8% more, and a longer --warmup and --writes measure that")
		return nil
	}
	t.longExcess = t.excess([]float64{1: lapsPerWave, 2: lapsPerLaterWave}[factor])
	if factor < t.longFactor() {
		t.warn(fmt.Sprintf("much of the data is never rewritten, and wear levelling moves it more often in this run than "+
			"later on; a longer --warmup and --writes erase up to %.1f%% less", 100*t.longExcess))
	}
	t.foreseeLaps(laps, factor*usual)
	if _, err := t.warmUpFor(max(factor*longWarmupLaps-laps, 1)); err != nil {
		return err
	}
	if !t.warmsUpOnModel() {
		t.minLaps, t.settledAt = factor*longCountedLaps, nil
		return nil
	}
	long, err := t.warmUpFor(factor * longCountedLaps)
	t.longRun = new(ratesOf(long))
	return err
}

func (t *trial) judgeAgainstLongRun(res *result.Result) {
	if t.longRun == nil || res.ErasesPerGiB == nil {
		return
	}
	// Longer runs lie between that one and a whole life.
	if agree(*res.ErasesPerGiB, t.longRun.erases, closeToLong) && agree(*res.ErasesPerGiB, t.longRun.erases*(1-t.longExcess), closeToLong) {
		return
	}
	t.warn(fmt.Sprintf("a long run without cells gives %.4g erases per GiB, which this count misses by %.1f%%, since "+
		"cold data is moved in rare waves; --fidelity pages counts that long",
		t.longRun.erases, 100*math.Abs(*res.ErasesPerGiB/t.longRun.erases-1)))
}
