package device_test

import (
	"fmt"
	"log"

	"github.com/womfs/womfs/device"
)

// A cell goes up as often as it has room, and comes down only with its block.
func Example() {
	chip, err := device.New(device.Geometry{Levels: 8, Blocks: 1, BlockCells: 128}, nil, nil)
	if err != nil {
		log.Fatal(err)
	}
	span, target := device.Span{Cells: 64}, device.NewLevels(64, 8)
	for _, level := range []device.Level{2, 5, 3} {
		target.Set(0, level)
		err := chip.Program(span, target)
		fmt.Println("level", chip.Read(span).At(0), "error:", err)
	}
	chip.Erase(0)
	fmt.Println("level", chip.Read(span).At(0), "after", chip.Erases(0), "erase")
	// Output:
	// level 2 error: <nil>
	// level 5 error: <nil>
	// level 5 error: a program cannot lower a cell's level
	// level 0 after 1 erase
}
