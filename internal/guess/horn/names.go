package horn

import "github.com/loopw/loopw/logic"

// Namer writes the terms of a clause in the Vars of a loop.
type Namer struct {
	names logic.TermMap[*logic.Term]
}

// maxNamed bounds the size of a term that is worth naming.
const maxNamed = 4000

// Namer reads each of the Args as its name. Of two names for one term, it takes one that never changes.
func (a Atom) Namer() *Namer {
	n := a.Loop.namer(a.Args, false)
	for k, arg := range a.Args {
		n.add(arg, a.Loop.Vars[k])
	}
	return n
}

// FixedNamer knows only the names that never change, and so what it writes means the same in every round.
func (l *Loop) FixedNamer() *Namer { return l.namer(l.Start, false) }

// StartNamer reads a value at the Start as a name that changes, if there is one.
func (l *Loop) StartNamer() *Namer {
	n := l.namer(l.Start, true)
	for k, arg := range l.Start {
		n.add(arg, l.Vars[k])
	}
	return n
}

func (l *Loop) namer(args []*logic.Term, changing bool) *Namer {
	n := new(Namer)
	for k, arg := range args {
		if l.Changes(k) == changing {
			n.add(arg, l.Vars[k])
		}
	}
	return n
}

func (n *Namer) add(t *logic.Term, name *logic.Var) {
	if _, taken := n.names.Get(t); !taken && !t.Closed() {
		n.names.Set(t, name.Term())
	}
}

// Term returns t in the names, or nil if it needs a value that has none.
func (n *Namer) Term(t *logic.Term) *logic.Term {
	if t.Size() > maxNamed {
		return nil
	}
	if name, named := n.names.Get(t); named {
		return name
	}
	if t.Var() != nil {
		return nil
	}
	return MapAll(t, n.Term)
}
