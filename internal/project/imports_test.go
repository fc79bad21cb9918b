package project

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/womfs/womfs/"

var (
	layerRow = regexp.MustCompile("(?m)^\\| `([^`]+)` \\|[^|]*\\|([^|]*)\\|$")
	quoted   = regexp.MustCompile("`([^`]+)`")
)

// The architecture page has a row for each layer, with the layers that it may
// import. A package without a row is a helper, and may import no layer.
func TestImportsFollowTheArchitecturePage(t *testing.T) {
	allowed := map[string][]string{}
	for _, row := range layerRow.FindAllStringSubmatch(manual(t)["docs/architecture.md"], -1) {
		allowed[row[1]] = []string{row[1]}
		for _, name := range quoted.FindAllStringSubmatch(row[2], -1) {
			allowed[row[1]] = append(allowed[row[1]], name[1])
		}
	}
	require.Contains(t, allowed, "drive")
	layerOf := func(path string) string {
		for layer := range allowed {
			if strings.HasPrefix(path+"/", module+layer+"/") {
				return layer
			}
		}
		return ""
	}

	list := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")
	list.Env = append(list.Environ(), "GOOS=linux")
	out, err := list.Output()
	require.NoError(t, err)
	used := map[[2]string]bool{}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from := layerOf(paths[0])
		for _, path := range paths[1:] {
			if to := layerOf(path); to != "" && from != "cmd/womfs" {
				used[[2]string{from, to}] = true
				assert.True(t, slices.Contains(allowed[from], to), "%s imports %s", paths[0], path)
			}
		}
	}
	for from, layers := range allowed {
		for _, to := range layers[1:] {
			assert.True(t, used[[2]string{from, to}], "the page says that %s imports %s, and it does not", from, to)
		}
	}
}
