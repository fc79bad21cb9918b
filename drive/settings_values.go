package drive

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/womfs/womfs/device"
	"github.com/womfs/womfs/internal/human"
	"github.com/womfs/womfs/internal/setting"
)

const auto = "auto"

func codecName(field *string) value {
	format := func(name string) string { return name }
	return setting.Of(field, format, func(text string) (string, error) {
		if text == "" {
			return "", errors.New("the name is empty; `womfs codes` lists the codecs")
		}
		return text, nil
	})
}

func levels(field *int) value {
	return setting.Of(field, strconv.Itoa, func(text string) (int, error) {
		named := slices.Index([]string{"slc", "mlc", "tlc", "qlc"}, strings.ToLower(text))
		if named >= 0 {
			return 2 << named, nil
		}
		q, err := strconv.Atoi(text)
		if err != nil || q < 2 || q > device.MaxLevels {
			return 0, fmt.Errorf("%q is not a number from 2 to %d, or slc, mlc, tlc or qlc", text, device.MaxLevels)
		}
		return q, nil
	})
}

func cellCount(field *int) value {
	format := func(cells int) string { return strings.TrimSuffix(human.FormatSize(int64(cells)), "B") }
	return setting.Of(field, format, func(text string) (int, error) {
		n, err := human.ParseSize(text)
		if err != nil || n < 1 || n > maxBlockCells || n%device.WordCells != 0 {
			return 0, fmt.Errorf("%q is not a multiple of %d up to 4Gi; write one like 4Mi", text, device.WordCells)
		}
		return int(n), nil
	})
}

func programLimit(field *int) value {
	const datasheet = "datasheet"
	format := func(n int) string {
		if n == DatasheetPrograms {
			return datasheet
		}
		return strconv.Itoa(n)
	}
	return setting.Of(field, format, func(text string) (int, error) {
		if strings.EqualFold(text, datasheet) {
			return DatasheetPrograms, nil
		}
		n, err := strconv.ParseInt(text, 10, 32)
		if err != nil || n < 1 {
			return 0, fmt.Errorf("%q is not a whole number from 1 up, unlimited or datasheet", text)
		}
		return int(n), nil
	})
}
