package infer

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// Code that never runs must still be typed. The rule for a jump lets the
// variables have any types after it, so a body that control has left meets its
// annotation by saying so at its last jump.

// depart emits a jump after which the program states nothing.
func (in *inferencer) depart(jump *derivation.Jump) {
	in.emit(jump)
	in.frame.leaving, in.frame.dead, in.frame.gone = jump, true, true
}

// resume makes $ a fact, if a command follows such a jump.
func (in *inferencer) resume() {
	f := in.frame
	if jump := f.leaving; jump != nil {
		f.steps, f.leaving = f.steps[:len(f.steps)-1], nil
		ghost := in.ghost("gone", jump.Span)
		in.emit(jump)
		jump.After = append(jump.After, derivation.Typed{Name: ghost.name, Type: logic.Absurd{}})
		in.assign(ghost, logic.Absurd{})
	}
}

// absurdJump returns jump(proc(; out Z:$) { Z := * :> $; }), for contradictory hypotheses.
func (in *inferencer) absurdJump(hypotheses *logic.Facts, span logic.Span, cause obligations.Cause) *derivation.Jump {
	at, result, absurd := derivation.At{Span: span}, in.generatedName("never", span), logic.Absurd{}
	by := in.oblige(logic.Sequent{Hypotheses: hypotheses, Goal: logic.Falsehood()}, span, obligations.Origin{Cause: cause, Has: logic.Truth(), Wanted: absurd})
	proof := &derivation.Coercion{At: at, Value: star(span), Conversion: derivation.Conversion{To: absurd, By: []int{by}}}
	return &derivation.Jump{At: at, Target: &derivation.Procedure{At: at, Signature: logic.Continuation(nil), Out: []*derivation.Name{result},
		Body: derivation.Body{Steps: []derivation.Step{&derivation.Assign{At: at, Name: result, Value: proof}},
			Exit: derivation.Instance{Conversions: []derivation.Conversion{{To: absurd}}}, End: span}}}
}

// lastJump makes a dead body end in a jump, and returns that.
func (in *inferencer) lastJump(span logic.Span) *derivation.Jump {
	if in.frame.leaving == nil {
		in.depart(in.absurdJump(logic.FactsOf(logic.Falsehood()), span, obligations.Bookkeeping))
	}
	return in.frame.leaving
}

// restate says what types some variables have after a jump, whatever it said of them before.
func restate(jump *derivation.Jump, types []derivation.Typed) {
	restated := make(map[*derivation.Name]bool, len(types))
	for _, entry := range types {
		restated[entry.Name] = true
	}
	for _, entry := range jump.After {
		if !restated[entry.Name] {
			types = append(types, entry)
		}
	}
	jump.After = types
}

// abandon fits the variables at the end of a body that control has left.
func (in *inferencer) abandon(f *fitting) derivation.Instance {
	for _, variable := range f.variables {
		if nearest, _ := in.names.Get(variable.text); nearest != nil && nearest != variable && nearest.name.Text == variable.name.Text {
			in.resume() // no jump can name it
			return in.fit(f, new(logic.Substitution))
		}
	}
	instance := derivation.Instance{Terms: zeros(len(f.binders))}
	s := f.substitution(instance.Terms, new(logic.Substitution))
	jump, after := in.lastJump(f.span), make([]derivation.Typed, len(f.variables))
	for i, variable := range f.variables {
		wanted := in.substitute(s, f.wanted[i], f.span)
		after[i] = derivation.Typed{Name: variable.name, Type: wanted}
		instance.Conversions = append(instance.Conversions, in.settle(wanted, wanted, nil, f.span))
	}
	restate(jump, after)
	return instance
}

func zeros(n int) []*logic.Term {
	terms := make([]*logic.Term, n)
	for i := range terms {
		terms[i] = logic.Zero()
	}
	return terms
}
