package drive

import (
	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/drive/internal/ladder"
)

// CodecName returns the one full spelling of a name that [Config.Codec] takes, or says why
// there is no such codec for so many levels.
func CodecName(name string, levels int, definitions ...codec.Definition) (string, error) {
	choice, err := ladder.Choose(name, levels, definitions)
	return choice.Name, err
}

// chooseCodecs makes the plan's ladder, with the fits that are known from an image.
func (p *plan) chooseCodecs(known ladder.Fits) error {
	c := &p.config
	choice, err := ladder.Choose(c.Codec, c.Levels, c.Definitions)
	if err != nil {
		return err
	}
	chip := ladder.Chip{
		Levels: c.Levels, PageBytes: c.PageSize, BlockCells: c.BlockCells, MaxPrograms: c.MaxPrograms, WearByCharge: c.WearByCharge,
		Costs: device.Costs{Read: c.ReadTime, Program: c.ProgramTime, Erase: c.EraseTime, Endurance: c.Endurance},
	}
	c.Codec, p.adaptive, p.codec = choice.Name, choice.Adaptive, choice.Codecs[0]
	p.costs = chip.CostsOf(p.codec)
	if p.codec.Ideal() && c.Fidelity != Pages {
		return codec.IdealError{Name: p.codec.Name()} // it stores nothing
	}
	if err := p.checkRated(); err != nil {
		return err
	}
	if p.Ladder, err = ladder.New(choice, chip, p.rating(), known); err != nil {
		return err
	}
	raw, err := ladder.UncodedCells(c.Levels, c.PageSize)
	if err != nil {
		return err
	}
	p.codec, p.SlotCells = p.Rungs[0].Codec, p.Rungs[0].Cells()
	p.cellCost = float64(p.SlotCells) / float64(raw)
	return nil
}

// doubts are the plan's [Config.Warnings].
func (p *plan) doubts() []string {
	if p.voltages == nil {
		return nil
	}
	c := p.config
	return p.rating().Doubts(p.Rungs[0].Code, c.Levels, c.Codec, ladder.Protected(c.Codec, c.Levels))
}
