package project

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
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
			Mode: packages.LoadAllSyntax, ParseFile: withoutOthersBodies,
			Env: append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch),
		}, module+"...")
		require.NoError(t, err)
		require.NotEmpty(t, loaded)
		for _, p := range loaded {
			assert.Empty(t, p.Errors, system)
		}
	}
}

// withoutOthersBodies keeps only the declarations of other modules, which is most of the saving.
func withoutOthersBodies(files *token.FileSet, name string, source []byte) (*ast.File, error) {
	file, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	own, _ := filepath.Abs(root)
	if err != nil || strings.HasPrefix(name, own+"/") {
		return file, err
	}
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok && function.Body != nil {
			function.Body.List = nil
		}
	}
	return file, nil
}
