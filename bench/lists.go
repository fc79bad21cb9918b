package bench

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/womfs/womfs/drive"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

const maxRows = 100_000

// list is a setting and its values, each spelled in the one way that results use.
type list struct {
	name   string
	values []string
}

// lists returns the settings that were given, in the order of [Settings], and last the codecs.
func (e Experiment) lists() ([]list, error) {
	known := settingNames()
	for _, name := range slices.Sorted(maps.Keys(e.Settings)) {
		if !slices.Contains(known, name) {
			return nil, human.Unknown("setting", name, known)
		}
	}
	codecs := e.Settings["codec"]
	switch {
	case len(codecs) > 0:
	case e.isLike():
		codecs = []string{"uncoded"}
	default:
		codecs = strings.Split(defaultCodecs, ",")
	}
	var lists []list
	rows := len(codecs) * len(e.jobs())
	for _, name := range known {
		if name == "codec" || !e.given(name) {
			continue
		}
		rows *= len(e.Settings[name])
		if rows > maxRows {
			return nil, fmt.Errorf("the lists multiply to more than %d rows; split the sweep", maxRows)
		}
		l, err := newList(name, e.Settings[name], func(text string) (string, error) { return spell(name, text) })
		if err != nil {
			return nil, err
		}
		lists = append(lists, l)
	}
	l, err := newList("codec", codecs, e.spellCodec)
	return append(lists, l), err
}

func (e Experiment) given(name string) bool { return len(e.Settings[name]) > 0 }

func (e Experiment) isLike() bool {
	return slices.ContainsFunc(e.Settings["like"], func(name string) bool { return !strings.EqualFold(name, "none") })
}

func newList(name string, texts []string, spell func(string) (string, error)) (list, error) {
	l := list{name: name}
	seen := map[string]bool{}
	for _, text := range texts {
		value, err := spell(text)
		if err != nil {
			return l, err
		}
		if seen[value] {
			return l, fmt.Errorf("--%s lists %s twice; give each value once", name, value)
		}
		seen[value] = true
		l.values = append(l.values, value)
	}
	return l, nil
}

func spell(name, text string) (string, error) {
	o := defaultOptions()
	if err := o.set(name, text); err != nil {
		return "", err
	}
	return o.get(name), nil
}

// spellCodec gives the full name of a codec that works at one of the listed levels, at least.
func (e Experiment) spellCodec(text string) (string, error) {
	levels := e.Settings["levels"]
	if len(levels) == 0 {
		levels = []string{strconv.Itoa(defaultOptions().config.Levels)}
		if e.isLike() {
			levels = append(levels, "qlc")
		}
	}
	var first error
	for _, q := range levels {
		o := defaultOptions()
		if err := o.set("levels", q); err != nil {
			return "", err
		}
		name, err := drive.CodecName(strings.TrimSpace(text), o.config.Levels, e.Definitions...)
		if err == nil {
			return name, nil
		}
		first = cmp.Or(first, err)
	}
	return "", first
}

// baseline picks one of the listed codecs.
func (e Experiment) baseline(codecs []string) (string, error) {
	if e.Baseline == "" {
		return setting.DefaultBaseline(codecs), nil
	}
	name, err := e.spellCodec(e.Baseline)
	if err != nil {
		return "", fmt.Errorf("--baseline: %w", err)
	}
	if !slices.Contains(codecs, name) {
		return "", fmt.Errorf("--baseline %s is not among the codecs (%s); add it to --codec", name, strings.Join(codecs, ","))
	}
	return name, nil
}

// multiply returns each combination of the lists' values, with the last list changing fastest.
func multiply(base options, lists []list) ([]options, error) {
	all := []options{base}
	for _, l := range lists {
		next := make([]options, 0, len(all)*len(l.values))
		for _, o := range all {
			for _, value := range l.values {
				if err := o.set(l.name, value); err != nil {
					return nil, err
				}
				next = append(next, o)
			}
		}
		all = next
	}
	return all, nil
}
