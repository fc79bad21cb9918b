package bench

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/womfs/womfs/result"
)

// outcome is what became of a row. One that was interrupted is not finished. One that
// failed is, with the error in its result as well.
type outcome struct {
	result   result.Result
	finished bool
	err      error
}

// runRows starts the rows in order, each as soon as a processor and its memory are free.
func runRows(ctx context.Context, rows []*row, freeMemory int64, progress func(finished, rows int, share float64)) []outcome {
	outcomes := make([]outcome, len(rows))
	written := make([]atomic.Int64, len(rows))
	ended := make(chan int)
	var meter *meter
	var tick <-chan time.Time
	if progress != nil {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		meter, tick = newMeter(rows, written), ticker.C
	}
	for started, running := 0, 0; ; {
		for ; started < len(rows) && ctx.Err() == nil; started++ {
			need := rows[started].memory()
			if running >= runtime.GOMAXPROCS(0) || running > 0 && need > freeMemory {
				break
			}
			running, freeMemory = running+1, freeMemory-need
			go func(i int) {
				outcomes[i] = rows[i].run(ctx, &written[i])
				ended <- i
			}(started)
		}
		if running == 0 {
			return outcomes
		}
		select {
		case i := <-ended:
			running, freeMemory = running-1, freeMemory+rows[i].memory()
			if meter == nil || !outcomes[i].finished {
				continue
			}
			meter.finish(i)
		case <-tick:
		}
		progress(meter.finished, len(rows), meter.share())
	}
}
