package ftl

import "math"

// Static levelling starts when the reserve has had more erases than the least
// worn block by levelGap, plus a levelShare-th of that block's. A smaller gap
// would move data that is not cold, and add to write amplification.
const (
	levelGap   = 12
	levelShare = 16
)

// levellingVictim returns the least worn block, and whether it lags so far that
// its data, which must be cold, should come to rest in the reserve.
func (f *FTL) levellingVictim() (Block, bool) {
	cold, ok := f.byWear.top(0)
	if !ok || f.clock < f.levelAfter {
		return 0, false
	}
	least := uint64(f.blocks[cold].wear)
	return cold, uint64(f.blocks[f.collection.reserve()].wear) > least+levelGap+least/levelShare
}

// loadWear asks the medium about a block that is not yet counted as retired.
func (f *FTL) loadWear(block Block) {
	f.blocks[block].wear = uint32(min(uint64(f.medium.Erases(block)), math.MaxUint32))
	if f.isRetired(block) {
		f.retired++
	}
}

// isRetired reports whether a block has had its last erase. It still takes
// writes until its slots are spent, so retiring never costs the drive its reserve.
func (f *FTL) isRetired(block Block) bool {
	return f.config.Endurance > 0 && int64(f.blocks[block].wear) >= int64(f.config.Endurance)
}

func (f *FTL) wearOut() error {
	f.readOnly = 1
	return ErrReadOnly
}
