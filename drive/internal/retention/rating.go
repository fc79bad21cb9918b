// Package retention works out how well pages keep on a chip with faults. It fits +ecc to a rating,
// plans hard and soft reads, bounds the chance to lose a page, and says where that bound is in doubt.
package retention

import (
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/drive/internal/voltage"
	"github.com/womfs/womfs/errmodel"
)

// Rating is a chip's faults, and how long and how surely a code with +ecc must keep a page under them.
type Rating struct {
	// Table is nil if cells read as their levels. Source is its name.
	Table           *voltage.Table
	Source          string
	FixedThresholds bool
	Temperature     voltage.Celsius
	Rates           errmodel.Rates

	For       time.Duration
	UBER      float64
	PageBytes int
}

// Exposure is what a page has been through when it is read.
type Exposure struct {
	// Waited is the time in which charge has leaked.
	Waited time.Duration
	// Age and Wear are as the table of voltages counts them.
	Age  voltage.Days
	Wear voltage.Cycles
}

// exposure is that of a page on a worn-out block, at the end of its rated time.
func (r Rating) exposure() Exposure {
	return Exposure{Waited: r.For, Age: r.Temperature.Age(r.For), Wear: voltage.Cycles(r.Rates.Endurance)}
}

func (r Rating) pageBits() float64 { return 8 * float64(r.PageBytes) }

func (r Rating) conditions(levels int, e Exposure) *voltage.Conditions {
	return r.Table.At(voltage.State{Age: e.Age, Wear: e.Wear, Levels: levels, Fixed: r.FixedThresholds})
}

// channels returns how cells that use so many levels read. There is no soft read without voltages.
func (r Rating) channels(levels int, e Exposure) (hard, soft device.Channel) {
	moved := r.Rates.Channel(levels, e.Waited)
	if r.Table == nil {
		return moved, nil
	}
	c := r.conditions(levels, e)
	return inSeries(moved, c.HardChannel()), inSeries(moved, c.SoftChannel())
}

// inSeries is the channel of a cell whose level goes through the first, and is then sensed through the second.
func inSeries(first, second device.Channel) device.Channel {
	both := make(device.Channel, len(first))
	for level, row := range first {
		both[level] = make([]float64, len(second[0]))
		for reached, chance := range row {
			floats.AddScaled(both[level], chance, second[reached])
		}
	}
	return both
}

// Fit fits a codec with +ecc to the rating.
func (r Rating) Fit(c *codec.Codec) (codec.Fit, error) {
	hard, soft := r.channels(c.LevelsInUse(), r.exposure())
	fit, err := c.Fit(r.PageBytes, codec.Rating{UBER: r.UBER, Hard: hard, Soft: soft})
	if err != nil {
		return "", fmt.Errorf("%w; use a shorter --rated-for, a higher --rated-uber or fewer levels", err)
	}
	return fit, nil
}

// Tolerated is the wrong cells that a page under +ecc may have before it is worth moving: most of
// those that it is rated for, and clearly more than a page that has just been written.
func (r Rating) Tolerated(code medium.Code) int {
	wrongAfter := func(span time.Duration) (cells float64) {
		for level, row := range r.Rates.Channel(code.LevelsInUse, span) {
			cells += (1 - row[level]) * float64(code.Cells()) / float64(code.LevelsInUse)
		}
		return cells
	}
	fresh := wrongAfter(0)
	return int(max(0.75*wrongAfter(r.For), fresh+4*math.Sqrt(fresh)))
}
