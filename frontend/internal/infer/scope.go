package infer

import (
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// scope is what is known at a point of the program.
type scope struct {
	frame frame
	names table[*binding]
	terms table[termBinding]
	facts *logic.Facts
	// learnt finds a fact by its hash, so that none is listed twice. An entry
	// may be of a body that has ended.
	learnt map[uint64]*logic.Facts
}

func newScope() scope { return scope{learnt: map[uint64]*logic.Facts{}} }

// frame is the body that is being read.
type frame struct {
	kind frameKind
	// depth and procedures count the bodies around this point: all, and procedures' alone.
	depth, procedures int32
}

type frameKind uint8

const (
	topFrame frameKind = iota
	blockFrame
	ifFrame
	loopFrame
	procedureFrame
	definitionFrame
	lemmaFrame
)

func (k frameKind) String() string {
	return [...]string{topFrame: "file", "block", "if", "loop", "procedure", "definition", "lemma"}[k]
}

// binding is a constant or a variable.
type binding struct {
	name     *derivation.Name
	kind     source.NameKind
	typ      logic.Type
	frame    frame
	assigned bool // anything but its first *
}

func (b *binding) variable() bool {
	return b.kind == source.VariableName || b.kind == source.ResultName
}

// termBinding is a term variable in scope.
type termBinding struct {
	variable *logic.Var
	fromCall bool
}

// mark is a scope to come back to.
type mark struct {
	frame        frame
	names, terms int
	facts        *logic.Facts
}

// enter starts a body.
func (s *scope) enter(kind frameKind) mark {
	outer := mark{s.frame, s.names.size(), s.terms.size(), s.facts}
	s.frame = frame{kind, s.frame.depth + 1, s.frame.procedures}
	if kind == procedureFrame {
		s.frame.procedures++
	}
	return outer
}

func (s *scope) leave(outer mark) {
	s.names.truncate(outer.names)
	s.terms.truncate(outer.terms)
	s.frame, s.facts = outer.frame, outer.facts
}

// visible reports whether b is a variable of the body that is being read.
func (s *scope) visible(b *binding) bool {
	return b != nil && b.variable() && b.frame.depth == s.frame.depth
}

func (s *scope) declare(name *derivation.Name, kind source.NameKind, t logic.Type) *binding {
	b := &binding{name: name, kind: kind, typ: t, frame: s.frame, assigned: !isStar(t)}
	s.names.put(name.Text, b)
	s.learnFrom(t)
	return b
}

func (s *scope) assign(b *binding, t logic.Type) {
	b.typ, b.assigned = t, b.assigned || !isStar(t)
	s.learnFrom(t)
}

func (s *scope) bind(variables ...*logic.Var) {
	for _, v := range variables {
		s.terms.put(v.Name(), termBinding{variable: v})
	}
}

// bindFromCall makes v writable, unless that would hide a name that the program wrote.
func (s *scope) bindFromCall(v *logic.Var) {
	if nearest, found := s.terms.get(v.Name()); !found || nearest.fromCall {
		s.terms.put(v.Name(), termBinding{v, true})
	}
}

func (s *scope) learnFrom(t logic.Type) {
	if fact, ok := logic.Fact(t); ok {
		s.learn(fact)
	}
}

func (s *scope) learn(fact logic.Claim) {
	if !s.knows(fact) {
		s.facts = s.facts.With(fact)
		s.learnt[hashOf(fact)] = s.facts
	}
}

func (s *scope) knows(fact logic.Claim) bool {
	list := s.learnt[hashOf(fact)]
	return fact.Trivial() || list != nil && s.facts.Prefix(list.Len()) == list && list.Newest().Equal(fact)
}

func hashOf(c logic.Claim) uint64 { return 31*c.Left.Hash() + c.Right.Hash() }

// isStar reports whether t is (0 = 0), the type of *.
func isStar(t logic.Type) bool {
	c, ok := t.(logic.Claim)
	return ok && c.Equal(logic.Truth())
}

// table maps names to their nearest declarations. The zero value is empty.
type table[V any] struct {
	nearest map[string]int // position in entries, plus one
	entries []tableEntry[V]
}

type tableEntry[V any] struct {
	text   string
	value  V
	hidden int // what nearest held for text before
}

func (t *table[V]) size() int { return len(t.entries) }

func (t *table[V]) put(text string, value V) {
	if t.nearest == nil {
		t.nearest = map[string]int{}
	}
	t.entries = append(t.entries, tableEntry[V]{text, value, t.nearest[text]})
	t.nearest[text] = len(t.entries)
}

func (t *table[V]) get(text string) (value V, found bool) {
	if at := t.nearest[text]; at > 0 {
		return t.entries[at-1].value, true
	}
	return value, false
}

// truncate forgets all declarations but the oldest n.
func (t *table[V]) truncate(n int) {
	for i := len(t.entries) - 1; i >= n; i-- {
		t.nearest[t.entries[i].text] = t.entries[i].hidden
	}
	t.entries = t.entries[:n]
}

func (t *table[V]) texts(yield func(string) bool) {
	for _, entry := range t.entries {
		if !yield(entry.text) {
			return
		}
	}
}
