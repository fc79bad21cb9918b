package drive

import (
	"github.com/womfs/womfs/drive/internal/cache"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/splitmix"
	"github.com/womfs/womfs/result"
)

// cachePages is the size of the cache. More than the drive has would stay empty.
func (p *plan) cachePages() int {
	return int(min(p.config.WriteCache/int64(p.config.PageSize), int64(p.Pages)))
}

// Drain empties the write cache as a flush does, and is not counted as one. With the power
// off there is nothing to empty.
func (d *Drive) Drain() error { return d.do(d.front.Drain) }

// cached is a write cache in front of the FTL.
type cached struct {
	*cache.Cache
	drive *Drive
	// start has its counts at the last reset.
	start cache.Counts
}

const forPowerCuts splitmix.Purpose = 0x637574

// cutPower gives each cached page an even chance to have reached the flash in time, whatever
// the order of the writes.
func (c *cached) cutPower() {
	d := c.drive
	// The bytes written so far set this cut apart from the others, in any earlier opening too.
	moment := uint64(d.ftl.Status().WrittenBytes) + splitmix.Mix(uint64(d.chip.Counts().PowerCuts))
	random := splitmix.New(d.plan.config.Seed+splitmix.Mix(moment), forPowerCuts)
	d.chip.WithPower(func() {
		c.Cut(func(torn bool) bool {
			// A program that was torn in place has ruined the flushed data, so it is finished.
			return random.Below(2) == 0 || torn && d.plan.config.Placement == ftl.InPlace
		})
	})
}

func (c *cached) resetStats() { c.start = c.Counts() }

// report makes the host's counters say what the host wrote, and not what the FTL got.
func (c *cached) report(r *result.Result) {
	now, start := c.Counts(), c.start
	r.Host.PageWrites += now.Taken - start.Taken - (now.Passed - start.Passed)
	r.Cache = &result.Cache{MergedPages: now.Merged - start.Merged, LostPages: now.Lost - start.Lost}
}
