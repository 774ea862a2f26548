package infer

import (
	"github.com/loopw/loopw/frontend/internal/scoped"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// scope is what is known at a point of the program.
type scope struct {
	frame *frame
	names scoped.Table[*binding]
	terms scoped.Table[termBinding]
	known
	// learnt finds a fact by its hash, so that none is listed twice. An entry
	// may be of a body that has ended.
	learnt map[uint64]*logic.Facts
	// reading says what the names in the term that is being resolved stand for.
	reading reading
}

// known is the part of a scope that a body's end takes back whole.
type known struct {
	facts *logic.Facts
	// account holds facts about the generated names of the nearest loop, which no
	// obligation of the program's own shows.
	account *logic.Facts
	bound   *boundList
	// denied holds the claims of the parameters ~(c), for messages.
	denied *logic.Facts
}

// boundList is the term variables in the kernel's scope, the newest first.
type boundList struct {
	variables []*logic.Var
	older     *boundList
}

func newScope() scope { return scope{frame: new(frame), learnt: map[uint64]*logic.Facts{}} }

// frame is a body that is being read.
type frame struct {
	kind frameKind
	// depth and procedures count the bodies around this point: all, and procedures' alone.
	depth, procedures int32
	// seal is the innermost body that hides the variables around it, or nil.
	seal  *frame
	steps []derivation.Step
	ended bool
	// holdsLabel is true of a block that has the empty annotation because of how its label is used.
	holdsLabel bool

	// inferred is true if what the body must end in is not all written, so that no jump could state it.
	inferred bool
	// renames is true if a generated step may read a variable whose name is hidden.
	renames bool
	// dead is true once $ is a fact, and gone if that is because control has left.
	dead, gone bool
	// leaving is the last step, if that is a jump after which nothing is stated yet.
	leaving *derivation.Jump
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

// binding is a constant or a variable, as one body sees it.
type binding struct {
	// text is what the program calls it. The derivation's name may differ.
	text string
	name *derivation.Name
	kind source.NameKind
	typ  logic.Type
	// scheme, unless nil, makes it a generic constant.
	scheme *scheme
	// from is the module that declares it, if it is imported.
	from     *module
	frame    *frame
	assigned bool // anything but its first *
	// borrowed is true in a body with no annotation, where "var" makes a new variable of its name.
	borrowed bool
	// missed, unless nil, is why the variable holds nothing.
	missed *route
	// inner is the variable as a body within this one sees it, and copied a constant with its present value.
	inner, copied *binding
	// leave, unless nil, makes the step for a jump to this label that gives no arguments.
	leave func(*derivation.Jump)
}

func (b *binding) variable() bool {
	return b.kind == source.VariableName || b.kind == source.ResultName
}

// nearest returns the variable as the innermost body that has it sees it.
func (b *binding) nearest() *binding {
	for b.inner != nil && !b.inner.frame.ended {
		b = b.inner
	}
	return b
}

// termBinding is what the name of a term variable stands for.
type termBinding struct {
	term     *logic.Term
	declared logic.Span
	fromCall bool
}

// mark is a scope to come back to.
type mark struct {
	frame        *frame
	names, terms int
	known
}

// enter starts a body that hides the variables around it.
func (s *scope) enter(kind frameKind) mark {
	outer := s.enterOpen(kind)
	s.frame.seal = s.frame
	if kind == procedureFrame {
		s.frame.procedures++
		s.frame.renames = false
	}
	return outer
}

// enterOpen starts a body that sees the variables around it.
func (s *scope) enterOpen(kind frameKind) mark {
	outer := s.frame
	s.frame = &frame{kind: kind, depth: outer.depth + 1, procedures: outer.procedures, seal: outer.seal, renames: outer.renames}
	return mark{outer, s.names.Size(), s.terms.Size(), s.known}
}

func (s *scope) leave(outer mark) {
	s.names.Truncate(outer.names)
	s.terms.Truncate(outer.terms)
	s.frame.ended = true
	s.frame, s.known = outer.frame, outer.known
}

func (s *scope) emit(step derivation.Step) { s.frame.steps = append(s.frame.steps, step) }

// visible reports whether b is a variable that the body being read sees.
func (s *scope) visible(b *binding) bool {
	return b != nil && b.variable() && (s.frame.seal == nil || b.frame.depth >= s.frame.seal.depth)
}

// owned reports whether "var" assigns b, and makes no new variable.
func (s *scope) owned(b *binding) bool {
	return b != nil && b.variable() && b.frame == s.frame && !b.borrowed
}

func (s *scope) declare(text string, name *derivation.Name, kind source.NameKind, t logic.Type) *binding {
	b := &binding{text: text, name: name, kind: kind, typ: t, frame: s.frame, assigned: !isStar(t)}
	if text != "" {
		s.names.Put(text, b)
	}
	s.learnFrom(t)
	return b
}

// carryIn makes variables visible in the body just entered, as they are outside.
func (s *scope) carryIn(variables []*binding) []*binding {
	inner := make([]*binding, len(variables))
	for i, outer := range variables {
		inner[i] = s.carry(outer, outer.typ)
		inner[i].assigned, inner[i].missed = outer.assigned, outer.missed
	}
	return inner
}

func (s *scope) carry(outer *binding, t logic.Type) *binding {
	outer.inner = s.declare(outer.text, outer.name, outer.kind, t)
	return outer.inner
}

func (s *scope) assign(b *binding, t logic.Type) {
	b.typ, b.assigned, b.missed, b.copied = t, b.assigned || !isStar(t), nil, nil
	s.learnFrom(t)
}

// bind brings term variables into scope under their names.
func (s *scope) bind(variables ...*logic.Var) {
	for _, v := range variables {
		s.terms.Put(v.Name(), termBinding{term: v.Term(), declared: v.Span()})
	}
}

// bindFromCall makes v writable, unless that would hide a name that the program wrote.
func (s *scope) bindFromCall(v *logic.Var) {
	if nearest, found := s.terms.Get(v.Name()); !found || nearest.fromCall {
		s.terms.Put(v.Name(), termBinding{v.Term(), v.Span(), true})
	}
}

// introduce records that the kernel brings variables into scope here, with or without names.
func (s *scope) introduce(variables ...*logic.Var) {
	if len(variables) > 0 && s.frame.renames {
		s.bound = &boundList{variables, s.bound}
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
		s.frame.dead = s.frame.dead || fact.Equal(logic.Falsehood())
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

func isClaim(t logic.Type) bool {
	_, ok := t.(logic.Claim)
	return ok
}
