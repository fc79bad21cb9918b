package drive

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/internal/human"
)

// kind is a class of drives that one can buy. docs/jobs.md has the source of each value.
type kind struct {
	name   string
	levels int
	spare  float64
	// dieBytes is the raw size of a die, and blockBytes that of one of its blocks.
	dieBytes, blockBytes int64
}

var kinds = []kind{
	{"ssd", 8, 0.07, 64 << 30, 2304 * 16 << 10},
	{"datacenter", 8, 0.28, 64 << 30, 2304 * 16 << 10},
	{"qlc", 16, 0.07, 1365 << 27, 3048 * 16 << 10},
}

const (
	kindChannels = 8
	// enoughBlocks keeps the one reserve block a small part of the spare.
	enoughBlocks = 512
)

// Kinds lists the names that [Config.Like] takes.
func Kinds() (names []string) {
	for _, k := range kinds {
		names = append(names, k.name)
	}
	return names
}

// Kind returns the one spelling of a name that [Config.Like] takes.
func Kind(name string) (string, error) {
	if slices.Contains([]string{"sd", "sdcard", "sd-card", "microsd", "emmc", "usb"}, strings.ToLower(strings.TrimSpace(name))) {
		return "", fmt.Errorf("womfs does not model SD cards, eMMC or USB sticks: they map whole blocks, and wear far faster "+
			"than a drive that maps pages; the kinds are %s", human.Or(Kinds()))
	}
	i, err := human.Choose("kind of drive", name, Kinds())
	return kinds[i].name, err
}

// Like gives c the codec, levels, spare, blocks, dies and preemption of a kind of drive of its Size. It leaves
// the settings alone for which keep, unless it is nil, returns true. A small drive gets smaller blocks
// than a real one has, and the note then says so.
func (c *Config) Like(name string, keep func(setting string) bool) (note string, err error) {
	if name, err = Kind(name); err != nil {
		return "", err
	}
	k := kinds[slices.Index(Kinds(), name)]
	set := func(setting, value string) bool {
		if keep != nil && keep(setting) {
			return false
		}
		err = cmp.Or(err, c.Set(setting, value))
		return true
	}
	set("codec", "uncoded")
	set("levels", strconv.Itoa(k.levels))
	if keep == nil || !keep("chip") {
		set("spare", human.FormatShare(k.spare))
	}
	dies := int(min(max(math.Round(float64(c.Size)*(1+k.spare)/float64(k.dieBytes)), 1), kindChannels*maxDies))
	set("channels", strconv.Itoa(min(dies, kindChannels)))
	set("dies", strconv.Itoa(max((dies+kindChannels/2)/kindChannels, 1)))
	set("preempt", string(PreemptReads))

	// A block is a stripe of one real block on each die.
	stripe := k.blockBytes * int64(c.allDies())
	pages := float64(c.Size) / float64(c.PageSize)
	// The reserve takes a block from the spare, and picking the emptiest of small blocks gains half a
	// slot in each. With the square root of half the pages in a block, the two cancel.
	fitting := int64(max(pages/enoughBlocks, math.Sqrt(pages/2))) * int64(c.PageSize)
	blockBytes := min(stripe, fitting)
	if set("block-cells", strconv.FormatInt(c.cellsFor(blockBytes), 10)) && blockBytes < stripe {
		note = fmt.Sprintf("--like %s has dies of %s with blocks of %s, which are scaled down to %s and blocks of %s to fit a drive of %s",
			name, human.Bytes(k.dieBytes), human.Bytes(k.blockBytes), human.Counted(c.allDies(), "die"), human.Bytes(blockBytes), human.Bytes(c.Size))
	}
	return note, err
}

// cellsFor returns the cells that hold so many bytes of uncoded pages, in whole slots.
func (c Config) cellsFor(bytes int64) int64 {
	cells, _ := ladder.UncodedCells(c.Levels, c.PageSize) // the plan refuses bad levels or pages later
	slot := int64(max(cells, device.WordCells))
	return min(max(bytes/int64(c.PageSize), 1), maxBlockCells/slot) * slot
}
