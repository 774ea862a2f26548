package logic

// Substitution replaces variables by terms, all at once. It renames every
// binder that it passes, so no variable is ever captured.
// The zero value replaces nothing. It is for one goroutine at a time.
type Substitution struct {
	bindings []binding
	newest   map[*Var]int // position in bindings, plus one; made once they are too many to scan
	done     map[*Term]*Term
	work     int
}

type binding struct {
	variable *Var
	term     *Term
	hidden   int // what newest held for the variable before
}

const scannedBindings = 8

// Bind makes s replace v by t, whatever it did with v before.
func (s *Substitution) Bind(v *Var, t *Term) {
	s.bindings = append(s.bindings, binding{variable: v, term: t})
	s.done = nil
	unindexed := len(s.bindings) - 1
	if s.newest == nil {
		if len(s.bindings) <= scannedBindings {
			return
		}
		s.newest, unindexed = map[*Var]int{}, 0
	}
	for i := unindexed; i < len(s.bindings); i++ {
		b := &s.bindings[i]
		b.hidden, s.newest[b.variable] = s.newest[b.variable], i+1
	}
}

// BindAll binds each variable to the term at its position.
func (s *Substitution) BindAll(vars []*Var, terms []*Term) {
	for i, v := range vars {
		s.Bind(v, terms[i])
	}
}

// undo forgets all bindings but the oldest n.
func (s *Substitution) undo(n int) {
	for i := len(s.bindings) - 1; i >= n; i-- {
		if s.newest != nil {
			s.newest[s.bindings[i].variable] = s.bindings[i].hidden
		}
		s.done = nil
	}
	s.bindings = s.bindings[:n]
}

// Lookup returns the term that replaces v, or nil.
func (s *Substitution) Lookup(v *Var) *Term {
	if s.newest != nil {
		if at := s.newest[v]; at > 0 {
			return s.bindings[at-1].term
		}
		return nil
	}
	for i := len(s.bindings) - 1; i >= 0; i-- {
		if s.bindings[i].variable == v {
			return s.bindings[i].term
		}
	}
	return nil
}

// Work returns how many nodes s has passed, for callers that keep a budget.
func (s *Substitution) Work() int { return s.work }

// Term returns t after the substitution.
func (s *Substitution) Term(t *Term) *Term {
	s.work++
	switch {
	case t.Closed() || len(s.bindings) == 0:
		return t
	case t.op == OpVar:
		if replacement := s.Lookup(t.Var()); replacement != nil {
			return replacement
		}
		return t
	case !t.Large():
		return t.Map(s.Term)
	}
	result := s.done[t]
	if result == nil {
		result = t.Map(s.Term)
		if s.done == nil {
			s.done = map[*Term]*Term{}
		}
		s.done[t] = result
	}
	return result
}

// Claim returns c after the substitution.
func (s *Substitution) Claim(c Claim) Claim {
	return Claim{s.Term(c.Left), s.Term(c.Right), c.written, c.spelling}
}

// Type returns t after the substitution.
func (s *Substitution) Type(t Type) Type {
	s.work++
	if len(s.bindings) == 0 {
		return t
	}
	switch t := t.(type) {
	case Nat:
		return Nat{s.Term(t.Term)}
	case Claim:
		return s.Claim(t)
	case *Proc:
		defer s.undo(len(s.bindings))
		var p Proc
		p.Forall, p.In = s.under(t.Forall, t.In)
		p.Exists, p.Out = s.under(t.Exists, t.Out)
		return &p
	}
	return t
}

func (s *Substitution) under(binders []*Var, types []Type) ([]*Var, []Type) {
	renamed := make([]*Var, len(binders))
	for i, v := range binders {
		renamed[i] = v.Fresh()
		s.Bind(v, renamed[i].Term())
		s.work++
	}
	results := make([]Type, len(types))
	for i, t := range types {
		results[i] = s.Type(t)
	}
	return renamed, results
}
