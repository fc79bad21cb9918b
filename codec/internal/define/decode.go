package define

import (
	"errors"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// typography undoes what editors and word processors do to plain text.
var typography = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\f", "", "\x1a", "", "\ufeff", "", "\u200b", "",
	"\u00a0", " ", "\u2009", " ", "\u202f", " ", "\u3000", " ",
	"“", `"`, "”", `"`, "„", `"`, "‘", "'", "’", "'",
	"–", "-", "—", "-", "−", "-", "│", "|", "┃", "|", "║", "|", "→", "->",
)

// decode returns the lines of a text in UTF-8 or UTF-16. Bytes of another
// encoding stay as they are, and do no harm in a comment or a title.
func decode(text string) ([]string, error) {
	unmarked := encoding.Nop
	switch zero := strings.IndexByte(text, 0); zero {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	text, _, err := transform.String(unicode.BOMOverride(unmarked.NewDecoder()), text)
	if err != nil || strings.Contains(text, "\x00") {
		return nil, errors.New("this is not a text file; save it as plain text or CSV, in UTF-8")
	}
	return strings.Split(typography.Replace(text), "\n"), nil
}
