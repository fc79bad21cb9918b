package project

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/tools/go/packages"
)

// Checking types finds what a cross-compile would, without compiling the
// standard library twice more.
func TestTheSourceSuitsOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("reads every dependency")
	}
	for system, arch := range map[string]string{"darwin": "arm64", "windows": "amd64"} {
		loaded, err := packages.Load(&packages.Config{
			Mode: packages.LoadAllSyntax,
			Env:  append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch),
		}, module+"...")
		require.NoError(t, err)
		require.NotEmpty(t, loaded)
		packages.Visit(loaded, nil, func(p *packages.Package) { assert.Empty(t, p.Errors, system) })
	}
}
