package bench

import (
	"cmp"
	"context"
	"math"
	"sync"

	"github.com/womfs/womfs/bench/internal/passes"
	"github.com/womfs/womfs/bench/internal/trace"
	"github.com/womfs/womfs/bench/internal/workload"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/internal/human"
)

// Input is a block trace, or a recording from womfs run --record. It can serve any number
// of experiments until Close.
type Input struct {
	source string
	// One of these is set.
	trace     *trace.Trace
	recording *workload.Recording

	models *models
}

type models struct {
	sync.Mutex
	made map[modelKey]*passes.Model
}

type modelKey struct {
	pageSize int64
	moving   bool
}

// Close frees the input's files.
func (in *Input) Close() error {
	if in.trace != nil {
		return in.trace.Close()
	}
	return in.recording.Close()
}

// passBytes is what one pass writes.
func (in *Input) passBytes() int64 {
	if in.trace != nil {
		return in.trace.Info().WriteBytes
	}
	return in.recording.Totals.WriteBytes
}

// driveSize is the size of the recorded drive, or else that of which the trace's pages are
// the given share. A share of 0 stands for all.
func (in *Input) driveSize(pageSize int64, fill float64) (int64, error) {
	if in.recording != nil {
		return in.recording.Size, nil
	}
	layout, err := in.trace.Layout(pageSize)
	if err != nil {
		return 0, err
	}
	pages := math.Ceil(float64(max(layout.Bytes()/pageSize, 1)) / cmp.Or(fill, 1))
	return int64(min(pages, float64(human.MaxBytes/pageSize))) * pageSize, nil
}

func (in *Input) digest() string {
	if in.trace != nil {
		return in.trace.Info().Digest
	}
	return in.recording.Digest
}

// replay starts a stream for one drive, after giving setUp the requests that come before the
// first pass, such as those of mkfs. Without data, a recording's may be left out.
func (in *Input) replay(pageSize int64, data bool, setUp func(*blockio.Request) error) (workload.Stream, error) {
	if in.recording != nil {
		return in.recording.Replay(data, setUp)
	}
	layout, err := in.trace.Layout(pageSize)
	if err != nil {
		return nil, err
	}
	return workload.Unclosed{Source: layout.Cursor()}, nil
}

// runs is how many runs of a job one pass has.
func (in *Input) runs() int {
	if in.trace != nil {
		return 1
	}
	return in.recording.Runs()
}

// pageWrites bounds the page writes of one pass.
func (in *Input) pageWrites(pageSize int64) int64 {
	if in.trace != nil {
		return in.passBytes()/pageSize + in.trace.Info().Writes
	}
	return in.passBytes()/pageSize + in.recording.Totals.Writes
}

// modelBytes is about the memory that the model of the input's job takes.
func (in *Input) modelBytes(pageSize int64) int64 {
	const perPage = 96
	size, _ := in.driveSize(pageSize, 0)
	written := in.pageWrites(pageSize)
	if in.recording != nil {
		written += in.recording.SetUpBytes() / pageSize
	}
	return perPage * min(written, size/pageSize)
}

// model returns what the input says of its job. Rows with one page size share it.
func (in *Input) model(ctx context.Context, pageSize int64, moving bool) (*passes.Model, error) {
	in.models.Lock()
	defer in.models.Unlock()
	key := modelKey{pageSize, moving}
	if model := in.models.made[key]; model != nil {
		return model, nil
	}
	size, err := in.driveSize(pageSize, 0)
	if err != nil {
		return nil, err
	}
	about := passes.Input{
		Pages: (size + pageSize - 1) / pageSize, PageSize: pageSize, PassBytes: in.passBytes(), Excerpt: in.trace != nil,
		Replay: func(setUp func(*blockio.Request) error) (workload.Stream, error) {
			return in.replay(pageSize, false, setUp)
		},
	}
	if in.recording != nil {
		about.RunBytes, about.Owners = in.recording.RunBytes, in.recording.Layout.Owners
	} else if layout, err := in.trace.Layout(pageSize); err == nil {
		for _, extents := range layout.Volumes() {
			about.Owners = append(about.Owners, blockio.Owner{Kind: passes.Volume, Extents: extents})
		}
	}
	model, err := passes.New(ctx, about, moving)
	if err != nil {
		return nil, err
	}
	if in.models.made == nil {
		in.models.made = map[modelKey]*passes.Model{}
	}
	in.models.made[key] = model
	return model, nil
}
