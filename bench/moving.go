package bench

import (
	"context"
	"fmt"

	"github.com/womfs/womfs/bench/internal/passes"
	"github.com/womfs/womfs/bench/internal/workload"
	"github.com/womfs/womfs/internal/blockio"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/sys"
	"github.com/womfs/womfs/result"
)

// slowTurnover is the drive writes from which a pool is rewritten so seldom that it counts as cold data.
const slowTurnover = 20

// usesModel reports whether the input is played through the model of its job, and not as it is.
func (r *row) usesModel() bool { return r.input != nil && (r.moves() || r.standsFor > 1) }

// newPlayer returns the passes, which the player must map unless they are a miniature's.
func (t *trial) newPlayer(model *passes.Model) (*passes.Player, workload.Stream, error) {
	room := t.pages()
	switch {
	case t.fill > 0:
		room = t.filledPages()
	case t.input.trace != nil:
		room = 0 // only --fill says that a trace's drive holds more than the trace writes
	}
	player := model.NewPlayer(t.config.Seed, t.standsFor, room)
	if t.standsFor > 1 {
		source, err := player.Miniature()
		return player, workload.Unclosed{Source: source}, err
	}
	input, err := t.input.replay(t.pageSize(), false, func(*blockio.Request) error { return t.host.tick() })
	return player, player.Follow(input), err
}

// setUpPools writes the data that the job keeps, and the cold data beside it.
func (t *trial) setUpPools() error {
	model, err := t.input.model(t.ctx, t.pageSize(), t.moves())
	if err != nil {
		return err
	}
	survey, err := t.surveyPools(model)
	if err != nil {
		return err
	}
	player, stream, err := t.newPlayer(model)
	if err != nil {
		return err
	}
	t.stream = stream
	room := t.pages()
	if t.fill > 0 {
		if room, err = t.topUp(survey); err != nil {
			return err
		}
	}
	all, resident := player.Pages()
	room = min(room, survey.MaxLive+model.Wandering()/t.standsFor+1)
	t.host.packer = workload.NewPacker(all, room, t.pageSize())
	for page := range player.FirstWrites() {
		if err := t.host.fill(page); err != nil {
			return err
		}
	}
	t.host.packer.Wander(t.config.Seed, min(resident, room-1))
	if t.standsFor == 1 {
		t.host.player = player
	}
	slow, turnover := player.Turnover(slowTurnover * t.pages())
	// The pools begin in blocks of their own, and mix only as they are rewritten.
	t.stillPages, t.mixingWrites = t.stillPages+slow, 2*turnover
	if t.moves() && t.input.recording != nil && 10*model.Growth() > t.input.passBytes() {
		t.warn(fmt.Sprintf("the job's data grew by %s a run. These figures are for a drive that stays as full as it is, "+
			"as if the job deleted as much; give the --fill that you expect", human.Bytes(model.Growth()/int64(t.input.runs()))))
	}
	return nil
}

// surveyPools finds how many of the pools' pages hold data.
func (t *trial) surveyPools(model *passes.Model) (*workload.Survey, error) {
	player, stream, err := t.newPlayer(model)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	all, resident := player.Pages()
	s := workload.NewSurvey(all, t.pageSize())
	s.Note(&blockio.Request{Op: blockio.Write, Length: resident * t.pageSize()})
	return s, t.surveyPasses(s, stream, func(r *blockio.Request) error {
		if t.standsFor > 1 {
			s.Note(r)
			return t.host.tick()
		}
		for span := range player.Spans(r.Op, r.Offset, r.Length) {
			s.Note(&blockio.Request{Op: r.Op, Offset: span.Offset, Length: span.N})
		}
		return t.host.tick()
	})
}

// secondEstimate returns the row with moving passes, or nil if the row needs none. It only counts,
// where that gives the same erases.
func (r *row) secondEstimate() *row {
	if r.err != nil || r.input == nil || r.moves() || r.playsOnce() {
		return nil
	}
	second := *r
	second.passes = movingPasses
	if model, exists := r.config.Model(); exists {
		second.config, second.retain = model, 0
	}
	if !r.config.IdleGC {
		second.config, second.traceArrivals = untimed(second.config), false
	}
	drives := planner{}
	drives.plan(&second)
	second.scale = 1
	second.chooseScale(drives)
	return &second
}

// addSecondEstimate says what the row would come to if its job's later runs wrote to other places.
func (r *row) addSecondEstimate(ctx context.Context, res *result.Result, g *gauge) error {
	second := r.secondEstimate()
	if second == nil || res.LifetimeBytes == nil {
		return nil
	}
	moving, err := second.measureUnlessSame(ctx, *res, g)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		res.Warnings = append(res.Warnings, "every pass writes the same places, which can flatter the drive many times over, "+
			"and there is no second estimate: "+err.Error())
		return nil
	}
	res.LifetimeBytesMoving, res.ErasesPerGiBMoving = moving.LifetimeBytes, moving.ErasesPerGiB
	if result.EstimatesDiffer(res.LifetimeBytes, res.LifetimeBytesMoving) {
		res.Warnings = append(res.Warnings, r.doubt())
	}
	return nil
}

// measureUnlessSame returns the first estimate again for a job of which nothing would move.
func (r *row) measureUnlessSame(ctx context.Context, same result.Result, g *gauge) (result.Result, error) {
	if r.err != nil {
		return same, r.err
	}
	if free, known := sys.FreeMemory(); known && r.memory() > free {
		return same, fmt.Errorf("that needs %s of memory", human.Bytes(r.memory()))
	}
	model, err := r.input.model(ctx, r.pageSize(), true)
	if err != nil || !model.Moves() {
		return same, err
	}
	return r.measure(ctx, g)
}

// doubt says why there are two estimates, and what would settle it.
func (r *row) doubt() string {
	const doubt = "the lifetime is over 10% different if later passes move on to other places, and "
	switch {
	case r.input.trace != nil:
		return doubt + "one trace cannot show whether they would; one that writes several times the drive's size would settle it"
	case r.input.runs() > 1:
		return doubt + "the runs show that they do; leave --passes out"
	}
	return doubt + "one run cannot show whether they would; record the job with --runs 3 to settle it"
}
