// Package varnames tells term variables of one name apart in a printed derivation.
package varnames

import (
	"strconv"

	"github.com/loopw/loopw/logic"
)

// Speller gives each variable a spelling at its first mention, and keeps to it: the
// user's name, or x#2 while another x is in scope. The zero value is ready for use.
type Speller struct {
	spellings map[*logic.Var]string
	inScope   map[string]int
	taken     []string
}

// Scope is what Enter returns for Leave.
type Scope int

// Of returns the spelling of v.
func (s *Speller) Of(v *logic.Var) string {
	if s.spellings == nil {
		s.spellings, s.inScope = map[*logic.Var]string{}, map[string]int{}
	}
	spelling, known := s.spellings[v]
	if !known {
		spelling = v.Name()
		s.taken = append(s.taken, spelling)
		if s.inScope[spelling]++; s.inScope[spelling] > 1 {
			spelling += "#" + strconv.Itoa(s.inScope[spelling])
		}
		s.spellings[v] = spelling
	}
	return spelling
}

// Enter starts a scope.
func (s *Speller) Enter() Scope { return Scope(len(s.taken)) }

// Leave lets new variables have the spellings that were given since Enter.
func (s *Speller) Leave(scope Scope) {
	for _, name := range s.taken[scope:] {
		s.inScope[name]--
	}
	s.taken = s.taken[:scope]
}
