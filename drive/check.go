package drive

import (
	"fmt"
	"math"

	"github.com/womfs/womfs/drive/internal/image"
	"github.com/womfs/womfs/ftl"
	"github.com/womfs/womfs/internal/human"
)

// listedPages is the most unreadable pages that a report names.
const listedPages = 20

// Report is what a check found in a drive whose invariants all hold.
type Report struct {
	Config Config
	// Pages hold data. Of those, Corrected ones had errors that the codec put
	// right, and Unreadable ones are lost.
	Pages, Corrected, Unreadable int
	// FirstUnreadable names up to 20 of the lost pages.
	FirstUnreadable []ftl.Page
}

// Check is [Drive.Check] for an image file, which it only reads. It recovers
// from a kill or a power cut in a private copy.
func Check(path string) (Report, error) {
	d, err := open(path, image.Private)
	if err != nil {
		return Report{}, err
	}
	defer d.Close()
	report, err := d.Check()
	if err != nil && d.stopped == nil {
		err = imageError(path, err)
	}
	return report, err
}

// Check tests every invariant and decodes every live page. It changes and
// counts nothing. A broken invariant is an error, and a lost page is not.
func (d *Drive) Check() (report Report, err error) {
	err = d.do(func() error {
		if err := d.ftl.Check(); err != nil {
			return err
		}
		report = Report{Config: d.plan.config, Pages: d.ftl.Status().LivePages}
		if d.cells == nil {
			return nil
		}
		data := make([]byte, d.plan.config.PageSize)
		for page := range ftl.Page(d.plan.Pages) {
			slot, live := d.ftl.Locate(page)
			if _, cached := d.front.Peek(page); live && !cached {
				corrected, good := d.cells.Peek(slot, data)
				report.add(page, corrected, good)
			}
		}
		return nil
	})
	return report, err
}

func (r *Report) add(page ftl.Page, corrected int, good bool) {
	switch {
	case !good:
		r.Unreadable++
		if r.Unreadable <= listedPages {
			r.FirstUnreadable = append(r.FirstUnreadable, page)
		}
	case corrected > 0:
		r.Corrected++
	}
}

// checkWear tests the numbers of an image that no layer can vouch for.
func (d *Drive) checkWear() error {
	age := d.chip.Age()
	if age < 0 || age > human.LongestTime {
		return fmt.Errorf("it is damaged: its clock stands at %d ns", age)
	}
	for block := range ftl.Block(d.plan.Blocks) {
		erases := d.medium.Erases(block)
		if erases < 0 || erases > math.MaxInt32 {
			return fmt.Errorf("it is damaged: block %d has had %d erases", block, erases)
		}
	}
	return nil
}
