package infer

import (
	"slices"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// This file only chooses an annotation, so nothing in it is trusted.
//
// After a junction, all that was known on each way out is known. A number that
// differs between the ways gets a binder, and so does each term variable that was
// bound inside. What all ways know stays as it is, and the rest is one disjunction:
//
//	if A < B { X := A; } else { X := B; };
//
// becomes
//
//	var known := *;
//	if A < B { X := A; } else { X := B; }{x}X:nat(x), known:(a < b && x = a || b <= a && x = b);

// joining is an annotation under construction, in terms of what was bound inside.
type joining struct {
	*junction
	live   []*way
	types  []logic.Type
	missed []*route
	// merged has the binder of each variable that needs one, and otherwise nil.
	merged []*logic.Var
	claims []logic.Claim
	// exported are the variables from inside that the annotation mentions.
	exported []*logic.Var
}

// join chooses the annotation, completes each way, and makes it true of the rest of the sequence.
func (in *inferencer) join(j *junction) derivation.Annotation {
	g := &joining{junction: j, live: slices.DeleteFunc(slices.Clone(j.ways), func(w *way) bool { return w.dead }),
		types: make([]logic.Type, len(j.variables)), missed: make([]*route, len(j.variables)), merged: make([]*logic.Var, len(j.variables))}
	for i := range j.variables {
		in.joinVariable(g, i)
	}
	in.joinFacts(g)
	in.export(g)

	a := annotation{outer: slices.Clone(j.variables), types: g.types}
	for _, claim := range g.claims {
		a.outer, a.types = append(a.outer, in.ghost("known", j.span)), append(a.types, claim)
	}
	var outside logic.Substitution
	for _, v := range g.exported {
		image := v.Fresh()
		a.binders = append(a.binders, image)
		outside.Bind(v, image.Term())
		in.inherit(image, v)
	}
	for _, binder := range g.merged {
		if binder != nil {
			a.binders = append(a.binders, binder)
		}
	}
	for i, t := range a.types {
		a.types[i] = in.substitute(&outside, t, j.span)
	}
	label := logic.Continuation(a.binders, a.types...)
	for _, w := range j.ways {
		in.complete(g, w, a, label)
	}

	in.introduce(a.binders...)
	for i, variable := range a.outer {
		if in.assign(variable, a.types[i]); i < len(g.missed) {
			variable.missed = g.missed[i]
		}
	}
	in.nameAgain(j, &outside)
	if len(g.live) == 0 {
		in.frame.dead, in.frame.gone = true, true
	}
	return a.derived()
}

// joinVariable chooses the type of variable i.
func (in *inferencer) joinVariable(g *joining, i int) {
	variable := g.variables[i]
	if len(g.live) == 0 {
		g.types[i], g.missed[i] = variable.typ, variable.missed
		return
	}
	first := g.live[0].types[i]
	same, numbers := true, 0
	var empty, other *way
	for _, w := range g.live {
		switch w.types[i].(type) {
		case nil:
			return
		case logic.Nat:
			numbers++
		case logic.Claim:
			if empty == nil || w.missed[i] != nil {
				empty, g.missed[i] = w, w.missed[i]
			}
		default:
			other = w
		}
		same = same && logic.EqualTypes(first, w.types[i])
	}
	_, wasProcedure := variable.typ.(*logic.Proc)
	switch {
	case other != nil && (!same || wasProcedure && g.around == nil && !logic.EqualTypes(variable.typ, first)):
		in.needAnnotation(variable, g.kind, g.around != nil, other.span)
	case same:
		g.types[i] = first
	case empty == nil:
		g.merged[i] = logic.NewVar(variable.text, g.span)
		g.types[i] = logic.Nat{Term: g.merged[i].Term()}
	default:
		if g.types[i] = logic.Truth(); numbers > 0 && g.missed[i] == nil {
			g.missed[i] = &empty.route
		}
	}
}

func (in *inferencer) needAnnotation(variable *binding, kind frameKind, breaks bool, span logic.Span) {
	d := source.Diagnostic{Code: source.TypeMismatch, Span: span,
		Message: "the type of " + variable.text + " changes in this " + kind.String() + ", which then needs a written annotation",
		Hint:    `only the types of numbers are inferred: write "` + variable.text + `:TYPE" after its closing brace, with the other variables that it uses`}
	if breaks {
		d.Message = "the type of " + variable.text + " differs between the ways out of this loop, which then needs a written annotation"
		d.Hint = "put the loop in a labelled block with an annotation, and jump to that"
	}
	in.report(d)
}

// joinFacts lists what every way knows, and then the disjunction of the rest.
func (in *inferencer) joinFacts(g *joining) {
	if len(g.live) == 0 {
		g.claims = []logic.Claim{logic.Holds(logic.Boolean(false))}
		return
	}
	merges := slices.ContainsFunc(g.merged, func(v *logic.Var) bool { return v != nil })
	if len(g.live) == 2 && g.live[0].bare && g.live[1].bare && !merges {
		return // the condition holds or it does not
	}
	paths := make([]path, len(g.live))
	for i, w := range g.live {
		paths[i] = path{way: w, facts: since(g.entry.facts, w.facts)}
		in.spend(len(paths[i].facts), g.span)
	}
	for shared(paths) {
		g.claims = append(g.claims, paths[0].facts[0].Newest())
		advance(paths)
	}
	if rest := g.either(paths); rest != nil {
		g.claims = append(g.claims, logic.Holds(rest))
	}
}

// boundOn returns the term variables that were bound inside the junction on a way.
func (in *inferencer) boundOn(j *junction, w *way, into map[*logic.Var]bool) map[*logic.Var]bool {
	for list := w.bound; list != j.entry.bound; list = list.older {
		in.spend(len(list.variables), j.span)
		for _, v := range list.variables {
			into[v] = true
		}
	}
	return into
}

// export finds the variables from inside that the annotation mentions.
func (in *inferencer) export(g *joining) {
	inside := map[*logic.Var]bool{}
	for _, w := range g.live {
		in.boundOn(g.junction, w, inside)
	}
	var walker logic.Walker
	find := func(t *logic.Term) {
		if len(inside) > 0 {
			walker.Walk(t, func(part *logic.Term) {
				if in.spend(1, g.span); inside[part.Var()] {
					delete(inside, part.Var())
					g.exported = append(g.exported, part.Var())
				}
			})
		}
	}
	for _, t := range g.types {
		eachTerm(t, find)
	}
	for _, claim := range g.claims {
		eachTerm(claim, find)
	}
	for _, binder := range g.named.binders {
		find(binder.Term())
	}
}

// complete fits a way to the annotation.
func (in *inferencer) complete(g *joining, w *way, a annotation, label *logic.Proc) {
	instance := derivation.Instance{Terms: zeros(len(a.binders))}
	hypotheses := logic.FactsOf(logic.Falsehood())
	if !w.dead {
		in.witnesses(g, w, instance.Terms)
		hypotheses = nil
		for _, list := range since(g.entry.facts, w.facts) {
			hypotheses = hypotheses.With(list.Newest())
		}
	}
	var s logic.Substitution
	s.BindAll(a.binders, instance.Terms)
	var after []derivation.Typed
	for i, variable := range a.outer {
		wanted, has, given := in.substitute(&s, a.types[i], w.span), logic.Type(logic.Truth()), hypotheses
		switch {
		case w.dead && w.jump != nil:
			has, after = wanted, append(after, derivation.Typed{Name: variable.name, Type: wanted})
		case i >= len(w.types):
			if claim := g.claims[i-len(w.types)]; !w.dead && claim.Equal(wanted.(logic.Claim)) && i+1 < len(a.outer) {
				given = logic.FactsOf(claim) // all but the last are facts of every way
			}
			if w.body == nil {
				w.jump.Args = append(w.jump.Args, star(w.span))
			}
		case isClaim(wanted) && !isClaim(w.types[i]) && w.body == nil:
			w.jump.Args[i] = star(w.span)
		case isClaim(wanted) && !isClaim(w.types[i]):
			w.body.Steps = append(w.body.Steps, &derivation.Assign{At: derivation.At{Span: w.span}, Name: variable.name, Value: star(w.span)})
		default:
			has = w.types[i]
		}
		instance.Conversions = append(instance.Conversions, in.settle(has, wanted, given, w.span))
	}
	if w.body == nil {
		w.jump.Instance, w.jump.Target.(*derivation.Use).Has = instance, label
		return
	}
	if w.body.Exit = instance; after != nil {
		restate(w.jump, after)
	}
}

// witnesses sets the terms that a live way has for the binders. One that it has not bound stays 0.
func (in *inferencer) witnesses(g *joining, w *way, terms []*logic.Term) {
	if len(g.exported) > 0 {
		bound := in.boundOn(g.junction, w, map[*logic.Var]bool{})
		for i, v := range g.exported {
			if bound[v] {
				terms[i] = v.Term()
			}
		}
	}
	terms = terms[len(g.exported):]
	for i, binder := range g.merged {
		if binder != nil {
			terms[0], terms = w.types[i].(logic.Nat).Term, terms[1:]
		}
	}
}

// nameAgain keeps the binders of a loop's written annotation in scope after the block that takes its breaks.
// One that is the whole type of a variable stands for that variable's value.
func (in *inferencer) nameAgain(j *junction, outside *logic.Substitution) {
	for _, binder := range j.named.binders {
		term := outside.Lookup(binder)
		if at := slices.Index(j.named.types, logic.Type(logic.Nat{Term: binder.Term()})); at >= 0 {
			if variable, _ := in.names.Get(j.named.outer[at].text); variable != nil {
				if number, ok := variable.typ.(logic.Nat); ok {
					term = number.Term
				}
			}
		}
		if term == nil {
			term = logic.Zero() // no way leads here
		}
		in.terms.Put(binder.Name(), termBinding{term: term, declared: binder.Span()})
	}
}
