package bench

import "iter"

// piece is the part of a request that lies in one page: n bytes, which start at the given
// places in the page and in the request.
type piece struct{ page, at, from, n int64 }

func pieces(offset, length, pageSize int64) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		p := piece{page: offset / pageSize, at: offset % pageSize}
		for ; p.from < length; p.page, p.at, p.from = p.page+1, 0, p.from+p.n {
			if p.n = min(pageSize-p.at, length-p.from); !yield(p) {
				return
			}
		}
	}
}

// pageSet has a bit for each page.
type pageSet []uint64

func newPageSet(pages int64) pageSet { return make(pageSet, (pages+63)/64) }

func (s pageSet) has(page int64) bool { return s[page/64]>>(page%64)&1 != 0 }
func (s pageSet) add(page int64)      { s[page/64] |= 1 << (page % 64) }
func (s pageSet) remove(page int64)   { s[page/64] &^= 1 << (page % 64) }
