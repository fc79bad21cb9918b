package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/womfs/womfs/drive"
)

// settingValue is the text of a drive flag. Giving the flag again extends the
// comma list, so that no value is dropped in silence.
type settingValue struct {
	text, kind string
	given      bool
}

func (v *settingValue) String() string { return v.text }
func (v *settingValue) Type() string   { return v.kind }

func (v *settingValue) Set(text string) error {
	if v.given {
		text = v.text + "," + text
	}
	v.text, v.given = text, true
	return nil
}

// driveFlags are the flags of a command that builds one drive.
type driveFlags struct {
	cmd     *cobra.Command
	defines *defineFlag
}

func addDriveFlags(cmd *cobra.Command) driveFlags {
	for _, s := range drive.Settings() {
		// Only a comparison can use a drive that stores no data.
		if s.Name != "fidelity" {
			cmd.Flags().Var(&settingValue{text: s.Default, kind: "VALUE"}, s.Name, s.Usage)
		}
	}
	return driveFlags{cmd, addDefineFlag(cmd)}
}

// config is the default drive with the flags applied.
func (f driveFlags) config() (drive.Config, error) { return f.over(drive.DefaultConfig()) }

// over is config with the flags applied.
func (f driveFlags) over(config drive.Config) (drive.Config, error) {
	lists, err := givenSettings(f.cmd)
	if err != nil {
		return config, err
	}
	for _, list := range lists {
		if len(list.values) > 1 {
			return config, badInput(fmt.Errorf("--%s takes one value here, not %s; lists are for `womfs compare`",
				list.name, strings.Join(list.values, ",")))
		}
		if err := config.Set(list.name, list.values[0]); err != nil {
			return config, badInput(err)
		}
	}
	if len(f.defines.values) > 0 {
		config.Definitions, err = f.defines.load()
	}
	return config, err
}

// driveLists are the flags of a command that builds a drive for each combination of values.
type driveLists struct {
	cmd     *cobra.Command
	defines *defineFlag
}

func addDriveLists(cmd *cobra.Command) driveLists {
	for _, s := range drive.Settings() {
		cmd.Flags().Var(&settingValue{text: s.Default, kind: "LIST"}, s.Name, s.Usage)
	}
	return driveLists{cmd, addDefineFlag(cmd)}
}

func (l driveLists) given() ([]settingList, error) { return givenSettings(l.cmd) }

// settingList is a drive flag and the values given for it.
type settingList struct {
	name   string
	values []string
}

// givenSettings returns the drive flags that were given, in the order of
// drive.Settings. Each value is valid by itself.
func givenSettings(cmd *cobra.Command) ([]settingList, error) {
	flags := cmd.Flags()
	if flags.Changed("spare") && flags.Changed("chip") {
		return nil, badInput(errors.New("--spare and --chip both set the size of the chip; give one of them"))
	}
	var lists []settingList
	for _, s := range drive.Settings() {
		if !flags.Changed(s.Name) {
			continue
		}
		values, err := splitList(s.Name, flags.Lookup(s.Name).Value.String())
		if err != nil {
			return nil, err
		}
		for _, value := range values {
			trial := drive.DefaultConfig()
			if err := trial.Set(s.Name, value); err != nil {
				return nil, badInput(err)
			}
		}
		lists = append(lists, settingList{s.Name, values})
	}
	return lists, nil
}

// splitList reads the comma list of the named flag.
func splitList(name, text string) ([]string, error) {
	values := strings.Split(text, ",")
	for i := range values {
		values[i] = strings.TrimSpace(values[i])
	}
	if slices.Contains(values, "") {
		return nil, badInput(fmt.Errorf("--%s %q has an empty value; give one, or remove the extra comma", name, text))
	}
	return values, nil
}
