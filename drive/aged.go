package drive

import (
	"errors"
	"reflect"

	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/kernel"
)

// NewAged returns a drive with cells that starts where a model has got to, at a
// small part of the cost of writing its way there. The model has the fidelity of
// [Pages] and no leak, and is otherwise built from c.
//
// The drive takes over the map and the wear, and each slot gets the levels that
// the codec reached after as many writes. Live pages hold random bytes.
func NewAged(c Config, model *Drive) (*Drive, error) {
	d, err := New(c)
	if err != nil {
		return nil, err
	}
	if err := model.do(func() error { return d.adopt(model) }); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (d *Drive) adopt(model *Drive) error {
	twin, _ := d.plan.config.Model()
	if model.counting == nil || d.cells == nil || !reflect.DeepEqual(twin, model.plan.config) {
		return errors.New("an aged drive needs cells, and a model that differs only in its fidelity of pages and in having no leak or voltages")
	}
	if err := model.front.Drain(); err != nil {
		return err
	}
	if err := d.cells.Adopt(model.counting); err != nil {
		return err
	}
	for block := range ftl.Block(d.plan.Blocks) {
		kernel.Words(d.regions[wearRegion])[block] = uint64(model.counting.Erases(block))
	}
	for _, region := range []int{ftlRegion, tierRegion, wearSumRegion} {
		copy(d.regions[region], model.regions[region])
	}
	if err := d.buildFTL(); err != nil {
		return err
	}
	d.resetStats()
	// The history goes on, as after EndWarmup.
	d.history = model.history.AsWarmup(model.now())
	return nil
}
