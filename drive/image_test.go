package drive

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/codec"
)

// ownCode is the Rivest-Shamir code as a user would define it.
var ownCode = codec.Definition{Name: "mine", Text: "00 000 111\n01 100 011\n10 010 101\n11 001 110\n"}

func needImages(t testing.TB) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("images need Linux or macOS")
	}
}

func imagePath(t testing.TB) string {
	needImages(t)
	return filepath.Join(t.TempDir(), "drive.img")
}

func createImage(t testing.TB, path string, c Config) *Drive {
	t.Helper()
	d, err := Create(path, c)
	require.NoError(t, err)
	t.Cleanup(func() { _ = d.Close() })
	return d
}

func openImage(t testing.TB, path string) *Drive {
	t.Helper()
	d, err := Open(path)
	require.NoError(t, err)
	t.Cleanup(func() { _ = d.Close() })
	return d
}

func contents(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func TestAnImageKeepsTheWholeDrive(t *testing.T) {
	c := configWith(t, "codec=mine:a levels=5 spare=50% gc=fifo seed=9 endurance=500")
	c.Definitions = []codec.Definition{ownCode}
	path, random := imagePath(t), newSource(1)
	d := createImage(t, path, shaped(t, 16, 4, c))
	created := d.Config()
	model := fill(t, d, random)
	churn(t, d, model, 16, 10, random)
	require.NoError(t, d.Control("wait 3d"))
	require.NoError(t, d.Control("set leak 0.5"))
	require.NoError(t, d.Close())
	before := d.Stats()

	d = openImage(t, path)
	require.Equal(t, created, d.Config())
	after := d.Stats()
	require.Equal(t, before.Wear, after.Wear)
	require.Equal(t, ownCode.SHA256(), after.Config.CodeSHA256)
	require.Zero(t, after.Host)
	require.False(t, d.Blank())
	requireHolds(t, d, model)
	churn(t, d, model, 16, 10, random)
	requireHolds(t, d, model)

	other := d.Config()
	other.Definitions = []codec.Definition{{Name: "mine", Text: "0 0\n1 1\n"}}
	require.ErrorContains(t, d.Admits(other), "another definition of mine")
}

func TestAWornOutImageStaysReadOnly(t *testing.T) {
	path := imagePath(t)
	d := createImage(t, path, small(t, "endurance=3"))
	model := wearOut(t, d)
	require.NoError(t, d.Close())
	d = openImage(t, path)
	_, err := d.WriteAt([]byte{1}, 0)
	require.ErrorIs(t, err, ErrReadOnly)
	requireHolds(t, d, model)
}

func TestOnlyRealContradictionsAreRefused(t *testing.T) {
	const made = "size=4MiB"
	d := newDrive(t, configWith(t, made))
	for _, same := range []string{"", "codec=Rivest-Shamir", "levels=tlc", "endurance=3000", "chip=24MiB", "size=4194300"} {
		require.NoError(t, d.Admits(configWith(t, made+" "+same)))
	}
	for other, want := range map[string]string{
		"codec=uncoded":    "--codec rivest-shamir:b, not uncoded;",
		"levels=4 seed=2":  "--levels 8, not 4, and --seed 1, not 2;",
		"endurance=10":     "--endurance 3000, not 10;",
		"chip=1MiB":        "--chip 24MiB, not 1MiB;",
		"leak=1e-4":        "--leak 0, not 1e-4;",
		"codec=no-such-id": "not no-such-id;",
	} {
		require.ErrorContains(t, d.Admits(configWith(t, made+" "+other)), want)
	}
}

func TestAnImageIsLockedWhileInUse(t *testing.T) {
	t.Parallel() // it mostly waits
	path := imagePath(t)
	_, err := Open(path)
	require.ErrorIs(t, err, fs.ErrNotExist)
	d := createImage(t, path, small(t, ""))
	_, err = Create(path, small(t, ""))
	require.ErrorIs(t, err, fs.ErrExist)

	checked := make(chan error)
	go func() {
		_, err := Check(path)
		checked <- err
	}()
	_, err = Open(path)
	require.ErrorContains(t, err, "in use")
	require.ErrorContains(t, <-checked, "in use")

	// A drive that is about to close is waited for.
	time.AfterFunc(50*time.Millisecond, func() { _ = d.Close() })
	require.True(t, openImage(t, path).Blank())
}

func TestADriveThatCannotBeMadeLeavesNoFile(t *testing.T) {
	path := imagePath(t)
	for _, settings := range []string{"fidelity=pages", "size=4KiB"} {
		_, err := Create(path, configWith(t, settings))
		require.Error(t, err)
		require.NoFileExists(t, path)
	}
}

func TestCheckFindsLostPagesAndOnlyReads(t *testing.T) {
	path := imagePath(t)
	d := createImage(t, path, small(t, "codec=bch1+parity"))
	fill(t, d, newSource(1))
	for _, line := range []string{"bump 2 0 +1", "bump 5 0 +1", "bump 5 1 +1"} {
		require.NoError(t, d.Control(line))
	}
	require.NoError(t, d.Trim(0, testPage))
	require.NoError(t, d.Close())
	before := contents(t, path)

	report, err := Check(path)
	require.NoError(t, err)
	require.Equal(t, []int{15, 1, 1}, []int{report.Pages, report.Corrected, report.Unreadable})
	require.EqualValues(t, 5, report.FirstUnreadable[0])
	require.True(t, string(before) == string(contents(t, path)))
}

func TestAnImageCutShortInUseStopsTheDrive(t *testing.T) {
	path := imagePath(t)
	d := createImage(t, path, small(t, ""))
	fill(t, d, newSource(1))
	require.NoError(t, os.Truncate(path, 0))
	_, err := readPage(d, 0)
	require.ErrorContains(t, err, "cut short")
	require.Equal(t, err.Error(), d.Stats().Error)
	require.Equal(t, err, d.Close())
}
