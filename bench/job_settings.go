package bench

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

// looping says what the passes of an input have in common.
type looping string

const (
	autoPasses   looping = auto
	samePasses   looping = "same"
	movingPasses looping = "moving"
)

// jobOptions say how an input stands for a job that goes on, and on what kind of drive.
type jobOptions struct {
	passes looping
	every  time.Duration // 0 for a trace's span
	like   string
	// modelSize is 0 for auto.
	modelSize int64
}

const fullSize, minModelSize = human.MaxBytes, 16 << 20

var jobSettings = []setting.Entry[options]{
	{
		Name: "like", Subject: setting.Drive, Traits: setting.Later,
		Usage: "start from a kind of drive: " + human.Or(drive.Kinds()) + "; other flags win",
		Bind: func(o *options) setting.Value {
			return setting.ZeroIs("none", &o.like, setting.Of(&o.like, func(name string) string { return name }, drive.Kind))
		},
	},
	{
		Name: "every", Subject: setting.Comparison, Traits: setting.Later,
		Usage: "how often the job runs, which gives the lifetime in years; auto is a trace's span",
		Bind: func(o *options) setting.Value {
			return setting.ZeroIs(auto, &o.every, setting.Of(&o.every, human.FormatTime, parsePeriod))
		},
	},
	{
		Name: "passes", Subject: setting.Comparison, Traits: setting.Later,
		Usage: "whether each pass of an input writes the same places, or is moving on as the job would; auto is moving after several --runs",
		Bind:  func(o *options) setting.Value { return setting.Choice(&o.passes, autoPasses, samePasses, movingPasses) },
	},
	{
		Name: "model-size", Subject: setting.Comparison, Traits: setting.Later,
		Usage: "size of a smaller model that stands for a large drive, or full; auto is 1GiB under --like or moving passes",
		Bind: func(o *options) setting.Value {
			return setting.ZeroIs(auto, &o.modelSize, setting.Of(&o.modelSize, formatModelSize, parseModelSize))
		},
	},
}

func parsePeriod(text string) (time.Duration, error) {
	period, err := human.ParseTime(text)
	if err != nil || period == 0 {
		return 0, fmt.Errorf("%q is not a time above 0, such as 5m or 1d", text)
	}
	return period, nil
}

func formatModelSize(size int64) string {
	if size == fullSize {
		return "full"
	}
	return human.FormatSize(size)
}

func parseModelSize(text string) (int64, error) {
	if strings.EqualFold(text, "full") {
		return fullSize, nil
	}
	size, err := human.ParseSize(text)
	if err != nil || size < minModelSize {
		return 0, fmt.Errorf("%q is not auto, full, or a size of %s or more", text, human.FormatSize(minModelSize))
	}
	return size, nil
}

// applyLike gives a drive whose size is settled the values of its kind, but for those that were given.
func (e Experiment) applyLike(o *options) (err error) {
	if o.like == "" {
		return nil
	}
	o.likeNote, err = o.config.Like(o.like, e.given)
	return err
}

// moves reports whether the row's passes move.
func (r *row) moves() bool {
	if r.passes == autoPasses && r.input != nil {
		return r.input.runs() > 1 && !r.playsOnce()
	}
	return r.passes == movingPasses
}

// period is the time from one run to the next, or 0 if that is not known.
func (r *row) period() time.Duration {
	if r.every == 0 && r.input.trace != nil && r.input.trace.Info().HasTimes {
		return r.input.trace.Info().Span
	}
	return r.every
}

// jobConflict says why the row's job settings have no meaning beside its others.
func (r *row) jobConflict() error {
	switch {
	case r.isSynthetic() && r.every != 0:
		return errors.New("--every needs a job, a recording or a trace: a synthetic workload has no runs")
	case r.isSynthetic() && r.passes != autoPasses:
		return errors.New("--passes needs a job, a recording or a trace: a synthetic workload draws new pages anyway")
	case r.mode == Once && r.passes != autoPasses:
		return errors.New("--passes has no meaning with --once, which plays a single pass")
	case r.passes == movingPasses && r.input != nil && r.input.recording != nil && !r.config.Scramble:
		return errors.New("--passes moving has no meaning with --scramble off, under which a recording is played once only")
	}
	return nil
}
