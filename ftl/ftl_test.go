package ftl

import (
	"flag"
	"io"
	"math"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// The command line is parsed later, and can still choose another seed.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func forEachRule(t *testing.T, test func(*testing.T, Placement, Policy)) {
	for _, placement := range Placements() {
		for _, policy := range Policies() {
			t.Run(string(placement)+"/"+string(policy), func(t *testing.T) { test(t, placement, policy) })
		}
	}
}

func TestActsLikeAByteSlice(t *testing.T) {
	forEachRule(t, func(t *testing.T, placement Placement, policy Policy) {
		var copies int64
		rapid.Check(t, func(t *rapid.T) {
			c := small(rapid.IntRange(3, 8).Draw(t, "blocks"), rapid.IntRange(1, 6).Draw(t, "slots"))
			c.Pages -= rapid.IntRange(0, c.Pages-1).Draw(t, "extra spare")
			c.Placement, c.Policy, c.PageBytes = placement, policy, rapid.IntRange(1, 5).Draw(t, "page bytes")
			r := newRig(t, c, rapid.IntRange(1, 4).Draw(t, "writes"))
			if rapid.Bool().Draw(t, "full") {
				r.fill()
			}
			span := func() (offset, length int) {
				offset = rapid.IntRange(0, len(r.want)).Draw(t, "offset")
				return offset, rapid.IntRange(0, len(r.want)-offset).Draw(t, "length")
			}
			t.Repeat(map[string]func(*rapid.T){
				"": func(*rapid.T) { r.verify() },
				"write": func(t *rapid.T) {
					_, err := r.writeRange(span())
					require.NoError(t, err)
				},
				"trim": func(t *rapid.T) {
					offset, length := span()
					require.NoError(t, r.Trim(int64(offset), int64(length)))
					clear(r.want[offset:][:length])
				},
				"read": func(t *rapid.T) {
					offset, length := span()
					got := make([]byte, length)
					_, err := r.ReadAt(got, int64(offset))
					require.NoError(t, err)
					require.Equal(t, r.want[offset:][:length], got)
				},
				"reopen": func(*rapid.T) { copies += r.Counts().Copies; r.reopen() },
			})
		})
		assert.Positive(t, copies, "no run reached collection")
	})
}

func TestTheLeastSpareNeverRunsOut(t *testing.T) {
	forEachRule(t, func(t *testing.T, placement Placement, policy Policy) {
		c := small(5, 4)
		c.Placement, c.Policy = placement, policy
		r := newRig(t, c, 3)
		r.fill()
		for i := range 3000 {
			page := 0 // a single hot page brings in wear levelling
			if i < 1000 {
				page = r.fake.rng.IntN(c.Pages)
			}
			require.NoError(t, r.writePage(page))
		}
		r.verify()
	})
}

func TestRequestsAtTheEdges(t *testing.T) {
	r := newRig(t, small(3, 2), 1) // 24 bytes
	n, err := r.WriteAt([]byte("abcdef"), 20)
	assert.Equal(t, 4, n)
	require.ErrorIs(t, err, ErrNoSpace)

	got := make([]byte, 6)
	n, err = r.ReadAt(got, 20)
	assert.Equal(t, "abcd", string(got[:n]))
	require.ErrorIs(t, err, io.EOF)

	_, err = r.WriteAt(got, math.MaxInt64)
	require.ErrorIs(t, err, ErrNoSpace)
	_, err = r.ReadAt(got, math.MaxInt64)
	require.ErrorIs(t, err, io.EOF)
	_, err = r.WriteAt(got, -1)
	require.ErrorContains(t, err, "offset -1")
	_, err = r.ReadAt(got, -1)
	require.ErrorContains(t, err, "offset -1")
	require.Error(t, r.Trim(-1, 1))
	require.Error(t, r.Trim(1, -1))
	require.NoError(t, r.Trim(math.MaxInt64, math.MaxInt64))
	assert.Equal(t, 1, r.Status().LivePages)

	require.NoError(t, r.Trim(1, math.MaxInt64))
	assert.Equal(t, 0, r.Status().LivePages, "a part of an empty page needs no slot")
	_, ok := r.Locate(99)
	assert.False(t, ok)
	r.verify()
}

func TestImpossibleDrivesAreRefused(t *testing.T) {
	for message, change := range map[string]func(*Config){
		"so 5 blocks, and there are 4": func(c *Config) { c.Pages++ },
		"needs pages":                  func(c *Config) { c.SlotsPerBlock = 0 },
		"a page has":                   func(c *Config) { c.PageBytes = 0 },
		"past the limits":              func(c *Config) { c.SlotsPerBlock = math.MaxInt },
		`not "there"`:                  func(c *Config) { c.Placement = "there" },
		`not "lazy"`:                   func(c *Config) { c.Policy = "lazy" },
		"endurance":                    func(c *Config) { c.Endurance = -1 },
	} {
		c := small(4, 4)
		change(&c)
		_, err := New(c, nil, nil)
		assert.ErrorContains(t, err, message)
	}
	c := small(4, 4)
	_, err := New(c, nil, make([]byte, 8))
	assert.ErrorContains(t, err, "got 8")
	_, err = New(c, nil, make([]byte, c.StateBytes()+1)[1:])
	assert.ErrorContains(t, err, "boundary")
}
