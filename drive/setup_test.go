package drive

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const testPage = 512

// configWith applies settings such as "codec=uncoded levels=4" to the defaults.
func configWith(t testing.TB, settings string) Config {
	t.Helper()
	c := DefaultConfig()
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		require.NoError(t, c.Set(name, value))
	}
	return c
}

// shaped returns a drive of small pages whose blocks hold the given number of
// slots, whatever the codec.
func shaped(t testing.TB, pages, slotsPerBlock int, c Config) Config {
	t.Helper()
	c.PageSize, c.Size = testPage, int64(pages)*testPage
	built := c.Describe()
	require.Positive(t, built.Config.SlotCells, built.Error)
	c.BlockCells = built.Config.SlotCells * slotsPerBlock
	return c
}

// small returns a drive of 16 pages on 6 blocks of 4 slots.
func small(t testing.TB, settings string) Config {
	t.Helper()
	return shaped(t, 16, 4, configWith(t, "spare=50% "+settings))
}

func newDrive(t testing.TB, c Config) *Drive {
	t.Helper()
	d, err := New(c)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, d.Close()) })
	return d
}

// source gives seeded numbers and bytes.
type source struct {
	*rand.Rand
	stream *rand.ChaCha8
}

func newSource(seed byte) source {
	stream := rand.NewChaCha8([32]byte{seed})
	return source{rand.New(stream), stream}
}

func (s source) bytes(n int) []byte {
	data := make([]byte, n)
	_, _ = s.stream.Read(data)
	return data
}

func write(t testing.TB, d *Drive, data []byte, offset int64) {
	t.Helper()
	if n, err := d.WriteAt(data, offset); err != nil || n != len(data) {
		t.Fatalf("wrote %d of %d bytes at %d: %v", n, len(data), offset, err)
	}
}

// fill writes the whole drive, and returns what it wrote.
func fill(t testing.TB, d *Drive, random source) []byte {
	t.Helper()
	data := random.bytes(int(d.Size()))
	write(t, d, data, 0)
	return data
}

// churn overwrites random pages among the first ones until so many more blocks
// are erased, and keeps the model up to date.
func churn(t testing.TB, d *Drive, model []byte, pages int, erases int64, random source) {
	t.Helper()
	size := d.Config().PageSize
	for goal := d.Progress().Erases + erases; d.Progress().Erases < goal; {
		offset := random.IntN(pages) * size
		_, _ = random.stream.Read(model[offset:][:8]) // scrambling changes the rest
		write(t, d, model[offset:][:size], int64(offset))
	}
}

func requireHolds(t testing.TB, d *Drive, want []byte) {
	t.Helper()
	got := make([]byte, d.Size())
	_, err := d.ReadAt(got, 0)
	require.NoError(t, err)
	require.True(t, string(want) == string(got), "the drive holds other bytes than were written")
	report, err := d.Check()
	require.NoError(t, err)
	require.Zero(t, report.Unreadable)
}

func readPage(d *Drive, page int) ([]byte, error) {
	data := make([]byte, testPage)
	_, err := d.ReadAt(data, int64(page)*testPage)
	return data, err
}

// effort picks the size of a test.
func effort(short, full int) int {
	if testing.Short() {
		return short
	}
	return full
}
