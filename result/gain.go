package result

import (
	"fmt"
	"slices"
	"strings"

	"github.com/womfs/womfs/internal/setting"
)

const noGain = "no gain is given: "

// SetGains sets the Gain and Baseline of each result from the row of the
// baseline codec that has the same workload, settings and chip (or, on the
// same-spare basis, any chip). An empty baseline means uncoded+ecc or uncoded, if one is among
// the results, else the first. A row that has erases and still gets no gain
// has a warning that says why, and so has one whose gain is that of a small
// drive only. Calling it again replaces all of this.
func SetGains(results []Result, baseline string) {
	if baseline == "" {
		var codecs []string
		for i := range results {
			codecs = append(codecs, results[i].Config.Codec)
		}
		baseline = setting.DefaultBaseline(codecs)
	}
	baselines := map[string]*Result{}
	for i := range results {
		r := &results[i]
		if r.Config.Codec == baseline && baselines[r.conditions()] == nil {
			baselines[r.conditions()] = r
		}
	}
	for i := range results {
		r := &results[i]
		r.Gain, r.GainMoving, r.Baseline = nil, nil, nil
		r.Warnings = slices.DeleteFunc(slices.Clone(r.Warnings), func(w string) bool {
			return strings.HasPrefix(w, noGain) || strings.HasPrefix(w, tooFewBlocks)
		})
		switch base := baselines[r.conditions()]; {
		case !r.measured():
		case base == nil || base.Error != "":
			r.Warnings = append(r.Warnings, noGain+baseline+" has no result with the same chip, workload, settings and seed")
		case !base.measured():
			r.Warnings = append(r.Warnings, noGain+baseline+" has no erases to compare with")
		default:
			r.Gain, r.Baseline = new(*base.ErasesPerGiB / *r.ErasesPerGiB), new(baseline)
			r.Warnings = append(r.Warnings, r.sizeWarning(base)...)
			if base.ErasesPerGiBMoving != nil && r.ErasesPerGiBMoving != nil && *r.ErasesPerGiBMoving > 0 {
				r.GainMoving = new(*base.ErasesPerGiBMoving / *r.ErasesPerGiBMoving)
			}
		}
	}
}

func (r *Result) measured() bool {
	return r.Error == "" && r.ErasesPerGiB != nil && *r.ErasesPerGiB > 0
}

// conditions is equal for rows that may be compared.
func (r *Result) conditions() string {
	settings := r.ownSettings()
	delete(settings, "codec")
	// The chip as it was built counts, however it was asked for.
	delete(settings, "chip")
	blocks := r.Config.Blocks
	if r.Config.Basis == "same-spare" {
		blocks = 0
	} else {
		delete(settings, "spare")
	}
	w := r.Workload
	return fmt.Sprintf("%q %q %d %d", settings, []string{w.Name, w.Source, w.Label, w.FS, r.Config.Basis}, r.Config.SizeBytes, blocks)
}
