package errmodel_test

import (
	"fmt"
	"log"
	"time"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/errmodel"
)

// Charge 64,000 cells and leave them for 100 days. About 1% should leak.
func Example() {
	const cells = 64_000
	sound, err := device.New(device.Geometry{Levels: 4, Blocks: 1, BlockCells: cells}, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	chip, err := errmodel.New(sound, errmodel.Rates{Leak: 1e-4}, 1, nil)
	if err != nil {
		log.Fatal(err)
	}

	target := device.NewLevels(cells, 4)
	for cell := range cells {
		target.Set(cell, 3)
	}
	if err := chip.Program(device.Span{Cells: cells}, target); err != nil {
		log.Fatal(err)
	}
	if err := chip.Wait(100 * 24 * time.Hour); err != nil {
		log.Fatal(err)
	}
	fmt.Println(chip.Counts().Leaks, "leaks")

	chip.CutPower()
	fmt.Println(chip.Erase(0))
	// Output:
	// 639 leaks
	// the power is off
}
