//go:build !linux && !darwin

package image

import (
	"errors"
	"os"
)

var errUnsupported = errors.New("images need Linux or macOS")

func lock(*os.File, Access) error { return errUnsupported }

func unlock(*os.File) {}

func mapFile(*os.File, int64, Access) ([]byte, error) { return nil, errUnsupported }

func syncMapping([]byte) error { return errUnsupported }

func unmap([]byte) {}
