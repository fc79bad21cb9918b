package mount_test

import (
	"fmt"
	"log"
	"os"
	"os/exec"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/mount"
)

// Another process writes to the drive, and the counters show what that took.
func Example() {
	d, err := drive.New(drive.DefaultConfig())
	if err != nil {
		log.Fatal(err)
	}
	defer d.Close()
	dir, err := os.MkdirTemp("", "flash")
	if err != nil {
		log.Fatal(err)
	}
	defer os.Remove(dir)

	m, err := mount.New(dir, d, mount.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	defer m.Close()
	if err := exec.Command("dd", "if=/dev/urandom", "of="+dir+"/disk", "bs=4k", "count=10").Run(); err != nil {
		log.Print(err)
	}
	fmt.Println(m.Document().Results[0].Flash.Programs, "programs")
}
