// Package ladder has the codes of a drive, with what each costs in time and wear. A plain drive
// has one code, and an adaptive drive a ladder of them, from the densest.
package ladder

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/womfs/womfs/codec"
	"github.com/womfs/womfs/internal/human"
)

const adaptiveName = "adaptive"

// ladders has the codes that each adaptive drive may use, from the densest. They are part
// of the image format, so another choice of codes needs another name.
var ladders = map[string][]string{
	adaptiveName:       polarLadder,
	"adaptive:uncoded": {"uncoded"},
	"adaptive:pslc":    {"uncoded", "pslc"},
	everyLevel: slices.Concat(polarLadder,
		[]string{"uncoded@4", "polar1.9@4", "polar1.5@4", "polar1@4", "polar0.5@4", "uncoded@2", "polar0.5@2"}),
}

var polarLadder = []string{"uncoded", "polar3", "polar2.4", "polar2.1", "polar1.9", "polar1.5", "polar1", "polar0.5"}

// everyLevel is the one ladder that is sorted by the cells of a slot once they are known.
const everyLevel = "adaptive:all"

// adaptiveForm is the name of a ladder, its @L and what follows.
var adaptiveForm = regexp.MustCompile(`^(adaptive(?::\w+)?)(@\d+)?(\+bch\d*|\+ecc)?$`)

// Choice is what the name of a codec stands for.
type Choice struct {
	// Name is its one full spelling.
	Name string
	// Codecs has one codec, or those of an adaptive drive.
	Codecs   []*codec.Codec
	Adaptive bool
}

// Choose reads the name of a codec for so many levels.
func Choose(name string, levels int, definitions []codec.Definition) (Choice, error) {
	plain := strings.ToLower(strings.ReplaceAll(name, " ", ""))
	words := strings.FieldsFunc(plain, func(r rune) bool { return strings.ContainsRune("+:@", r) })
	// A code of the user's had the name first.
	if !slices.Contains(words, adaptiveName) || codec.IsUsers(adaptiveName, definitions...) {
		single, err := codec.NewModel(name, levels, definitions...)
		if err != nil {
			return Choice{}, withAdaptiveHint(err, plain)
		}
		return Choice{Name: single.Name(), Codecs: []*codec.Codec{single}}, nil
	}
	parts := adaptiveForm.FindStringSubmatch(plain)
	if parts == nil || ladders[parts[1]] == nil {
		return Choice{}, fmt.Errorf("codec %q: an adaptive drive is adaptive, adaptive:uncoded, adaptive:pslc or adaptive:all, "+
			"and takes no strategy, outer code or repetition; to protect it, add +ecc, or a guard as in adaptive+bch16", name)
	}
	ladder, narrowing, protection := parts[1], parts[2], parts[3]
	first, err := codec.New("uncoded"+narrowing+protection, levels)
	if err != nil {
		return Choice{}, fmt.Errorf("codec %q: %w", name, err)
	}
	codecs := []*codec.Codec{first}
	for _, code := range ladders[ladder][1:] {
		fewerLevels := strings.Contains(code, "@")
		if !fewerLevels && code != "pslc" {
			code += narrowing
		}
		// A rate may not fit the levels, and a program may have given the name to a code of its own.
		c, err := codec.New(code+protection, levels)
		if err == nil && !codec.IsUsers(code) && (!fewerLevels || c.LevelsInUse() < first.LevelsInUse()) {
			codecs = append(codecs, c)
		}
	}
	return Choice{Name: ladder + strings.TrimPrefix(first.Name(), "uncoded"), Codecs: codecs, Adaptive: true}, nil
}

// withAdaptiveHint mends the advice of package codec, which does not know the name.
func withAdaptiveHint(err error, name string) error {
	if strings.HasPrefix(name, adaptiveName[:4]) && !strings.HasPrefix(name, adaptiveName+":") && errors.Is(err, human.ErrUnknown) {
		return fmt.Errorf("%w codec %q; did you mean %s, %[3]s:uncoded, %[3]s:pslc or %[3]s:all?", human.ErrUnknown, name, adaptiveName)
	}
	return err
}

// Protected names the nearest codec to the given one that has +ecc.
func Protected(name string, levels int) string {
	for part := range strings.SplitSeq(name, "+") {
		if choice, err := Choose(part+"+ecc", levels, nil); err == nil {
			return choice.Name
		}
	}
	return "uncoded+ecc, or polar1+ecc with rewriting,"
}
