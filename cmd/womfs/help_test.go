package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/womfs/womfs/internal/table"
)

func TestEveryHelpHasAnExampleAndFits(t *testing.T) {
	for queue := []*cobra.Command{rootCommand()}; len(queue) > 0; queue = append(queue[1:], queue[0].Commands()...) {
		cmd := queue[0]
		if cmd.Hidden {
			continue
		}
		var help strings.Builder
		cmd.SetOut(&help)
		require.NoError(t, cmd.Help())
		assert.Contains(t, cmd.Example, cmd.CommandPath())
		for line := range strings.SplitSeq(help.String(), "\n") {
			assert.LessOrEqual(t, table.Width(line), table.MaxWidth, "%s: %s", cmd.CommandPath(), line)
		}
	}
}
