package drive

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/drive/internal/image"
	"github.com/womfs/womfs/drive/internal/ladder"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

// label is the JSON at the start of an image.
type label struct {
	Settings map[string]string `json:"settings"`
	// CodeText is bytes and not a string, since JSON would replace invalid UTF-8.
	CodeName string `json:"code_name,omitempty"`
	CodeText []byte `json:"code_text,omitempty"`
	// These follow from the settings, and guard against a reader that finds otherwise.
	Blocks    int `json:"blocks"`
	SlotCells int `json:"slot_cells"`
	// So do these, which came with version 2.
	Regions []labelRegion `json:"regions,omitempty"`
	Ladder  []labelRung   `json:"ladder,omitempty"`
	// These came with version 3. With the fits at hand, the layout rests on no floating point.
	VoltageTable string      `json:"voltage_table,omitempty"`
	Fits         ladder.Fits `json:"fits,omitempty"`
}

type labelRegion struct {
	Name  string `json:"name"`
	Bytes int64  `json:"bytes"`
}

type labelRung struct {
	Codec     string `json:"codec"`
	SlotCells int    `json:"slot_cells"`
}

// version is the oldest format that can hold the drive.
func (p *plan) version() image.Version {
	switch {
	case p.voltages != nil || p.config.IsRated():
		return image.Third
	case p.adaptive || len(table.InUse(&p.config, setting.Later)) > 0:
		return image.Second
	}
	return image.First
}

// layout is the part of a label that version 2 added.
func (p *plan) layout() (regions []labelRegion, rungs []labelRung) {
	if p.version() == image.First {
		return nil, nil
	}
	for i, size := range p.regionSizes() {
		if size > 0 {
			regions = append(regions, labelRegion{regionNames[i], size})
		}
	}
	for _, r := range p.Rungs {
		rungs = append(rungs, labelRung{r.Name, r.Cells()})
	}
	return regions, rungs
}

func (p *plan) label() []byte {
	l := label{Settings: p.config.Texts(), Blocks: p.Blocks, SlotCells: p.SlotCells, VoltageTable: p.config.VoltageTable, Fits: p.Fits}
	l.Regions, l.Ladder = p.layout()
	if definition, ok := p.codec.Definition(); ok {
		l.CodeName, l.CodeText = definition.Name, []byte(definition.Text)
	}
	text, _ := json.Marshal(l) // strings and numbers cannot fail
	return append(text, '\n')
}

// planOf returns the plan that an image was made from.
func planOf(file *image.File) (plan, error) {
	var l label
	if err := json.Unmarshal(file.Label, &l); err != nil {
		return plan{}, fmt.Errorf("its settings are damaged: %w", err)
	}
	c := DefaultConfig()
	// The name of a table is only a name here: no file is read for an image.
	c.Voltages, c.VoltageTable = l.Settings["voltages"], l.VoltageTable
	if c.Voltages != "" && c.VoltageTable == "" {
		return plan{}, errors.New("its settings are damaged: they name voltages, and it has no table of them")
	}
	for name, value := range l.Settings {
		if err := c.Set(name, value); err != nil {
			return plan{}, fmt.Errorf("it has a setting that may need a newer womfs, or one that registers it: %w", err)
		}
	}
	if l.CodeName != "" {
		c.Definitions = []codec.Definition{{Name: l.CodeName, Text: string(l.CodeText)}}
	}
	p, err := newPlanWith(c, l.Fits)
	if errors.Is(err, human.ErrUnknown) {
		err = fmt.Errorf("%w; an image keeps no program, so give its --codec-command again, or open it with the womfs that made it", err)
	}
	if err != nil {
		return p, fmt.Errorf("this womfs cannot build its drive: %w", err)
	}
	if p.Blocks != l.Blocks || p.SlotCells != l.SlotCells || p.regionSizes().total() != int64(len(file.Body)) {
		return p, fmt.Errorf("it has %d blocks, slots of %d cells and a body of %d bytes, "+
			"where its settings give %d, %d and %d", l.Blocks, l.SlotCells, len(file.Body), p.Blocks, p.SlotCells, p.regionSizes().total())
	}
	regions, rungs := p.layout()
	if !slices.Equal(regions, l.Regions) || !slices.Equal(rungs, l.Ladder) {
		return p, fmt.Errorf("it has the regions %v and the codes %v, where its settings give %v and %v",
			l.Regions, l.Ladder, regions, rungs)
	}
	return p, p.checkImage()
}
