// Package binomial bounds the chance of an event from a count of it.
package binomial

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Upper is the exact one-sided bound of Clopper and Pearson, for so many events in so many trials.
func Upper(events, trials, confidence float64) float64 {
	switch {
	case events == trials:
		return 1
	case events == 0 && trials > 1e9:
		// The general form loses digits over the billions of trials that cells make.
		return -math.Expm1(math.Log(1-confidence) / trials)
	}
	return mathext.InvRegIncBeta(events+1, trials-events, confidence)
}
