package mountpoint

import (
	"os"
	"strings"
)

// Entry is a line of the kernel's mount table.
type Entry struct {
	// Device is major:minor, which no other live file system has.
	Device string
	Type   string
}

var unescape = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// Find returns the topmost mount on dir, an absolute path without links. It
// never touches the mount, which may be stale or served by this very process.
func Find(dir string) (entry Entry, found bool) {
	table, _ := os.ReadFile("/proc/self/mountinfo")
	for line := range strings.Lines(string(table)) {
		before, after, _ := strings.Cut(line, " - ")
		if fields := strings.Split(before, " "); len(fields) > 4 && unescape.Replace(fields[4]) == dir {
			kind, _, _ := strings.Cut(after, " ")
			entry, found = Entry{Device: fields[2], Type: kind}, true
		}
	}
	return entry, found
}
