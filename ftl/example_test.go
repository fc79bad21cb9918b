package ftl_test

import (
	"fmt"
	"log"

	"github.com/womfs/womfs/ftl"
)

const blocks, slotsPerBlock = 20, 16

// tally is a medium that stores nothing, and whose slots each take a fixed
// number of writes between erases.
type tally struct {
	room   int
	writes [blocks][slotsPerBlock]int
	erases [blocks]int
}

func (m *tally) Write(slot ftl.Slot, _ []byte, _ bool) (ftl.Outcome, error) {
	writes := &m.writes[slot/slotsPerBlock][slot%slotsPerBlock]
	if *writes == m.room {
		return ftl.Stuck, nil
	}
	*writes++
	return ftl.Written, nil
}

func (m *tally) Erase(block ftl.Block) error {
	m.writes[block] = [slotsPerBlock]int{}
	m.erases[block]++
	return nil
}

func (m *tally) Move(dst, _ ftl.Slot) (ftl.Outcome, error) { return m.Write(dst, nil, false) }
func (m *tally) Read(ftl.Slot, []byte) (ftl.Health, error) { return ftl.Sound, nil }
func (m *tally) Erases(block ftl.Block) int                { return m.erases[block] }
func (m *tally) Prefetch(ftl.Slot)                         {}

// Write a drive from end to end 100 times, over slots that take one write
// between erases and over slots that take four.
func Example() {
	config := ftl.Config{
		Pages: 256, PageBytes: 4096, Blocks: blocks, SlotsPerBlock: slotsPerBlock,
		Placement: ftl.Reuse, Policy: ftl.Greedy,
	}
	for _, room := range []int{1, 4} {
		drive, err := ftl.New(config, &tally{room: room}, nil)
		if err != nil {
			log.Fatal(err)
		}
		data := make([]byte, drive.Size())
		for range 100 {
			if _, err := drive.WriteAt(data, 0); err != nil {
				log.Fatal(err)
			}
		}
		fmt.Printf("writes a slot: %d, erases: %d\n", room, drive.Counts().Erases)
	}
	// Output:
	// writes a slot: 1, erases: 1581
	// writes a slot: 4, erases: 391
}
