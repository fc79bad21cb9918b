package human

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

const longestName = 64

// Unknown returns an error that names the nearest known names, or all of them
// when none is near. Kind says what was being named, such as "codec".
func Unknown(kind, name string, known []string) error {
	return UnknownAmongMany(kind, name, known, "use "+Or(known))
}

// ErrUnknown is wrapped by the errors of [Unknown].
var ErrUnknown = errors.New("unknown")

// UnknownAmongMany is [Unknown] for names that are too many to list. It gives the advice instead.
func UnknownAmongMany(kind, name string, known []string, advice string) error {
	if len(name) > longestName {
		name = name[:longestName] + "..."
	}
	near := nearest(strings.ToLower(name), known)
	if len(near) > 0 {
		return fmt.Errorf("%w %s %q; did you mean %s?", ErrUnknown, kind, name, Or(near))
	}
	return fmt.Errorf("%w %s %q; %s", ErrUnknown, kind, name, advice)
}

// Choose returns the position of name in known, whatever its letter case.
func Choose(kind, name string, known []string) (int, error) {
	name = strings.TrimSpace(name)
	i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, name) })
	if i < 0 {
		return 0, Unknown(kind, name, known)
	}
	return i, nil
}

// Or joins names as "a, b or c".
func Or(names []string) string {
	if len(names) < 2 {
		return strings.Join(names, "")
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}

func nearest(name string, known []string) []string {
	var near []string
	best := 1 + len(name)/3
	for _, k := range known {
		distance := levenshtein.ComputeDistance(name, k)
		if len(name) >= 2 && strings.Contains(k, name) {
			distance = min(distance, 1)
		}
		if distance < best {
			best, near = distance, nil
		}
		if distance == best {
			near = append(near, k)
		}
	}
	return near
}
