package drive_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/womfs/womfs/drive"
)

// One wrong cell loses a page, unless each cell has copies that outvote it.
func Example() {
	for _, codec := range []string{"rivest-shamir:b", "rivest-shamir:b+rep3"} {
		config := drive.DefaultConfig()
		config.Codec, config.Size = codec, 4<<20
		d, err := drive.New(config)
		if err != nil {
			log.Fatal(err)
		}
		defer d.Close()

		text := []byte("hello, flash")
		if _, err := d.WriteAt(text, 0); err != nil {
			log.Fatal(err)
		}
		if err := d.Control("bump 0 17 +1"); err != nil {
			log.Fatal(err)
		}
		_, err = d.ReadAt(text, 0)
		fmt.Println(codec, "lost:", errors.Is(err, drive.ErrUnreadable), "corrected:", d.Stats().Faults.Corrected)
	}
	// Output:
	// rivest-shamir:b lost: true corrected: 0
	// rivest-shamir:b+rep3 lost: false corrected: 1
}
