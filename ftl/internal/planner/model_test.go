package planner

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheModelOfATierGivesTheKnownWriteAmplification(t *testing.T) {
	erasesPerWrite := func(c Code, d demand, blocks float64) float64 {
		m := newCodeModel(c)
		require.True(t, d.normalise())
		m.prepare(&d)
		finder := m.finder(0, classes)
		return blocks / finder.lifeWith(blocks) / (d.pages[0] + d.pages[1])
	}
	even := demand{pages: [classes]float64{1000}, writes: [classes]float64{1}}
	for spare, want := range map[float64]float64{0.1: 5.68, 0.25: 2.69, 0.5: 1.72} {
		assert.InEpsilon(t, want, 1000*erasesPerWrite(Code{Slots: 1000, Writes: 1, Wear: 1}, even, 1+spare), 0.03)
	}
	coded := Code{Slots: 100, Writes: 17, Wear: 1}
	assert.InEpsilon(t, 1.0/1700, erasesPerWrite(coded, even, 100), 0.01, "a roomy tier uses every write of every slot")
	skewed := demand{pages: [classes]float64{800, 200}, writes: [classes]float64{1, 4}}
	assert.Greater(t, erasesPerWrite(coded, skewed, 12.5), 1.5*erasesPerWrite(coded, even, 12.5), "cold pages waste theirs")
}
