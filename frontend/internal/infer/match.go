package infer

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// matcher finds terms for binders, by matching wanted types against actual
// ones. It never simplifies, and the first candidate wins.
type matcher struct {
	binders []*logic.Var
	places  map[*logic.Var]int // of the binders, once they are too many to scan
	terms   []*logic.Term      // nil where the binder is open
	open    int
	inner   map[*logic.Var]bool // bound within the actual type, at this point
	visited map[[2]*logic.Term]bool
	work    int
}

// match returns a term for each binder, or nil for one that stays open.
func match(binders []*logic.Var, wanted, actual []logic.Type) (terms []*logic.Term, work int) {
	m := matcher{binders: binders, terms: make([]*logic.Term, len(binders)), open: len(binders)}
	if len(binders) > 8 {
		m.places = make(map[*logic.Var]int, len(binders))
		for i, v := range binders {
			m.places[v] = i + 1
		}
	}
	for i, want := range wanted {
		if number, ok := want.(logic.Nat); ok && number.Term.Op() == logic.OpVar {
			m.types(want, actual[i])
		}
	}
	for i, want := range wanted {
		if !isStar(actual[i]) {
			m.types(want, actual[i])
		}
	}
	return m.terms, m.work
}

func (m *matcher) types(want, have logic.Type) {
	if m.open == 0 {
		return
	}
	switch want := want.(type) {
	case logic.Nat:
		if have, ok := have.(logic.Nat); ok {
			m.term(want.Term, have.Term)
		}
	case logic.Claim:
		if have, ok := have.(logic.Claim); ok {
			m.term(want.Left, have.Left)
			m.term(want.Right, have.Right)
		}
	case *logic.Proc:
		if have, ok := have.(*logic.Proc); ok {
			m.under(have.Forall, func() {
				m.typeLists(want.In, have.In)
				m.under(have.Exists, func() { m.typeLists(want.Out, have.Out) })
			})
		}
	}
}

func (m *matcher) typeLists(wanted, actual []logic.Type) {
	for i := range min(len(wanted), len(actual)) {
		m.types(wanted[i], actual[i])
	}
}

func (m *matcher) under(binders []*logic.Var, descend func()) {
	if m.inner == nil {
		m.inner = map[*logic.Var]bool{}
	}
	for _, v := range binders {
		m.inner[v] = true
	}
	descend()
	for _, v := range binders {
		delete(m.inner, v)
	}
}

func (m *matcher) term(want, have *logic.Term) {
	if m.work++; m.open == 0 || want.Closed() || m.work > MaxWork || want.Large() && m.again(want, have) {
		return
	}
	switch op := want.Op(); {
	case op == logic.OpVar:
		m.offer(want.Var(), have)
	case op == logic.OpSucc:
		if rest := peel(have, want.Num()); rest != nil {
			m.term(want.Left(), rest)
		}
	case op != have.Op():
	case op == logic.OpCall:
		if want.Func() == have.Func() {
			for i, arg := range want.Args() {
				m.term(arg, have.Args()[i])
			}
		}
	case op == logic.OpIf:
		haves := slices.Collect(have.Parts)
		for i, part := range slices.Collect(want.Parts) {
			m.term(part, haves[i])
		}
	case op == logic.OpPred || op == logic.OpNot:
		m.term(want.Left(), have.Left())
	default:
		m.term(want.Left(), have.Left())
		m.term(want.Right(), have.Right())
	}
}

func (m *matcher) again(want, have *logic.Term) bool {
	if m.visited == nil {
		m.visited = map[[2]*logic.Term]bool{}
	}
	pair := [2]*logic.Term{want, have}
	seen := m.visited[pair]
	m.visited[pair] = true
	return seen
}

// peel returns t without n successors, or nil if it does not show as many.
func peel(t *logic.Term, n logic.Int) *logic.Term {
	switch {
	case t.Op() == logic.OpNum && t.Num().Cmp(n) >= 0:
		return logic.Num(t.Num().Sub(n))
	case t.Op() == logic.OpSucc && t.Num().Cmp(n) >= 0:
		return logic.SuccN(t.Left(), t.Num().Sub(n))
	}
	return nil
}

func (m *matcher) offer(v *logic.Var, candidate *logic.Term) {
	place := m.places[v] - 1
	if m.places == nil {
		place = slices.Index(m.binders, v)
	}
	if place >= 0 && m.terms[place] == nil && !m.escapes(candidate) {
		m.terms[place] = candidate
		m.open--
	}
}

// escapes reports whether t holds a variable that is bound within the actual type.
func (m *matcher) escapes(t *logic.Term) (found bool) {
	if len(m.inner) > 0 {
		new(logic.Walker).Walk(t, func(part *logic.Term) {
			m.work++
			found = found || m.inner[part.Var()]
		})
	}
	return found
}
