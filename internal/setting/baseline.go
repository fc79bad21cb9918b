package setting

import "slices"

// DefaultBaseline is what --baseline means if it is not given: uncoded+ecc or uncoded if one
// is among the codecs, and else the first.
func DefaultBaseline(codecs []string) string {
	for _, name := range []string{"uncoded+ecc", "uncoded"} {
		if slices.Contains(codecs, name) {
			return name
		}
	}
	if len(codecs) == 0 {
		return "uncoded"
	}
	return codecs[0]
}
