package derivation

import "github.com/loopw/loopw/logic"

// Test returns the claim that s tests, or nil if it compares two numbers.
func (s *If) Test() *Arithmetic {
	test, computed := s.Left.(*Arithmetic)
	one, given := s.Right.(*Numeral)
	if computed && given && test.Term.IsCondition() && s.Relation == logic.RelEqual && one.Value.Num().Equal(logic.NewInt(1)) {
		return test
	}
	return nil
}
