// Package report writes a result document in the format that a user asks for.
package report

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/womfs/womfs/internal/report/text"
	"github.com/womfs/womfs/result"
)

// Format is a value of --format.
type Format string

// The formats.
const (
	Table Format = "table"
	JSON  Format = "json"
	CSV   Format = "csv"
	HTML  Format = "html"
)

// ParseFormat reads a format's name in any letter case.
func ParseFormat(name string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimSpace(name)))
	if !slices.Contains([]Format{Table, JSON, CSV, HTML}, format) {
		return "", fmt.Errorf("%q is not a format; use table, json, csv or html", name)
	}
	return format, nil
}

var extensions = map[string]Format{".txt": Table, ".json": JSON, ".csv": CSV, ".html": HTML, ".htm": HTML}

// ForFile picks the format by the extension of a file's name.
func ForFile(name string) (Format, error) {
	format, known := extensions[strings.ToLower(filepath.Ext(name))]
	if !known {
		return "", fmt.Errorf("the name %q does not tell the format; end it in .txt, .json, .csv or .html, or add --format", name)
	}
	return format, nil
}

// Write writes doc. A table leaves out the warnings, which belong on standard
// error: see [text.Warnings].
func Write(w io.Writer, format Format, doc result.Document) error {
	switch format {
	case Table:
		return text.Write(w, doc)
	case JSON:
		return doc.Write(w)
	case CSV:
		return writeCSV(w, doc)
	case HTML:
		return writeHTML(w, doc)
	}
	_, err := ParseFormat(string(format))
	return err
}
