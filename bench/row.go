package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/result"
)

// row is one drive of an experiment.
type row struct {
	options
	index      int
	job        *Job
	input      *Input // the job's
	mode       Mode
	spareGiven bool
	// anyLeak is set if --leak or --voltages was given, which makes a row without them a control.
	anyLeak bool
	// settings are those that were asked for. The config has the size and chip that they led to.
	settings map[string]string
	geometry drive.Geometry
	// scale is how many times smaller the drive is that stands for this one, or 1.
	scale         int64
	smallGeometry drive.Geometry
	// standsFor is the scale of the row whose miniature this is, or 1.
	standsFor int64
	// exactBlocks is those of the chip before they were rounded to a whole number.
	exactBlocks float64
	// chipFor is the hungrier codec that decided the chip, if a spare was given.
	chipFor string
	// grown is set if the chip had to be larger than the spare asks for.
	grown bool
	// err says why the row cannot run. tooSmall is set if a larger chip or block would cure that.
	err      error
	tooSmall bool
}

func (e Experiment) newRow(index int, o options, job *Job) (*row, error) {
	r := &row{options: o, index: index, job: job, input: job.Input, mode: e.Mode, anyLeak: e.given("leak") || e.given("voltages"),
		spareGiven: e.given("spare") || o.like != "" && !e.given("chip"), err: job.Err, scale: 1, standsFor: 1}
	if err := o.content.Check(); err != nil {
		return nil, err
	}
	if err := r.fitInput(); err != nil {
		return nil, err
	}
	e.chooseFidelity(r)
	r.err = cmp.Or(r.err, r.conflict())
	r.settings = e.settingsOf(r)
	e.dropOthersSettings(&r.config)
	return r, nil
}

// dropOthersSettings clears what has no meaning for one row, and has for others beside it.
// The row keeps them among its settings, so that it is compared with those rows.
func (e Experiment) dropOthersSettings(c *drive.Config) {
	rated := func(codec string) bool { return drive.Config{Codec: codec}.IsRated() }
	if !c.IsRated() && slices.ContainsFunc(e.Settings["codec"], rated) {
		c.RatedFor, c.RatedUBER = 0, 0
	}
	if c.Voltages == "" && len(e.Settings["voltages"]) > 1 {
		c.FixedThresholds, c.Temperature = false, 0
	}
}

func (r *row) isSynthetic() bool { return r.input == nil && r.job.Err == nil }

// quickCells is the largest drive whose cells are written in a minute or so.
const quickCells = 1 << 30

// chooseFidelity counts pages for a large drive of --like, unless something needs its cells.
func (e Experiment) chooseFidelity(r *row) {
	idle, _ := r.config.Faults()
	_, hasModel := r.config.Model()
	if r.like != "" && !e.given("fidelity") && r.config.Size > quickCells && hasModel && len(idle) == 0 && r.retain == 0 {
		r.config.Fidelity = drive.Pages
	}
}

// fitInput checks that a trace fits the drive.
func (r *row) fitInput() error {
	if r.isSynthetic() {
		r.fill = cmp.Or(r.fill, 1)
	}
	if r.input == nil || r.input.trace == nil {
		return nil
	}
	layout, err := r.input.trace.Layout(r.pageSize())
	if err == nil && r.pages()*r.pageSize() < layout.Bytes() {
		r.err = fmt.Errorf("the trace writes to %s of pages, which is more than --size %s; leave --size out to fit the drive to %s",
			human.FormatSize(layout.Bytes()), human.FormatSize(r.config.Size), r.input.source)
	}
	return err
}

// settingsOf spells out the settings that are in force for a row.
func (e Experiment) settingsOf(r *row) map[string]string {
	settings := r.stored()
	settings["mode"] = modeNames[r.mode]
	if r.moves() {
		settings["passes"] = string(movingPasses)
	}
	if !r.isSynthetic() {
		delete(settings, "workload")
		if r.input == nil || r.input.recording != nil {
			delete(settings, "content")
		}
	}
	if e.sizedByTrace() {
		delete(settings, "size")
	}
	if r.mode != Steady {
		delete(settings, "warmup")
		delete(settings, "writes")
	}
	return settings
}

func (r *row) pageSize() int64 { return int64(r.config.PageSize) }
func (r *row) pages() int64    { return (r.config.Size + r.pageSize() - 1) / r.pageSize() }

// filledPages is how many pages a synthetic workload writes to.
func (r *row) filledPages() int64 { return max(int64(math.Round(r.fill*float64(r.pages()))), 1) }

// playsOnce reports whether one pass is counted, on a fresh drive.
func (r *row) playsOnce() bool {
	return r.mode == Once || r.input != nil && (r.input.passBytes() == 0 || r.input.recording != nil && !r.config.Scramble)
}

// warmsUpOnModel reports whether a drive without cells can stand in until counting begins.
// Scrambled data is random whatever was written, and nothing leaks before the end.
func (r *row) warmsUpOnModel() bool {
	_, hasModel := r.config.Model()
	return hasModel && r.mode == Steady && r.warmup.Auto && !r.playsOnce() && r.config.Fidelity == drive.Cells
}

// memory bounds what the row takes while it runs.
func (r *row) memory() int64 {
	const buffers = 32 << 20 // mostly for decompressing a recording
	if r.err != nil {
		return 0
	}
	if r.scale > 1 {
		return r.miniature().memory()
	}
	need := r.geometry.MemoryBytes + buffers
	if r.input != nil && r.moves() {
		need += r.input.modelBytes(r.pageSize())
	}
	if r.input != nil && (r.fill > 0 || r.moves()) {
		need += 5 * r.pages() // the packer
	}
	if r.config.Fidelity == drive.Cells {
		need += 8*r.pages() + 32*r.slots() // the ledger and the model
		// Voltages move no level.
		if idle, busy := r.config.Faults(); slices.ContainsFunc(append(idle, busy...), func(name string) bool { return name != "voltages" }) {
			need += r.geometry.MemoryBytes // the levels that were meant, for the raw error rates
		}
	}
	return need
}

// failed is the result of a row that gave no figures.
func (r *row) failed(err error) result.Result {
	res := r.config.Describe()
	res.Error = err.Error()
	r.label(&res)
	return res
}

// label says what the row was asked to do, and what one pass of it cost.
func (r *row) label(res *result.Result) {
	res.Settings = r.settings
	res.Config.Basis, res.Config.RetainSeconds = r.basis, result.Seconds(r.retain.Seconds())
	w := &res.Workload
	w.Content = r.content.String()
	switch in := r.input; {
	case r.isSynthetic():
		w.Name, w.Source = r.pattern.String(), "synthetic"
	case in == nil:
		w.Name, w.Content = "recording", "recorded"
	case in.recording != nil:
		w.Name, w.Source, w.Content = "recording", in.source, "recorded"
		if in.runs() > 1 {
			w.Runs = in.runs()
		}
		for _, writer := range in.recording.Layout.Writers {
			// The recording has those of all its runs.
			bytes := result.Bytes(writer.Bytes / int64(in.runs()))
			res.Writers = append(res.Writers, result.Writer{Name: writer.Name, Kind: result.WriterKind(writer.Kind), WriteBytes: bytes})
		}
	default:
		info := in.trace.Info()
		w.Name, w.Source = "trace", in.source
		w.Format, w.Stage, w.Volumes = info.Format, info.Stage, len(info.Volumes)
	}
	r.job.label(res)
	res.PerRun = r.perRun(res)
}
