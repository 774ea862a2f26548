package guess

import (
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/guess/horn"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
)

// whole never abbreviates what a guess can be.
var whole = logic.Printer{Limit: 1 << 24}

// write returns the candidates, the measures and the functions that they call as source text.
func (s *search) write(kept []*candidate) *result {
	found := &result{names: s.names}
	var called []string
	var note func(*logic.Term)
	note = func(t *logic.Term) {
		new(logic.Walker).Walk(t, func(t *logic.Term) {
			if t.Op() != logic.OpCall || slices.Contains(called, t.Func().Name) {
				return
			}
			if called = append(called, t.Func().Name); s.Theory.Lookup(t.Func()) != nil {
				for _, clause := range s.Theory.Lookup(t.Func()).Clauses {
					note(clause.Body)
				}
			}
		})
	}
	for _, l := range s.order {
		var guess sketch.Guess
		for _, c := range kept {
			if c.loop == l {
				note(c.claim)
				guess.Invariants = append(guess.Invariants, whole.Claim(logic.Holds(c.claim)))
			}
		}
		if l.measure != nil {
			guess.Measure = whole.Term(l.measure.term)
		}
		for _, c := range l.likely {
			if !c.proved && !c.refuted {
				guess.Likely = append(guess.Likely, whole.Claim(logic.Holds(c.claim)))
			}
		}
		found.guesses = append(found.guesses, guess)
	}
	for _, definition := range s.defined {
		if slices.Contains(called, definition.Name) {
			found.definitions = append(found.definitions, spell(definition))
		}
	}
	return found
}

func spell(d logic.Definition) string {
	clauses := make([]string, len(d.Clauses))
	for i, clause := range d.Clauses {
		clauses[i] = whole.Term(head(d.Name, clause)) + " = " + whole.Term(clause.Body)
	}
	return "fun " + strings.Join(clauses, " | ") + ";"
}

func head(name string, clause logic.Clause) *logic.Term {
	patterns := make([]*logic.Term, len(clause.Patterns))
	for i, pattern := range clause.Patterns {
		patterns[i] = pattern.Term()
	}
	return logic.Call(name, patterns...)
}

// namer names new functions after their procedure. No name depends on what other procedures need.
type namer struct {
	// ordinals number the loops of each owner from 1, where it has several.
	ordinals map[logic.Pos]int
	taken    map[string]bool
}

func newNamer(unit *frontend.Unit) *namer {
	n, loops := &namer{map[logic.Pos]int{}, map[string]bool{}}, map[string][]*sketch.Loop{}
	for _, l := range unit.Sketch.Loops {
		loops[l.Owner] = append(loops[l.Owner], l)
	}
	for _, list := range loops {
		for i := 0; i < len(list) && len(list) > 1; i++ {
			n.ordinals[list[i].Span.Start] = i + 1
		}
	}
	for _, f := range unit.Derivation.Theory.Functions() {
		n.taken[f.Name] = true
	}
	// A function that the program leaves undefined must stay so, and its text shows every such name.
	for file := range unit.Sources.Files() {
		for word := range strings.FieldsFuncSeq(file.Text, func(r rune) bool { return strings.ContainsRune(" \t\r\n()+-*/%^=<>,;:|&!{}[]", r) }) {
			n.taken[word] = true
		}
	}
	return n
}

func (n *namer) name(l *horn.Loop, subject string) string {
	name := l.Owner
	if name == "" {
		name = "loop"
	}
	if ordinal := n.ordinals[l.Span.Start]; ordinal > 0 {
		name += "_" + strconv.Itoa(ordinal)
	}
	for name += "_" + subject; n.taken[name]; {
		name += "'"
	}
	return name
}

// naming is a name that was given for a subject in the loop at some position of a system.
type naming struct {
	loop          int
	subject, name string
}

func (n *namer) agrees(system *horn.System, given []naming) bool {
	return !slices.ContainsFunc(given, func(g naming) bool { return n.name(system.Loops[g.loop], g.subject) != g.name })
}
