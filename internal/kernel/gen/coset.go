package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// chunk is the distance in bytes between the vectors of a scratch array. AVX2
// covers it in two calls.
const (
	chunk      = 64
	chunkShift = 6
)

// double runs body over a scratch array of one chunk, then two, then four, once
// for each count. Body fills the entry at upper from that at lower, and between
// runs before each doubling.
func double(array, count reg.Register, between func(), body func(lower, upper Mem)) {
	size := GP64()
	MOVQ(U32(chunk), size)
	repeat("double", count, func() {
		between()
		upper := clone(array)
		ADDQ(size, upper)
		over("entry", size, chunk, func(i reg.Register) { body(atIndex(array, i), atIndex(upper, i)) })
		ADDQ(size, size)
	})
}

func (v isa) weigh() {
	v.begin("weigh", "func(weight, oneHot, levels, open *uint64, stride, planes int, recipe *int32, width int)")
	oneHot, levels, stride, open := arg("oneHot"), arg("levels"), arg("stride"), v.load(at(arg("open")))
	v.move(open, at(oneHot))
	var plane vec
	double(oneHot, arg("planes"), func() {
		plane = v.load(at(levels))
		ADDQ(stride, levels)
	}, func(lower, upper Mem) {
		cells := v.load(lower)
		v.move(v.andNot(cells, plane), lower)
		v.move(v.and(cells, plane), upper)
	})

	weight, recipe, closed := arg("weight"), arg("recipe"), v.xor(open, v.splat(0xffffffff))
	repeat("bit", arg("width"), func() {
		sum, offset := v.load(closed), GP64()
		JMP(LabelRef("next"))
		Label("level")
		v.pick(VPORQ, VPOR)(atIndex(oneHot, offset), sum, sum)
		Label("next")
		MOVLQSX(at(recipe), offset)
		ADDQ(U8(4), recipe)
		TESTQ(offset, offset)
		JNS(LabelRef("level"))
		v.move(sum, at(weight))
		ADDQ(U8(chunk), weight)
	})
	end()
}

func (v isa) relax() {
	v.begin("relax", "func(cost, weight, sums, taken *uint64, takenStride int, pairs *int32, count, width int)")
	weight, sums, pairs, size := arg("weight"), arg("sums"), arg("pairs"), arg("width")
	SHLQ(U8(chunkShift), size)
	ones := v.splat(0xffffffff)
	syndrome := func(n int) reg.Register {
		s := GP64()
		MOVLQSX(at(pairs).Offset(4*n), s)
		return s
	}
	repeat("pair", arg("count"), func() {
		var costs [2]reg.Register
		var carry, worse, take [2]vec
		for n := range 2 {
			offset := syndrome(n)
			IMULQ(size, offset)
			costs[n], carry[n], worse[n] = plus("cost", offset), v.zero(), v.zero()
		}
		via := func(i reg.Register, n int) Mem { return Mem{Base: sums, Index: i, Scale: 2, Disp: n * chunk} }
		over("add", size, chunk, func(i reg.Register) {
			w, cost := v.load(atIndex(weight, i)), [2]vec{v.load(atIndex(costs[0], i)), v.load(atIndex(costs[1], i))}
			for n := range 2 {
				sum := v.xor3(cost[1-n], w, carry[n])
				v.move(sum, via(i, n))
				v.carry(carry[n], cost[1-n], w)
				v.greater(worse[n], sum, cost[n])
			}
		})
		for n := range 2 {
			take[n] = v.xor(v.or(worse[n], carry[n]), ones)
			offset := syndrome(n)
			IMULQ(arg("takenStride"), offset)
			v.move(take[n], at(plus("taken", offset)))
		}
		over("select", size, chunk, func(i reg.Register) {
			for n := range 2 {
				v.move(v.mux(take[n], v.load(via(i, n)), v.load(atIndex(costs[n], i))), atIndex(costs[n], i))
			}
		})
		ADDQ(U8(8), pairs)
	})
	end()
}
