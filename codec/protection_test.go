package codec

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/codec/internal/ecc"
	"github.com/womfs/womfs/device"
)

func TestTheMajorityOfParitiesIsRead(t *testing.T) {
	g, cells := groupOf(t, "parity+rep3", 4), []device.Level{3, 3, 2}
	m, _ := g.Decode(cells, 1)
	require.Equal(t, "1", g.Labels[m])
	require.Equal(t, 1, g.Outvoted(cells))
}

// survives reports whether a check holds under every way to move the given
// number of cells by one level.
func survives(cells []device.Level, errors, levels int, check func() bool) bool {
	if errors == 0 {
		return check()
	}
	for i, level := range cells {
		for _, wrong := range []int{int(level) - 1, int(level) + 1} {
			if wrong < 0 || wrong >= levels {
				continue
			}
			cells[i] = device.Level(wrong)
			ok := survives(cells[i+1:], errors-1, levels, check)
			if cells[i] = level; !ok {
				return false
			}
		}
	}
	return true
}

// The paper's three theorems on concatenation, on codes small enough to try
// every pattern: a code that corrects e symbols, over groups that each correct
// E cells, corrects (E+1)(e+1)-1 cells and no more.
func TestConcatenationCorrectsExactlyItsPromise(t *testing.T) {
	for _, c := range []struct {
		outer            *ecc.Code
		length           int
		inner            string
		values, corrects int
	}{
		{nil, 1, "rivest-shamir:b+rep3", 4, 1}, {nil, 1, "pg2:a+rep3", 7, 1}, {nil, 1, "rivest-shamir:a+rep5", 4, 2},
		{ecc.ReedSolomon(2, 1), 3, "rivest-shamir:b", 4, 1}, {ecc.ReedSolomon(2, 1), 3, "rivest-shamir:b+rep3", 4, 3},
		{ecc.BCH(3, 1), 7, "parity+rep3", 2, 3},
	} {
		const levels = 5
		g := groupOf(t, c.inner, levels)
		cells := make([]device.Level, c.length*g.Cells())
		for writes := range 4 {
			word := make([]ecc.Symbol, c.length)
			word[c.length-1] = ecc.Symbol((writes + 1) % c.values)
			if c.outer != nil {
				copy(word, c.outer.Remainder(word))
			}
			for i, symbol := range word {
				require.True(t, g.Encode(cells[i*g.Cells():][:g.Cells()], Message(symbol), writes))
			}
			readsRight := func() bool {
				var read []ecc.Symbol
				for group := range slices.Chunk(cells, g.Cells()) {
					m, _ := g.Decode(group, writes+1)
					read = append(read, ecc.Symbol(m))
				}
				if c.outer != nil {
					found, _ := c.outer.Locate(nil, c.outer.Remainder(read), c.length)
					for _, e := range found {
						read[e.Position] ^= e.Value
					}
				}
				return slices.Equal(word, read)
			}
			for errors := range c.corrects + 2 {
				require.Equal(t, errors <= c.corrects, survives(cells, errors, levels, readsRight), "%s, %d errors", c.inner, errors)
			}
		}
	}
}

func TestNoWrongCellStrikesABlockTwice(t *testing.T) {
	for _, name := range []string{
		"bch1+uncoded", "bch1+rivest-shamir", "reed-solomon1+rivest-shamir", "reed-solomon1+pg2", "bch1+eg3",
		"reed-solomon1+womv3", "reed-solomon1+trellis64", "bch1+trellis8",
	} {
		s := newSlot(t, name, 8, 512)
		s.write()
		require.Equal(t, 1, s.Corrects(), name)
		stride := 1
		if testing.Short() {
			stride = 23
		}
		for cell := 0; cell < s.Cells(); cell += stride {
			level := s.cells.At(cell)
			s.nudge(cell)
			if data, _ := s.read(); !slices.Equal(s.data, data) {
				t.Fatalf("%s does not survive cell %d", name, cell)
			}
			s.cells.Set(cell, level)
		}
	}
}

func TestAPageCorrectsWhatItPromisesAndNoMore(t *testing.T) {
	// Under parity, the first bit of each word belongs to the first of 8 blocks.
	s := newSlot(t, "bch4+parity+rep3", 8, 4096)
	s.write()
	require.Equal(t, 9, s.Corrects())
	for i := range s.Corrects() + 1 {
		data, _ := s.read()
		require.Equal(t, s.data, data)
		s.nudge(i%2*s.Cells()/3 + i/2*64)
	}
	data, _ := s.read()
	require.NotEqual(t, s.data, data)
}

func TestRepetitionOnAPageEqualsTheVoteOfAGroup(t *testing.T) {
	for _, name := range []string{"uncoded+rep3", "uncoded+rep7", "parity+rep3", "parity+rep5"} {
		s, g := newSlot(t, name, 8, 512), groupOf(t, name, 8)
		s.scatter(0, 7)
		run, outvoted := s.Cells()/g.Cells(), 0
		voted, count := s.copies.vote(s.meaningful(s.cells))
		for i := range run {
			copies := make([]device.Level, g.Cells())
			for c := range copies {
				copies[c] = s.cells.At(c*run + i)
			}
			want, lost := g.Code.(repeated).vote(copies)
			require.Equal(t, want[0], device.Levels(voted).At(i), name)
			outvoted += lost
		}
		require.Equal(t, outvoted, count, name)
	}
}

func TestRepairAndMendOnlyRaise(t *testing.T) {
	for name, c := range map[string]struct{ before, after [4]device.Level }{
		// Each starts from level 3: one low, one high, one right, one at the top.
		"parity+rep3":  {[4]device.Level{2, 4, 3, 6}, [4]device.Level{3, 5, 3, 6}},
		"uncoded+rep3": {[4]device.Level{2, 4, 3, 6}, [4]device.Level{3, 4, 3, 6}},
	} {
		s := newSlot(t, name, 7, 512)
		s.scatter(3, 3)
		target := device.NewLevels(s.Cells(), 7)
		target.CopyFrom(s.cells)
		changes := 0
		for i, level := range c.before {
			s.cells.Set(i, level)
			changes += int(c.after[i] - level)
		}
		for _, fix := range []func() int{
			func() int { return s.Repair(s.next, s.cells) }, func() int { return s.Mend(s.next, s.cells, target) },
		} {
			clear(s.next.Words)
			require.Equal(t, changes, fix(), name)
			require.Equal(t, c.after, [4]device.Level{s.next.At(0), s.next.At(1), s.next.At(2), s.next.At(3)}, name)
			require.EqualValues(t, 3, s.next.At(s.Cells()-1))
		}
	}
}

// The paper's worst case: one copy overshoots whenever its cell is raised, and is
// then put right, so that it climbs three levels a write. The last write may
// leave it wrong, and outvoted.
func TestRepetitionKeepsAThirdOfItsWritesUnderErrors(t *testing.T) {
	for levels := 2; levels <= 16; levels++ {
		s := newSlot(t, "parity+rep3", levels, 512)
		target := device.NewLevels(s.Cells(), levels)
		for s.data[0] = 1; s.Encode(target, s.cells, s.data, s.writes) != Stuck; s.data[0] ^= 1 {
			s.next.CopyFrom(target)
			s.next.Set(0, min(target.At(0)+1, device.Level(levels-1)))
			s.Mend(s.cells, s.next, target)
			s.writes++
			data, _ := s.read()
			require.Equal(t, s.data, data)
		}
		promised := (levels - 1 + 2) / 3
		require.Contains(t, []int{promised, promised + 1}, s.writes, "q=%d", levels)
	}
}
