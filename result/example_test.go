package result_test

import (
	"fmt"
	"log"
	"os"

	"github.com/womfs/womfs/result"
)

// Read a stored comparison, and give its gains over another baseline.
func Example() {
	file, err := os.Open("testdata/schema1.json")
	if err != nil {
		log.Fatal(err)
	}
	defer file.Close()
	doc, err := result.Read(file)
	if err != nil {
		log.Fatal(err)
	}
	result.SetGains(doc.Results, "rivest-shamir:b")
	for _, r := range doc.Results {
		if r.Gain != nil {
			fmt.Printf("%s: %.1f\n", r.Config.Codec, *r.Gain)
		}
	}
	// Output:
	// uncoded: 0.4
	// rivest-shamir:b: 1.0
}
