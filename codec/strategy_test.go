package codec

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/device"
)

func groupOf(t testing.TB, name string, levels int) Group {
	t.Helper()
	c, err := New(name, levels)
	require.NoError(t, err)
	group, ok := c.Group()
	require.True(t, ok)
	return group
}

func TestThePapersExamples(t *testing.T) {
	for _, c := range [][3]string{
		{"rivest-shamir:a", "11 00 01 10 11 01", "001 002 102 103 203 213"},
		{"rivest-shamir:b", "11 00 01 10 11 01", "001 111 211 212 312 322"},
		{"rivest-shamir:complement", "01 11 10 01", "100 110 121 122"},
		{"pg2:a", "1 2 1 3", "1000000 1001000 1002000 1002001"},
		{"rivest-shamir:b+rep3", "01 00", "111000000 111111111"},
		{"womv2", "01 11", "1 3"},
	} {
		g := groupOf(t, c[0], 4)
		cells, states := make([]device.Level, g.Cells()), []string{}
		for writes, label := range strings.Fields(c[1]) {
			m, err := g.Parse(label)
			require.NoError(t, err)
			require.True(t, g.Encode(cells, m, writes))
			state := ""
			for _, level := range cells {
				state += string('0' + rune(level))
			}
			states = append(states, state)
		}
		require.Equal(t, c[2], strings.Join(states, " "), c[0])
	}
}

// byTheBook tries every set of cells, and ranks the results as the manual says.
func byTheBook(g Group, s strategy, cells []device.Level, m Message, levels int) []device.Level {
	type ranked struct {
		after []device.Level
		first *big.Rat
		rest  []int
	}
	var all []ranked
	for set := range 1 << len(cells) {
		after, count, order := slices.Clone(cells), int64(0), []int{}
		for i := range after {
			after[i] += device.Level(set >> i & 1)
			count, order = count+int64(set>>i&1), append(order, 1-set>>i&1)
		}
		if read, ok := g.Decode(after, 1); !ok || read != m || int(slices.Max(after)) >= levels {
			continue
		}
		r := ranked{after: after, first: big.NewRat(count, 1)}
		switch s {
		case lowestTop:
			r.first.SetInt64(100*int64(slices.Max(after)) + count)
		case balanced:
			r.first.SetInt64(0)
			for i, level := range cells {
				power := func(base int64) *big.Int { return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(level)), nil) }
				if after[i] > level {
					r.first.Add(r.first, new(big.Rat).SetFrac(power(3), power(2)))
				}
			}
		}
		for _, level := range slices.Backward(slices.Sorted(slices.Values(after))) {
			r.rest = append(r.rest, int(level))
		}
		r.rest = append(r.rest, order...)
		all = append(all, r)
	}
	if len(all) == 0 {
		return nil
	}
	return slices.MinFunc(all, func(a, b ranked) int {
		return cmp.Or(a.first.Cmp(b.first), slices.Compare(a.rest, b.rest))
	}).after
}

func TestStrategiesPickTheBestOfAllWords(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for code, trials := range map[string]int{"rivest-shamir": 200, "pg2": 400, "eg3": 400, "hamming3": 400, "pg3": 6} {
		if testing.Short() {
			trials /= 6
		}
		for _, s := range []strategy{fewestCells, lowestTop, balanced} {
			for range trials {
				levels := []int{2, 3, 4, 6, 64}[rng.IntN(5)]
				g := groupOf(t, code+":"+string(s), levels)
				cells, m, span := make([]device.Level, g.Cells()), Message(rng.IntN(g.Messages())), 1+rng.IntN(levels)
				for i := range cells {
					cells[i] = device.Level(levels - 1 - rng.IntN(span))
				}
				want, got := byTheBook(g, s, cells, m, levels), slices.Clone(cells)
				require.Equal(t, want != nil, g.Encode(got, m, 1), "%s:%s %v", code, s, cells)
				if want == nil {
					want = cells
				}
				require.Equal(t, want, got, "%s:%s writes %d over %v", code, s, m, cells)
			}
		}
	}
}

func TestEveryGroupKeepsItsContract(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for _, name := range append(everyCodec(), "uncoded+rep3", "eg3:complement+rep5") {
		for _, levels := range someLevels() {
			c, err := New(name, levels)
			if err != nil || c.inner.group.Code == nil {
				continue
			}
			g, _ := c.Group()
			cells := make([]device.Level, g.Cells())
			for writes, fails := 0, 0; fails < 5 && writes < 200; {
				before, m := slices.Clone(cells), Message(rng.IntN(g.Messages()))
				if !g.Encode(cells, m, writes) {
					require.Equal(t, before, cells, name)
					fails++
					continue
				}
				writes++
				read, ok := g.Decode(cells, writes)
				for i, level := range cells {
					ok = ok && level >= before[i] && int(level) < levels
				}
				require.True(t, ok && read == m, "%s at q=%d wrote %d over %v as %v", name, levels, m, before, cells)
				if rng.IntN(8) == 0 {
					cells[rng.IntN(len(cells))] = device.Level(rng.IntN(levels))
				}
			}
		}
	}
}
