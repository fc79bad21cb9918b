package mountpoint

import (
	"os"

	"github.com/womfs/womfs/internal/shell"
)

// UnmountLine is the command with which this user unmounts dir.
func UnmountLine(dir string) string {
	if os.Geteuid() == 0 {
		return shell.Join("umount", dir)
	}
	return shell.Join("fusermount3", "-u", dir)
}
