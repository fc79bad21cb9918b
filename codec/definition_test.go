package codec

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// exampleCode is one of the shipped examples, under the name "mine".
func exampleCode(t testing.TB, file string) Definition {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("..", "examples", file))
	require.NoError(t, err)
	return Definition{"mine", string(text)}
}

// fillAndReadBack writes a slot until it is stuck, and returns the writes that it took.
func fillAndReadBack(t *testing.T, s *slot) int {
	t.Helper()
	for s.write() {
		got, _ := s.read()
		require.Equal(t, s.data, got, "write %d", s.writes)
		for cell := range s.Cells() {
			if s.cells.At(cell) < s.next.At(cell) {
				require.Failf(t, "a level fell", "cell %d, write %d", cell, s.writes)
			}
		}
	}
	return s.writes
}

func TestADefinedTrellisStoresPages(t *testing.T) {
	const threeQuarters = "height = 8\nrows = 3\ncolumns = [0xb1, 0x6a, 0xdc, 0x97]"
	for _, c := range []struct {
		name       string
		definition Definition
		least      int
	}{
		{"mine", exampleCode(t, "trellis.toml"), 36},
		{"bch8+mine", exampleCode(t, "trellis.toml"), 36},
		{"mine", Definition{"mine", threeQuarters}, 7},
		{"mine", Definition{"mine", "height = 2\ncolumns = [1, 3]\ngrowth = 1\nroom = [0.01]"}, 7},
		{"mine", Definition{"mine", "height = 8\ncolumns = [255, 129, 3]\ngrowth = 10\nroom = [100, 0.01]"}, 7},
	} {
		writes := fillAndReadBack(t, newSlot(t, c.name, 8, 1024, c.definition))
		require.GreaterOrEqual(t, writes, c.least, c.definition.Text)
	}
}

func TestTheCostsOfADefinedTrellisSteerItsEncoder(t *testing.T) {
	writes := func(costs string) float64 {
		return newSlot(t, "mine", 8, 1024, Definition{"mine", "height = 3\ncolumns = [5, 7]\n" + costs}).meanWrites(3)
	}
	require.Less(t, writes("growth = 1"), 0.95*writes(""))
	require.Less(t, writes("room = [0.01]"), 0.95*writes(""))
}

func TestBadDefinitionsSayWhy(t *testing.T) {
	const table = "0 00 11\n1 10 01"
	for want, d := range map[string]Definition{
		"there is a code named pg2 already":  {"PG2", table},
		"there is a code named rep3 already": {"rep3", table},
		`"a+b" cannot name a code`:           {"a+b", table},
		"limit of 1 MiB":                     {"mine", table + strings.Repeat("\n", MaxDefinitionBytes)},
		"code mine: line 2: ":                {"mine", "0 00 11\n1 10 11"},
		"column 9 does not fit height 3":     {"mine", "height = 3\ncolumns = [5, 9]"},
		"rows is 0":                          {"mine", "height = 3\nrows = 0\ncolumns = [5, 7]"},
		"there are 0 columns":                {"mine", "height = 3\ncolumns = []"},
	} {
		require.ErrorContains(t, d.Check(), want)
	}
}

func TestADefinitionRefusesWhatItCannotDo(t *testing.T) {
	for _, c := range []struct {
		name, text string
		want       string
	}{
		{"mine", "0 0 2\n1 1 3", "need 4 levels or more, and the cells have 3"},
		{"mine:a", "0 0 2\n1 1 1", "takes no strategy"},
		{"mine:a", "height = 3\ncolumns = [5, 7]", "takes no strategy"},
		{"mine:complement", "0 0\n1 1", "changes what a word means"},
		{"mien", "0 0\n1 1", "did you mean mine?"},
	} {
		_, err := New(c.name, 3, Definition{"mine", c.text})
		require.ErrorContains(t, err, c.want)
	}
}

func TestACodecKeepsItsDefinition(t *testing.T) {
	// An image may hold a definition whose name a built-in code has taken since.
	d := Definition{"pg2", "0 0\n1 1\n"}
	c, err := New("PG2", 2, Definition{"unused", "not read"}, d)
	require.NoError(t, err)
	got, ok := c.Definition()
	require.True(t, ok)
	require.Equal(t, d, got)
	require.Equal(t, "e9773184bb7fcf10ba52af4729535cff0c4de9694d1364832dfc88ca3423d323", got.SHA256())
}
