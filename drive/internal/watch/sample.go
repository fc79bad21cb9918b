package watch

import (
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/result"
)

// The most that a sample shows.
const (
	sampleBlocks = 256
	sampleSlots  = 32
	sampleCells  = 96
)

// SampleWear returns a sample with the erases of evenly spaced blocks, and no levels.
func SampleWear(m medium.Medium, blocks int) *result.Sample {
	s := &result.Sample{BlockStep: (blocks-1)/sampleBlocks + 1, Levels: [][]byte{}}
	for block := 0; block < blocks; block += s.BlockStep {
		s.BlockErases = append(s.BlockErases, m.Erases(ftl.Block(block)))
	}
	return s
}

// SampleLevels returns evenly spaced cells of evenly spaced slots, among so many from the first.
func SampleLevels(m *medium.Cells, first ftl.Slot, slots int) [][]byte {
	rows := make([][]byte, min(slots, sampleSlots))
	for i := range rows {
		cells := m.Levels(first + ftl.Slot(i*slots/len(rows)))
		rows[i] = make([]byte, sampleCells)
		for j := range rows[i] {
			rows[i][j] = byte(cells.At(j * cells.Cells() / sampleCells))
		}
	}
	return rows
}
