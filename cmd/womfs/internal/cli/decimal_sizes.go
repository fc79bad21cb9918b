package cli

import (
	"regexp"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/womfs/womfs/bench"
	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/internal/human"
)

var decimalSize = regexp.MustCompile(`(?i)^([0-9.]+) *([kmgtp])b?$`)

// noteDecimalSize speaks of the first size such as 16M, which dd and fio read as 16Mi.
func noteDecimalSize(cmd *cobra.Command) {
	said := false
	cmd.Flags().Visit(func(f *pflag.Flag) {
		_, isSetting := f.Value.(*settingValue)
		if !isSetting && !strings.Contains(f.Usage, "`SIZE`") {
			return
		}
		for text := range strings.SplitSeq(f.Value.String(), ",") {
			text = strings.TrimSpace(text)
			parts := decimalSize.FindStringSubmatch(text)
			if said || parts == nil || isTime(f.Name, text) || f.Name == "temperature" {
				continue
			}
			binaryText := parts[1] + strings.ToUpper(parts[2]) + "i"
			decimal, _ := human.ParseSize(text)
			binary, _ := human.ParseSize(binaryText)
			if 0 < decimal && decimal < binary {
				warn(cmd, "--%s %s is %s; for %s, write %s", f.Name, text, humanize.Comma(decimal), humanize.Comma(binary), binaryText)
				said = true
			}
		}
	})
}

// isTime tells 16m as minutes from 16m as a size, by whether the setting takes seconds too.
func isTime(name, text string) bool {
	if _, err := human.ParseTime(text); err != nil {
		return false
	}
	config := drive.DefaultConfig()
	return config.Set(name, "1s") == nil || name == "every" || bench.Experiment{Settings: map[string][]string{name: {"1s"}}}.Check() == nil
}
