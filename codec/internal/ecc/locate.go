package ecc

// Error is what must be added to one coefficient of a word.
type Error struct {
	Position int
	Value    Symbol
}

// Locate appends the errors in a word of the given length, from its remainder.
// It returns false if no codeword is near enough.
func (c *Code) Locate(found []Error, remainder []Symbol, length int) ([]Error, bool) {
	var syndromes [2 * MaxErrors]Symbol
	for i := range 2 * c.errors {
		syndromes[i] = c.at(remainder, c.exp[(i+1)%c.order])
	}
	locator, degree := c.berlekampMassey(syndromes[:2*c.errors])
	if degree > c.errors {
		return found, false
	}
	// Forney: an error's value is the evaluator over the locator's derivative.
	var evaluator, derivative [MaxErrors]Symbol
	for i := range degree {
		for j := range i + 1 {
			evaluator[i] ^= c.times(locator[j], syndromes[i-j])
		}
		derivative[i] = locator[i+1] * Symbol(^i&1)
	}
	before := len(found)
	found = c.chien(found, locator[:degree+1], length)
	if len(found)-before != degree {
		return found[:before], false
	}
	for i := before; i < len(found); i++ {
		root := c.exp[c.order-found[i].Position]
		found[i].Value = c.over(c.at(evaluator[:degree], root), c.at(derivative[:degree], root))
	}
	return found, true
}

type polynomial [2*MaxErrors + 1]Symbol

// berlekampMassey returns the shortest recurrence that the syndromes follow.
func (c *Code) berlekampMassey(syndromes []Symbol) (locator polynomial, degree int) {
	locator[0] = 1
	last, lastMiss, gap := locator, Symbol(1), 1
	for n, miss := range syndromes {
		for i := 1; i <= degree; i++ {
			miss ^= c.times(locator[i], syndromes[n-i])
		}
		if miss == 0 {
			gap++
			continue
		}
		old, scale := locator, c.over(miss, lastMiss)
		for i := gap; i <= len(syndromes); i++ {
			locator[i] ^= c.times(scale, last[i-gap])
		}
		if gap++; 2*degree <= n {
			last, lastMiss, gap, degree = old, miss, 1, n+1-degree
		}
	}
	return locator, degree
}

// chien appends the positions p at which α^-p is a root of the locator.
func (c *Code) chien(found []Error, locator []Symbol, length int) []Error {
	if len(locator) == 2 && locator[1] != 0 {
		if position := int(c.log[locator[1]]); position < length {
			found = append(found, Error{Position: position})
		}
		return found
	}
	type term struct{ log, step int32 }
	terms := make([]term, 0, MaxErrors)
	for i, coefficient := range locator[1:] {
		if coefficient != 0 {
			terms = append(terms, term{c.log[coefficient], int32(i + 1)})
		}
	}
	exp, order := c.exp, int32(c.order)
	for position, missing := 0, len(locator)-1; position < length && missing > 0; position++ {
		sum := locator[0]
		for i, t := range terms {
			sum ^= exp[t.log]
			log := t.log - t.step
			terms[i].log = log + order&(log>>31)
		}
		if sum == 0 {
			found, missing = append(found, Error{Position: position}), missing-1
		}
	}
	return found
}
