package logic

// Generic is a parameter of a generic constant: a type variable, or else an
// undefined function of the Arity.
type Generic struct {
	Name     string
	Function bool
	Arity    int
}

// GenericArg is what a use gives for a Generic: a Type, or else a Term whose
// Holes stand for the function's arguments.
type GenericArg struct {
	Type  Type
	Holes []*Var
	Term  *Term
}

// Fits reports whether a is of the kind that g asks for.
func (a GenericArg) Fits(g Generic) bool {
	if g.Function {
		return a.Type == nil && a.Term != nil && len(a.Holes) == g.Arity
	}
	return a.Type != nil && a.Term == nil && g.Arity == 0
}

// MaxSpecialisation bounds the parts that one Specialise makes.
const MaxSpecialisation = 1_000_000

// Specialise returns t with an argument that Fits for each parameter, all at once,
// and the work that this took. It renames every binder, so no variable of an
// argument is captured. The type is nil if it would pass MaxSpecialisation or MaxDepth.
func Specialise(t Type, parameters []Generic, args []GenericArg) (_ Type, work int) {
	s := specialiser{args: make(map[Generic]GenericArg, len(args)), done: map[*Term]*Term{}}
	for i, parameter := range parameters {
		s.args[parameter] = args[i]
	}
	if t = s.typ(t, true); s.tooLarge() {
		t = nil
	}
	return t, s.work + s.renaming.work
}

type specialiser struct {
	args     map[Generic]GenericArg
	renaming Substitution
	done     map[*Term]*Term
	work     int
	tooDeep  bool
}

func (s *specialiser) tooLarge() bool {
	return s.tooDeep || s.work+s.renaming.work > MaxSpecialisation
}

// typ copies t. An argument is copied as it is, since the names in it are not the parameters.
func (s *specialiser) typ(t Type, replace bool) Type {
	if s.work++; s.tooLarge() {
		return t
	}
	term := func(t *Term) *Term {
		if t = s.renaming.Term(t); replace {
			return s.term(t)
		}
		return t
	}
	under := func(binders []*Var, types []Type) ([]*Var, []Type) {
		renamed, copied := make([]*Var, len(binders)), make([]Type, len(types))
		for i, v := range binders {
			renamed[i] = v.Fresh()
			s.renaming.Bind(v, renamed[i].Term())
			s.work++
		}
		for i, t := range types {
			copied[i] = s.typ(t, replace)
		}
		return renamed, copied
	}
	switch t := t.(type) {
	case TypeVar:
		if arg, given := s.args[Generic{Name: t.Name}]; given && replace {
			return s.argument(arg.Type)
		}
	case Nat:
		return Nat{term(t.Term)}
	case Claim:
		return Claim{term(t.Left), term(t.Right), t.written, t.spelling}
	case *Proc:
		defer s.renaming.undo(len(s.renaming.bindings))
		var p Proc
		p.Forall, p.In = under(t.Forall, t.In)
		p.Exists, p.Out = under(t.Exists, t.Out)
		return &p
	}
	return t
}

// argument copies a type that stands outside the binders passed so far.
func (s *specialiser) argument(t Type) Type {
	passed := s.renaming
	s.renaming = Substitution{work: passed.work}
	t = s.typ(t, false)
	passed.work = s.renaming.work
	s.renaming = passed
	return t
}

func (s *specialiser) term(t *Term) *Term {
	if s.work++; s.tooLarge() {
		return t
	}
	if result := s.done[t]; result != nil {
		return result
	}
	result := t.Map(s.term)
	if t.op == OpCall {
		if arg, given := s.args[Generic{t.symbol.function, true, len(t.symbol.args)}]; given {
			var holes Substitution
			holes.BindAll(arg.Holes, result.Args())
			result = holes.Term(arg.Term)
			s.work += holes.work
		}
	}
	if s.tooDeep = s.tooDeep || result.Depth() > MaxDepth; t.Large() {
		s.done[t] = result
	}
	return result
}
