package ftl

import "math"

// A block is worn when it has had more erases than the least worn block by
// levelGap, plus a levelShare-th of that block's. A smaller gap would move data
// that is not cold, and add to write amplification. No block is erased to more
// than levelMargin beyond that, so none passes 1.23 times a mean of 100 or more.
const (
	levelGap    = 12
	levelShare  = 16
	levelMargin = 4
)

// levellingVictim returns the least worn block, and whether it should be
// collected ahead of the policy's victim. Its data is likely to be cold, and so
// lets a worn reserve rest.
func (f *FTL) levellingVictim(victim Block) (Block, bool) {
	cold, ok := f.byWear.top()
	if !ok || f.clock < f.levelAfter {
		return 0, false
	}
	wear := func(block Block) uint64 { return uint64(f.blocks[block].wear) }
	worn := wear(cold) + levelGap + wear(cold)/levelShare
	return cold, wear(f.collection.reserve()) > worn || wear(victim) >= worn+levelMargin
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
