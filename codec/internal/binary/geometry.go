package binary

import "slices"

// Hamming stores m bits in 2^m-1 cells, of which cell i has the syndrome i. With
// m = 2 it is the code of Rivest and Shamir.
func Hamming(m int) *Coset {
	writes := 1<<m/4 + 2
	if m <= 3 {
		writes-- // the formula holds from m = 4
	}
	return newCoset(count(1, 1<<m), count(0, 1<<m), slices.Repeat([]int{1 << m}, writes))
}

// Projective is Merkx's code on PG(m,2), for m from 2 to 4. Cells and messages
// are both the points, as powers of a primitive element.
func Projective(m int) *Coset {
	modulus := map[int]int{2: 0b1011, 3: 0b10011, 4: 0b100101}[m]
	points := []int{1}
	for len(points) < 2<<m-1 {
		point := points[len(points)-1] << 1
		points = append(points, min(point, point^modulus))
	}
	return newCoset(points, points, slices.Repeat([]int{len(points)}, 3*m-2))
}

// Euclidean is the code of Haymaker and Kelley on EG(m,2), for m from 3 to 5.
// The Reed-Muller syndrome of a word is the sum of its points and, in the top
// bit, the parity of their number. Odd words have a meaning.
func Euclidean(m int) *Coset {
	var promise []int
	for messages := 1 << m; messages >= 8; messages /= 2 {
		promise = append(promise, messages, messages, messages, messages-4)
	}
	points := count(1<<m, 2<<m)
	return newCoset(points, points, promise)
}

func count(from, to int) []int {
	numbers := make([]int, to-from)
	for i := range numbers {
		numbers[i] = from + i
	}
	return numbers
}
