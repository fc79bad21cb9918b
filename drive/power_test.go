package drive

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// untilCut makes the same requests each time, until one loses power. It returns
// the drive's bytes before and after that request, or nils if none did.
func untilCut(t *testing.T, d *Drive) (before, after []byte) {
	random, model := newSource(7), make([]byte, d.Size())
	for d.Progress().Erases < 5 {
		before = slices.Clone(model)
		offset := random.IntN(len(model))
		part := model[offset:min(offset+1+random.IntN(2*testPage), len(model))]
		var err error
		if random.IntN(8) == 0 {
			clear(part)
			err = d.Trim(int64(offset), int64(len(part)))
		} else {
			copy(part, random.bytes(len(part)))
			_, err = d.WriteAt(part, int64(offset))
		}
		if err != nil {
			require.ErrorIs(t, err, ErrPowerOff)
			return before, model
		}
	}
	require.Positive(t, d.Stats().Flash.GCCopies)
	return nil, nil
}

// survivors requires each page to be as before or as after, and returns how many
// of those in flight are unreadable instead. It then uses the drive some more.
func survivors(t *testing.T, d *Drive, before, after []byte) (torn int) {
	for page := range len(before) / testPage {
		old, fresh := before[page*testPage:][:testPage], after[page*testPage:][:testPage]
		got, err := readPage(d, page)
		if errors.Is(err, ErrUnreadable) && !bytes.Equal(old, fresh) {
			torn++
			continue
		}
		require.NoError(t, err)
		require.True(t, bytes.Equal(got, old) || bytes.Equal(got, fresh), "page %d is neither old nor new", page)
	}
	random := newSource(8)
	model := fill(t, d, random)
	churn(t, d, model, len(model)/testPage, 2, random)
	requireHolds(t, d, model)
	return torn
}

// cutEverywhere cuts the power at each chip operation of a run in turn, and
// returns how many cuts tore a page.
func cutEverywhere(t *testing.T, stride int, start func() *Drive, restart func(*Drive) *Drive) (tears int) {
	for operations := 0; ; operations += stride {
		d := start()
		require.NoError(t, d.Control(fmt.Sprint("power-cut after ", operations)))
		before, after := untilCut(t, d)
		if before == nil {
			require.Greater(t, operations, 20)
			require.NoError(t, d.Close())
			return tears
		}
		d = restart(d)
		torn := survivors(t, d, before, after)
		require.LessOrEqual(t, torn, 1)
		tears += torn
		require.NoError(t, d.Close())
	}
}

func TestAPowerCutAtEveryChipOperation(t *testing.T) {
	for settings, mayTear := range map[string]bool{
		"codec=rivest-shamir:b levels=3":                    false,
		"codec=uncoded levels=5":                            false,
		"codec=parity+rep3 levels=4 write-error=1e-4":       false,
		"codec=rivest-shamir:b levels=3 placement=in-place": true, // shows that the test sees a tear
	} {
		t.Run(settings, func(t *testing.T) {
			c := shaped(t, 8, 3, configWith(t, "spare=50% "+settings))
			tears := cutEverywhere(t, effort(9, 1), func() *Drive { return newDrive(t, c) }, func(d *Drive) *Drive {
				require.NoError(t, d.Control("power-on"))
				return d
			})
			require.Equal(t, mayTear, tears > 0)
		})
	}
}

func TestAnImageRecoversFromEveryPowerCut(t *testing.T) {
	needImages(t)
	c, dir, made := shaped(t, 8, 3, configWith(t, "spare=50% levels=2")), t.TempDir(), 0
	path := func() string { return filepath.Join(dir, fmt.Sprint(made)) }
	tears := cutEverywhere(t, effort(9, 1), func() *Drive {
		made++
		return createImage(t, path(), c)
	}, func(d *Drive) *Drive {
		require.NoError(t, d.Close())
		_, err := Check(path())
		require.NoError(t, err)
		return openImage(t, path())
	})
	require.Zero(t, tears)
}

func TestEveryRequestFailsWhileThePowerIsOff(t *testing.T) {
	d := newDrive(t, small(t, ""))
	require.NoError(t, d.Control("power-cut"))
	_, readErr := readPage(d, 0)
	_, writeErr := d.WriteAt([]byte{1}, 0)
	for _, err := range []error{readErr, writeErr, d.Trim(0, testPage), d.Flush(), d.Scrub()} {
		require.ErrorIs(t, err, ErrPowerOff)
	}
	stats := d.Stats()
	require.EqualValues(t, 1, stats.Faults.PowerCuts)
	require.Contains(t, stats.Warnings[len(stats.Warnings)-1], "power is off")

	require.NoError(t, d.Control("power-on"))
	requireHolds(t, d, fill(t, d, newSource(1)))
}
