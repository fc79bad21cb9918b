package bench_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/womfs/womfs/bench"
)

func Example() {
	experiment := bench.Experiment{Settings: map[string][]string{
		"codec":    {"uncoded", "rivest-shamir:b"},
		"workload": {"sequential"},
		"levels":   {"2", "4"},
		"size":     {"8MiB"},
		"fidelity": {"pages"},
	}}
	doc, err := experiment.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range doc.Results {
		fmt.Printf("%d levels, %s: gain %.1f at %.1f times the cells\n", r.Config.Levels, r.Config.Codec, *r.Gain, r.CellCost)
	}
	// Output:
	// 2 levels, uncoded: gain 1.0 at 1.0 times the cells
	// 2 levels, rivest-shamir:b: gain 1.3 at 1.5 times the cells
	// 4 levels, uncoded: gain 1.0 at 1.0 times the cells
	// 4 levels, rivest-shamir:b: gain 2.0 at 3.0 times the cells
}

func ExampleLoad() {
	trace := strings.NewReader("fio version 2 iolog\ndisk write 0 8192\ndisk read 4096 512\n")
	input, err := bench.Load(context.Background(), trace, "two requests", bench.TraceOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer input.Close()
	experiment := bench.Experiment{Settings: map[string][]string{"codec": {"parity"}}, Input: input, Mode: bench.Once}
	doc, err := experiment.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	r := doc.Results[0]
	fmt.Println(r.Host.WriteBytes, "bytes written,", r.Verify.Intact, "pages read back intact")
	// Output: 8192 bytes written, 2 pages read back intact
}
