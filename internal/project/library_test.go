package project

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/require"
)

// The program of the library page is built as a module of its own, and must
// print what the page says.
func TestAnotherModuleUsesTheLibrary(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	page := regexp.MustCompile("(?ms)^```go\n(package main.*?)^```$.*?^```text\n(.*?)^```$").
		FindStringSubmatch(manual(t)["docs/library.md"])
	require.NotNil(t, page)
	checkout, err := filepath.Abs(root)
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(page[1]), 0o644))
	var out []byte
	for _, args := range [][]string{
		{"mod", "init", "example.com/lab"},
		// In a workspace, the packages that the other tests have compiled serve here too.
		{"work", "init", ".", checkout},
		{"run", "."},
	} {
		cmd := exec.Command("go", args...)
		cmd.Dir = dir
		out, err = cmd.CombinedOutput()
		require.NoError(t, err, "%s", out)
	}
	require.Equal(t, page[2], string(out))
}
