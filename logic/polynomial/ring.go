package polynomial

import (
	"errors"
	"slices"

	"github.com/loopw/loopw/logic"
)

// Kind is what an atom stands for.
type Kind uint8

// The kinds of atom. Each but Variable is a function of its arguments, with the
// value 0 wherever the description gives no natural number.
const (
	Variable Kind = iota
	Call          // the function Name, applied to Args
	Monus         // Args[0]: this is how t - u and p(t) read
	Product       // Args[0] * Args[1], too large to multiply out
	Quotient      // Args[0] / Args[1], rounded down, as a name that Replace leaves alone

	// Like the operators of terms, these three take natural numbers. A negative argument counts as 0.

	Division  // Args[0] / Args[1]
	Remainder // Args[0] % Args[1]
	Power     // Args[0] ^ Args[1]

	IfZero    // Args[1] where Args[0] = 0, else Args[2]
	IfNatural // Args[1] where Args[0] >= 0, else Args[2]
)

// Atom is a natural number that is not a polynomial in others. Only a Ring
// makes one, and never two that are alike. Callers must not change it.
type Atom struct {
	Kind  Kind
	Var   *logic.Var
	Name  string
	Args  []Poly
	id    int
	depth int
	poly  Poly
}

// ID numbers the atoms of a Ring from 0, in the order of their making.
func (a *Atom) ID() int { return a.id }

// Poly returns a as a polynomial.
func (a *Atom) Poly() Poly { return a.poly }

// Func returns the symbol of a Call.
func (a *Atom) Func() logic.Func { return logic.Func{Name: a.Name, Arity: len(a.Args)} }

// MaxNesting bounds how deep atoms stand within each other. A Ring that would pass it is out of fuel.
const MaxNesting = 50_000

// Ring makes atoms and counts the work done on polynomials over them.
// It is for one goroutine at a time, within Try.
type Ring struct {
	// Fuel goes down with each step of work.
	Fuel int
	// Cancelled, if given, is asked now and then whether to end the work as if the Fuel were used up.
	Cancelled func() bool
	atoms     map[atomKey][]*Atom
	count     int
}

type atomKey struct {
	variable *logic.Var
	name     string
	hash     uint64
}

// Atoms returns all that r has made, each at the index of its ID.
func (r *Ring) Atoms() []*Atom {
	all := make([]*Atom, r.count)
	for _, alike := range r.atoms {
		for _, a := range alike {
			all[a.id] = a
		}
	}
	return all
}

// ErrOutOfFuel is what Try returns when the Fuel is used up.
var ErrOutOfFuel = errors.New("out of steps")

type abort struct{ err error }

// Abort ends the innermost Try with err.
func Abort(err error) { panic(abort{err}) }

// Try runs work and returns the error of an Abort in it. Every operation can
// run out of fuel, and this keeps that out of the arithmetic.
func Try(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// Spend uses up fuel.
func (r *Ring) Spend(fuel int) {
	if r.Fuel < fuel || r.Fuel%lap < fuel {
		r.endLap(fuel)
	}
	r.Fuel -= fuel
}

// lap is the fuel between two questions to Cancelled.
const lap = 1 << 16

func (r *Ring) endLap(fuel int) {
	if r.Fuel < fuel || r.Cancelled != nil && r.Cancelled() {
		r.Fuel = 0
		Abort(ErrOutOfFuel)
	}
}

// Var returns the variable v.
func (r *Ring) Var(v *logic.Var) Poly { return r.intern(Atom{Kind: Variable, Var: v}) }

// Call returns the function called name applied to args.
func (r *Ring) Call(name string, args ...Poly) Poly {
	return r.intern(Atom{Kind: Call, Name: name, Args: args})
}

// Quotient returns p / d, rounded down.
func (r *Ring) Quotient(p, d Poly) Poly { return r.intern(Atom{Kind: Quotient, Args: []Poly{p, d}}) }

// Monus returns the larger of p and 0.
func (r *Ring) Monus(p Poly) Poly {
	switch {
	case p.Signed(1):
		return p
	case p.Signed(-1):
		return nil
	}
	// (t - u) - v is t - (u + v), which keeps a run of predecessors flat.
	if inner := p[:1].Atom(); inner != nil && inner.Kind == Monus && p[1:].Degree() == 0 {
		return r.Monus(r.Add(inner.Args[0], p[1:]))
	}
	return r.intern(Atom{Kind: Monus, Args: []Poly{p}})
}

func (r *Ring) intern(a Atom) Poly {
	const prime = 0x100000001b3
	key := atomKey{a.Var, a.Name, uint64(a.Kind)}
	for _, arg := range a.Args {
		r.Spend(1 + len(arg))
		key.hash = (key.hash + 1) * prime
		for _, m := range arg {
			small, _ := m.Coefficient.Int64()
			key.hash = (key.hash ^ uint64(small) + uint64(m.Coefficient.BitLen())) * prime
			for _, atom := range m.Atoms {
				key.hash = (key.hash ^ uint64(atom.id)) * prime
			}
		}
	}
	r.Spend(4 + len(r.atoms[key]))
	for _, known := range r.atoms[key] {
		if known.Kind == a.Kind && slices.EqualFunc(known.Args, a.Args, Poly.Equal) {
			return known.poly
		}
	}
	if r.atoms == nil {
		r.atoms = map[atomKey][]*Atom{}
	}
	r.Spend(8)
	made := &Atom{Kind: a.Kind, Var: a.Var, Name: a.Name, Args: a.Args, id: r.count}
	for _, arg := range a.Args {
		for _, m := range arg {
			for _, inner := range m.Atoms {
				made.depth = max(made.depth, inner.depth+1)
			}
		}
	}
	if made.depth > MaxNesting {
		Abort(ErrOutOfFuel)
	}
	made.poly = Poly{{logic.NewInt(1), []*Atom{made}}}
	r.atoms[key] = append(r.atoms[key], made)
	r.count++
	return made.poly
}

// Map returns p with each atom replaced by what f gives for it.
func (r *Ring) Map(p Poly, f func(*Atom) Poly) Poly {
	if atom := p.Atom(); atom != nil {
		return f(atom)
	}
	sum := make([]Monomial, 0, len(p)+2)
	for _, m := range p {
		product := Constant(m.Coefficient)
		for _, atom := range m.Atoms {
			product = r.Mul(product, f(atom))
		}
		sum = append(sum, product...)
	}
	return r.collect(sum)
}

// Rebuild returns an atom like a, with f applied to each argument.
func (r *Ring) Rebuild(a *Atom, f func(Poly) Poly) Poly {
	args := make([]Poly, len(a.Args))
	for i, arg := range a.Args {
		args[i] = f(arg)
	}
	switch a.Kind {
	case Monus:
		return r.Monus(args[0])
	case Power:
		return r.Pow(args[0], args[1])
	default:
		return r.intern(Atom{Kind: a.Kind, Var: a.Var, Name: a.Name, Args: args})
	}
}

// Replace returns p with q for the atom, within other atoms too. Quotients stay
// as they are, so they can serve as names.
func (r *Ring) Replace(p Poly, atom *Atom, q Poly) Poly {
	done := map[*Atom]Poly{}
	var inPoly func(Poly) Poly
	inAtom := func(a *Atom) Poly {
		if a == atom {
			return q
		} else if a.id < atom.id || a.Kind == Variable || a.Kind == Quotient {
			return a.poly // an atom is younger than those in it
		}
		result, known := done[a]
		if !known {
			result = r.Rebuild(a, inPoly)
			done[a] = result
		}
		return result
	}
	inPoly = func(p Poly) Poly {
		r.Spend(1 + len(p))
		var kept, changed Poly
		for i, m := range p {
			if !slices.ContainsFunc(m.Atoms, func(a *Atom) bool { return inAtom(a).Atom() != a }) {
				if changed != nil {
					kept = append(kept, m)
				}
			} else if changed = append(changed, m); len(changed) == 1 {
				kept = append(make(Poly, 0, len(p)), p[:i]...)
			}
		}
		if changed == nil {
			return p
		}
		return r.Add(kept, r.Map(changed, inAtom))
	}
	return inPoly(p)
}
