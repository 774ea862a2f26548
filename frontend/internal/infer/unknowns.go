package infer

import (
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
)

// sketchLoop tells of a loop for which something may be guessed. For any other it returns nil.
func (in *inferencer) sketchLoop(l *looping) *sketch.Loop {
	measured := l.Measure != nil && !l.Measure.Guessed
	if l.Annotation != nil && (!l.While || measured) {
		return nil
	}
	record := &sketch.Loop{Span: l.Span, Body: l.Body.Span, Keyword: l.Keyword, While: l.While, Annotated: l.Annotation != nil, Measured: measured,
		Owner: in.owner, Earlier: in.lastLoop, Leaks: l.While || in.effectsOf(&l.Body).leaks}
	if measured {
		record.Decreases = l.Measure.Span
	}
	if l.Annotation == nil {
		for _, binder := range l.binders[:l.ownBinders] {
			record.Assigns, in.assigner[binder] = append(record.Assigns, binder), record
		}
	}
	in.Sketch.Loops, in.lastLoop = append(in.Sketch.Loops, record), record
	return record
}

// inherit records that image stands for v after the body in which v was bound.
func (in *inferencer) inherit(image, v *logic.Var) {
	if record := in.assigner[v]; record != nil {
		record.Assigns, in.assigner[image] = append(record.Assigns, image), record
	}
}

// unknownInvariant returns the claim that an undefined function of every number that a clause could name is 1.
func (in *inferencer) unknownInvariant(l *looping, record *sketch.Loop) (logic.Claim, place) {
	listed := map[string]bool{}
	for text := range in.names.Texts {
		b, _ := in.names.Get(text)
		number, ok := b.typ.(logic.Nat)
		if _, generated := elaborate.Generated(text); !ok || generated || listed[text] || in.ambiguous(b) || b.variable() && !in.visible(b) {
			continue
		}
		role := sketch.Fixed
		if b.frame == in.frame && b.variable() {
			role = sketch.Assigned
		} else if b.frame == in.frame {
			role = sketch.Index
		}
		listed[text], record.Names = true, append(record.Names, sketch.Name{Text: text, Role: role, Term: number.Term})
	}
	for text := range in.terms.Texts {
		named, _ := in.terms.Get(text)
		_, generated := elaborate.Generated(text)
		if !generated && !listed[text] && !slices.ContainsFunc(record.Names, func(n sketch.Name) bool { return n.Term == named.term }) {
			listed[text], record.Names = true, append(record.Names, sketch.Name{Text: text, Role: sketch.Ghost, Term: named.term})
		}
	}
	in.spend(in.names.Size()+in.terms.Size(), l.Span)
	clause, args := &obligations.Clause{Text: "to be found", Guessed: true}, make([]*logic.Term, len(record.Names))
	for i, name := range record.Names {
		args[i], clause.Values = name.Term, append(clause.Values, obligations.Value{Name: name.Text, Term: name.Term})
	}
	record.Unknown = logic.Func{Name: in.namer.fresh("invariant"), Arity: len(args)}
	return logic.Claim{Left: logic.Call(record.Unknown.Name, args...), Right: logic.Succ(logic.Zero())}, place{span: l.Keyword, clause: clause}
}
