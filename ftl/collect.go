package ftl

import (
	"errors"
	"fmt"
)

// makeRoom returns a stream that has a free slot: the wanted one, unless that cannot get any.
// Whatever the router says, it fails only where the plain drive would.
func (f *FTL) makeRoom(wanted Stream) (Stream, error) {
	// A patient write lets other streams collect first. When its patience has run out, it gets
	// as many collections again for its own stream alone.
	patience := f.router.patience()
	for steps := 0; f.streams[wanted].free.len() == 0 && steps/2 < patience; steps++ {
		collected, err := f.collectFor(wanted, steps < patience)
		if err != nil {
			return 0, err
		}
		if !collected {
			break
		}
	}
	for {
		if s, found := f.nearestWithRoom(wanted); found {
			return s, nil
		}
		if err := f.collectEmptiest(wanted); err != nil {
			return 0, err
		}
	}
}

// nearestWithRoom looks for a free slot in a stream, then in the hotter ones, then in the colder.
func (f *FTL) nearestWithRoom(wanted Stream) (Stream, bool) {
	for i := range Stream(len(f.streams)) {
		s := wanted + i
		if int(s) >= len(f.streams) {
			s = Stream(len(f.streams)) - 1 - i
		}
		if f.streams[s].free.len() > 0 {
			return s, true
		}
	}
	return 0, false
}

// collectEmptiest is the last resort, when no slot is free. There are more slots outside the
// reserve than pages, so some block has fewer pages than the densest code has slots. Only
// retirement can leave no victim.
func (f *FTL) collectEmptiest(wanted Stream) error {
	best := noBlock
	for s := range Stream(len(f.streams)) {
		victim, err := f.pick(s)
		if err != nil {
			return err
		}
		if victim != noBlock && (best == noBlock || f.blocks[victim].spent > f.blocks[best].spent) {
			best = victim
		}
	}
	if best == noBlock {
		return f.wearOut()
	}
	return f.evacuate(best, newLabel(wanted, 0))
}

// pick returns the policy's victim for a stream, or noBlock if it has no candidate.
func (f *FTL) pick(s Stream) (Block, error) {
	victims := f.streams[s].victims
	victim, found := victims.pick(f.clock)
	if !found {
		return noBlock, nil
	}
	if int64(victim) >= int64(f.config.Blocks) || !victims.holds(victim) {
		return noBlock, fmt.Errorf("the collection policy %s picked block %d, which is no candidate", f.config.Policy, victim)
	}
	return victim, nil
}

// collectFor makes one collection towards a free slot in a stream, and reports whether there
// was one to make.
func (f *FTL) collectFor(s Stream, patient bool) (collected bool, err error) {
	if err := f.eraseReserve(); err != nil {
		return false, err
	}
	victim, err := f.pick(s)
	if err != nil {
		return false, err
	}
	return f.collect(victim, s, patient)
}

// collect collects the policy's victim, which may be noBlock, unless another block comes first:
// one that is due for wear levelling, or if the request is patient, one of another stream.
func (f *FTL) collect(victim Block, s Stream, patient bool) (collected bool, err error) {
	if patient {
		donated, err := f.router.donor(s)
		if err != nil {
			return false, err
		}
		if donated != noBlock {
			victim = donated
		}
	}
	if victim == noBlock {
		return false, nil
	}
	if cold, due := f.levellingVictim(victim); due {
		// The pages keep their code. A denser one would leave slots for new writes among them.
		return true, f.afterLevelling(f.evacuate(cold, f.labels[cold]))
	}
	if s > 0 && patient {
		if collected, err := f.collectForDemotion(victim, s); collected || err != nil {
			return collected, err
		}
	}
	if err := f.demote(victim, s); err != nil {
		return false, err
	}
	rung := f.router.rungFor(s, victim)
	err = f.evacuate(victim, newLabel(s, rung))
	if rung > 0 && errors.Is(err, ErrWriteFailed) {
		// Failed copies used up the block. The densest code has the most slots to lose.
		err = f.evacuate(victim, newLabel(s, 0))
	}
	return true, err
}
