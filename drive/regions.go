package drive

import (
	"github.com/womfs/womfs/drive/internal/image"
	"github.com/womfs/womfs/drive/internal/medium"
	"github.com/womfs/womfs/errmodel"
)

// The regions that the layers keep their state in, in the order of an image.
const (
	ftlRegion = iota
	slotRegion
	faultRegion
	wearRegion
	cellRegion
	// These came with version 2, and are there only if the drive needs them.
	tierRegion
	wearSumRegion
	// This came with version 3.
	ageRegion
	regionCount
)

var regionNames = [regionCount]string{"map", "slots", "faults", "wear", "cells", "tiers", "wear-sums", "ages"}

type regionSizes [regionCount]int64

func (p *plan) regionSizes() (sizes regionSizes) {
	sizes[ftlRegion] = p.ftlConfig().StateBytes()
	if p.adaptive {
		sizes[tierRegion] = p.ftlConfig().AdaptiveBytes()
	}
	if p.WeighsErases() {
		sizes[wearSumRegion] = medium.WearBytes(p.Blocks)
	}
	if p.config.Fidelity == Pages {
		sizes[slotRegion] = medium.CountingBytes(p.slots())
		return sizes
	}
	if p.voltages != nil {
		sizes[ageRegion] = medium.AgeBytes(p.slots())
	}
	g := p.chipGeometry()
	sizes[slotRegion], sizes[faultRegion] = medium.SlotTableBytes(p.slots()), errmodel.StateBytes(g)
	sizes[wearRegion], sizes[cellRegion] = g.WearBytes(), g.CellBytes()
	return sizes
}

func (sizes regionSizes) total() (total int64) {
	for _, size := range sizes {
		total += image.Aligned(size)
	}
	return total
}

type regions [regionCount][]byte

func (sizes regionSizes) cut(body []byte) (all regions) {
	for i, size := range sizes {
		all[i], body = body[:size:size], body[image.Aligned(size):]
	}
	return all
}
