// Package abridge keeps the files that are written of a derivation short.
package abridge

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/builtin"
)

// RoomyLength is the length at which a text is abbreviated while the Budget lasts.
const RoomyLength = 10_000

const tightLength = 80

// Budget is the bytes that are left for long texts. A term may have 2^200 leaves, so
// each is abbreviated, and much more so once the budget is overdrawn.
type Budget int

// Overdrawn reports whether the long texts have taken more than they had.
func (b Budget) Overdrawn() bool { return b < 0 }

// Limit returns the length at which to abbreviate the next text.
func (b Budget) Limit() int {
	if b.Overdrawn() {
		return tightLength
	}
	return RoomyLength
}

// Charge pays for a text, and returns it.
func (b *Budget) Charge(text string) string {
	*b -= Budget(max(len(text)-tightLength, 0))
	return text
}

// Obligation returns s as it is listed: an identity of polynomials needs no hypothesis, and is given none.
func Obligation(s logic.Sequent) logic.Sequent {
	if s.Hypotheses != nil && builtin.Identity(s.Goal) {
		s.Hypotheses = nil
	}
	return s
}
