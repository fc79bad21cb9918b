package voltage

import (
	"time"

	"github.com/womfs/womfs/internal/human"
)

// TLCName is the name of the built-in chip.
const TLCName = "tlc"

// TLC returns a real chip of 8 levels after 2,000 cycles, on a scale where 512 is the
// highest voltage.
//
// The figures are from Table 5 of Y. Cai, S. Ghose, E. F. Haratsch, Y. Luo and O. Mutlu, "Error
// Characterization, Mitigation, and Recovery in Flash-Memory-Based Solid-State Drives", Proceedings
// of the IEEE 105(9), 2017 (arXiv:1706.08642). They were taken from a public transcription that was
// checked against the paper. The paper gives no temperature, so 25 °C is assumed.
func TLC() *Table {
	measured := []struct {
		days          time.Duration
		means, sigmas [8]float64
	}{
		{1, [8]float64{-92.7, 66.6, 128.1, 191.9, 254.9, 318.3, 384.3, 448.1}, [8]float64{48.2, 9.7, 9.7, 9.4, 9.3, 9.1, 9.5, 9.1}},
		{7, [8]float64{-86.7, 67.5, 128.1, 191.4, 253.8, 316.5, 381.8, 444.9}, [8]float64{46.4, 10.7, 10.8, 10.5, 10.6, 10.3, 10.6, 10.6}},
		{30, [8]float64{-84.4, 68.6, 128.7, 191.6, 253.5, 315.8, 380.9, 443.6}, [8]float64{46.8, 11.3, 11.2, 11.0, 10.9, 10.8, 11.2, 11.1}},
		{91, [8]float64{-75.6, 72.8, 131.6, 193.3, 254.3, 315.7, 380.2, 442.2}, [8]float64{45.9, 12.0, 11.8, 11.5, 11.4, 11.4, 11.7, 11.7}},
		{365, [8]float64{-69.4, 76.6, 134.2, 195.2, 255.3, 316.0, 379.6, 440.8}, [8]float64{45.9, 12.8, 12.4, 12.0, 12.0, 11.9, 12.3, 12.4}},
	}
	s := series{cycles: 2000}
	for _, m := range measured {
		r := row{age: m.days * human.Day}
		for level, mean := range m.means {
			r.levels = append(r.levels, normal{mean, m.sigmas[level]})
		}
		s.rows = append(s.rows, r)
	}
	return &Table{series: []series{s}}
}
