package drive

import (
	"fmt"

	"github.com/dustin/go-humanize/english"

	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/result"
)

// addWarnings says why figures are missing, and what else a reader must not overlook.
func (d *Drive) addWarnings(r *result.Result) {
	const compare = "--fill 80% starts from a used drive, and `womfs compare` repeats a workload until erases are steady"
	add := func(format string, args ...any) { r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...)) }
	switch {
	case d.stopped != nil: // the result has the reason, and the code may be past sampling
	case r.Flash.Erases == 0 && r.Flash.Programs == 0:
		add("nothing was written, so nothing was erased and 0%% of the drive's room was used; %s", compare)
	case r.Flash.Erases == 0:
		add("nothing was erased: the writes used %s; %s", d.roomUsed(r.Flash.Programs), compare)
	case r.ErasesPerGiB == nil:
		add("the erased blocks had taken no host writes, so there are no erases per GiB; %s", compare)
	}
	if r.LifetimeBytes != nil && d.plan.config.FaultsGrow() {
		add("faults grow with wear, so data may be lost before this lifetime ends; `womfs compare` with --retain finds where")
	}
	if r.Wear.ReadOnly {
		add("the drive wore out and turned read-only after %s were written", human.Bytes(r.Wear.WrittenBytes))
	}
	if err := d.window.unusualFailure; err != nil && d.stopped == nil {
		add("a write was refused: %v", err)
	}
	if r.Faults.FailedWrites > 0 {
		add("%s failed", english.Plural(int(r.Faults.FailedWrites), "write", ""))
	}
	if r.Faults.DroppedWrites > 0 {
		add("drop-writes threw away %s, which no other counter includes", english.Plural(int(r.Faults.DroppedWrites), "request", ""))
	}
	if d.power() != nil {
		add("the power is off: requests fail until power-on, or until the image is opened again")
	}
}

// roomUsed compares a number of programs with those that an erased drive takes
// before its first erase.
func (d *Drive) roomUsed(programs int64) string {
	room := float64(d.typicalLife()) * float64(d.plan.slots()-int64(d.plan.SlotsPerBlock))
	percent := 100 * float64(programs) / room
	used := fmt.Sprintf("about %.0f%%", percent)
	if percent < 0.01 {
		used = "under 0.01%"
	} else if percent < 10 {
		used = fmt.Sprintf("about %.2g%%", percent)
	}
	return fmt.Sprintf("%s of the drive's room, which is about %s of random pages before the first erase",
		used, human.Bytes(room*float64(d.plan.config.PageSize)))
}

// Assumptions returns the warnings that must go with every figure of the drive, whatever
// was written to it: that its code is an ideal one, say, or cannot keep a page on this chip.
func (d *Drive) Assumptions() []string {
	var r result.Result
	_ = d.do(func() error {
		d.addAssumptions(&r)
		return nil
	})
	return r.Warnings
}

// addAssumptions gives a result those warnings, and the figures that they speak of.
func (d *Drive) addAssumptions(r *result.Result) {
	found := d.retentionFindings()
	r.Voltages, r.UBERBound = found.Voltages, found.UBERBound
	r.Warnings = append(append(r.Warnings, d.doubts()...), found.Warnings...)
	if d.plan.codec.Ideal() {
		r.Warnings = append(r.Warnings, fmt.Sprintf("this is %s: it is assumed and not built, and stores no data", d.plan.codec.Summary()))
	}
	if d.counting != nil && d.plan.Rungs[0].Slow() {
		lives, relative := d.counting.Sampled()
		r.LifeError = &relative
		r.Warnings = append(r.Warnings, fmt.Sprintf("the gain rests on %d sampled lives of a slot, whose mean is known to ±%.2g%% at 95%%; "+
			"--fidelity cells encodes every write", lives, 100*relative))
	}
}
