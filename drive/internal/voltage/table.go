// Package voltage reads cells as a measured chip does. A [Table] has the distribution of each
// level's threshold voltage by age and wear. It gives the [Conditions] of a slot, which turn the
// levels that were programmed into those that a read senses. Nothing is stored for a cell.
package voltage

import (
	"fmt"
	"math"
	"sort"
	"strings"
	"sync"
	"time"

	"github.com/womfs/womfs/internal/human"
)

// Table is a chip's measurements. It is safe for concurrent use.
type Table struct {
	series []series // by rising wear

	mutex   sync.Mutex
	cache   map[point]*Conditions
	subsets map[int][]int
}

// series is the measurements at one wear, by rising age.
type series struct {
	cycles Cycles
	rows   []row
}

// row is the distribution of each level at one age.
type row struct {
	age    time.Duration
	levels []normal
}

// normal is the distribution of one level's voltage.
type normal struct{ mean, sigma float64 }

// Cycles counts a block's erases.
type Cycles int64

// Levels returns the number of levels that were measured.
func (t *Table) Levels() int { return len(t.first()) }

// first returns the youngest row at the least wear.
func (t *Table) first() []normal { return t.series[0].rows[0].levels }

// LastAge returns the greatest age that was measured at every wear.
func (t *Table) LastAge() time.Duration {
	last := human.LongestTime
	for _, s := range t.series {
		last = min(last, s.lastAge())
	}
	return last
}

// Cycles returns the least and the greatest wear that were measured.
// If they are the same, the table is that chip at any wear.
func (t *Table) Cycles() (least, greatest Cycles) {
	return t.series[0].cycles, t.series[len(t.series)-1].cycles
}

// String returns the table in a canonical form, from which [Parse] makes the very same table.
func (t *Table) String() string {
	var text strings.Builder
	text.WriteString(strings.Join(columnNames[:], ",") + "\n")
	for _, s := range t.series {
		for _, r := range s.rows {
			for level, n := range r.levels {
				fmt.Fprintf(&text, "%d,%s,%d,%g,%g\n", s.cycles, human.FormatTime(r.age), level, n.mean, n.sigma)
			}
		}
	}
	return text.String()
}

func (s series) lastAge() time.Duration { return s.rows[len(s.rows)-1].age }

// at interpolates by the logarithm of the age. Past the last row it goes on along the last step.
func (s series) at(age Days) []normal {
	if len(s.rows) == 1 || age <= DaysOf(s.rows[0].age) {
		return s.rows[0].levels
	}
	next := sort.Search(len(s.rows)-1, func(i int) bool { return DaysOf(s.rows[i].age) >= age })
	a, b := s.rows[next-1], s.rows[next]
	// The logarithms are taken of the ratios less 1, which keeps rows of nearly the same age apart.
	from := DaysOf(a.age)
	return blend(a.levels, b.levels, math.Log1p(float64((age-from)/from))/math.Log1p(float64(b.age-a.age)/float64(a.age)))
}

// blend goes a share of the way from a to b, and past b if the share is above 1.
func blend(a, b []normal, share float64) []normal {
	levels := make([]normal, len(a))
	for i := range levels {
		levels[i].mean = a[i].mean + share*(b[i].mean-a[i].mean)
		// A level that narrowed over the last step would narrow to nothing, so it stays as last measured.
		levels[i].sigma = max(a[i].sigma+share*(b[i].sigma-a[i].sigma), min(a[i].sigma, b[i].sigma))
	}
	return levels
}

// FirstAge is that of the youngest row. A younger page reads as one of that age.
func (t *Table) FirstAge() Days { return DaysOf(t.series[0].rows[0].age) }

// sharedTables has the table for each text.
var sharedTables sync.Map

// Shared is [Parse] with one table for each text, so that the drives of a sweep share its cache.
func Shared(text string) (*Table, error) {
	if known, ok := sharedTables.Load(text); ok {
		return known.(*Table), nil
	}
	t, err := Parse(text)
	if err == nil {
		sharedTables.Store(text, t)
	}
	return t, err
}
