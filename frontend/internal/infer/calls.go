package infer

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

func (in *inferencer) call(c *syntax.Call) {
	step := &derivation.Call{At: at(c.At)}
	step.Callee, step.Args = in.calleeAndArguments(c.Callee, c.Args)
	named := slices.DeleteFunc(slices.Clone(c.Results), in.discards)
	in.distinct("the results of one call", len(named), func(i int) syntax.Ident { return named[i].Name })
	f := fitting{cause: obligations.CallArgument, span: c.Span, given: c.Terms, callee: nameOf(c.Callee)}
	results := make([]logic.Type, len(c.Results))
	if callee, ok := step.Callee.Type().(*logic.Proc); !ok {
		in.reportShape(c.Callee.Where(), describe(f.callee, "what is called")+" is not a procedure", step.Callee.Type(), "proc(...)")
	} else {
		var s logic.Substitution
		fits := in.countsAgree(&f, callee, "takes", "argument", callee.In, len(c.Args)) &&
			in.countsAgree(&f, callee, "has", "result", callee.Out, len(c.Results))
		if fits {
			step.Args = in.arguments(&f, callee, step.Args)
			step.Instance = in.fit(&f, &s)
			results = make([]logic.Type, len(callee.Out))
		}
		step.Fresh = in.openResults(callee, &s, c)
		for i := 0; fits && i < len(results); i++ {
			results[i] = in.substitute(&s, callee.Out[i], c.Span)
		}
	}
	in.takeResults(c, step, results)
}

// discards reports whether a result is _, and no variable has that name.
func (in *inferencer) discards(r syntax.Result) bool {
	if r.Name.Text != "_" || r.Declares {
		return false
	}
	b, _ := in.names.Get("_")
	return b == nil || !b.variable()
}

// arguments sets what f is to fit, with * for each claim that is left out.
func (in *inferencer) arguments(f *fitting, callee *logic.Proc, args []derivation.Expr) []derivation.Expr {
	f.binders, f.unnamed, f.wanted = callee.Forall, in.countUnnamed(callee.Forall), callee.In
	if len(args) < len(callee.In) {
		f.places = make([]place, len(args), len(callee.In))
	}
	for _, wanted := range callee.In[len(args):] {
		claim := wanted.(logic.Claim)
		clause := &obligations.Clause{Text: claim.String()}
		for _, v := range (logic.Sequent{Goal: claim}).Vars() {
			clause.Values = append(clause.Values, obligations.Value{Name: v.Name(), Term: v.Term()})
		}
		args, f.places = append(args, star(f.span)), append(f.places, place{span: f.span, clause: clause})
	}
	f.args = args
	return args
}

// takeResults emits the call, with a variable for each result: a ghost for one that is discarded or left out.
func (in *inferencer) takeResults(c *syntax.Call, step *derivation.Call, results []logic.Type) {
	step.Results = make([]derivation.Typed, len(results))
	var declarations []func()
	for i, t := range results {
		var nearest *binding
		if i < len(c.Results) {
			nearest, _ = in.names.Get(c.Results[i].Name.Text)
		}
		switch {
		case i >= len(c.Results) || in.discards(c.Results[i]):
		case !c.Results[i].Declares || in.owned(nearest):
			step.Results[i] = in.update(c.Results[i].Name, in.lookUpVariable(c.Results[i].Name), t)
			continue
		case nearest == nil:
			variable := in.declareVariable(c.Results[i].At, c.Results[i].Name, star(c.Span), t)
			step.Results[i] = derivation.Typed{Name: variable.name, Type: t}
			continue
		default: // the arguments may read the name that it hides
			declarations = append(declarations, func() {
				in.declareVariable(c.Results[i].At, c.Results[i].Name, &derivation.Use{At: step.At, Name: step.Results[i].Name, Has: t}, t)
			})
		}
		ghost := in.ghost("result", c.Span)
		in.assign(ghost, t)
		step.Results[i] = derivation.Typed{Name: ghost.name, Type: t}
	}
	in.emit(step)
	for _, declare := range declarations {
		declare()
	}
}

// openResults makes new variables for the callee's out binders.
func (in *inferencer) openResults(callee *logic.Proc, s *logic.Substitution, c *syntax.Call) []*logic.Var {
	in.spend(len(callee.Exists), c.Span)
	fresh := make([]*logic.Var, len(callee.Exists))
	for i, binder := range callee.Exists {
		if !in.isUnnamed(binder.Term()) {
			fresh[i] = logic.NewVar(binder.Name(), c.Span)
			in.bindFromCall(fresh[i])
		} else if at := slices.Index(callee.Out, logic.Type(logic.Nat{Term: binder.Term()})); 0 <= at && at < len(c.Results) && !in.discards(c.Results[at]) {
			fresh[i] = logic.NewVar(c.Results[at].Name.Text, c.Span)
		} else {
			fresh[i] = logic.NewVar(binder.Name(), c.Span)
		}
		s.Bind(binder, fresh[i].Term())
	}
	in.introduce(fresh...)
	return fresh
}

func describe(name, otherwise string) string {
	if name == "" {
		return otherwise
	}
	return name
}

// countsAgree checks a number of arguments or results. A call may leave out the last, as far as they are claims.
func (in *inferencer) countsAgree(f *fitting, callee *logic.Proc, verb, noun string, types []logic.Type, given int) bool {
	needed := len(types)
	for f.cause == obligations.CallArgument && needed > 0 && isClaim(types[needed-1]) {
		needed--
	}
	if needed <= given && given <= len(types) {
		return true
	}
	name, count := describe(f.callee, "the procedure"), source.Count(needed, noun)
	if needed < len(types) {
		count += " and " + source.Count(len(types)-needed, "claim")
	}
	in.report(source.Diagnostic{Code: source.WrongCount, Span: f.span,
		Message: fmt.Sprintf("%s %s %s, and is given %d", name, verb, count, given),
		Notes:   []string{name + " has the type " + logic.Printer{}.Type(callee)}})
	return false
}

func (in *inferencer) jump(c *syntax.Jump) {
	step := &derivation.Jump{At: at(c.At)}
	step.Target, step.Args = in.calleeAndArguments(c.Target, c.Args)
	f := fitting{cause: obligations.JumpArgument, span: c.Span, given: c.Terms, callee: nameOf(c.Target)}
	var label *binding
	if id, ok := c.Target.(*syntax.Ident); ok {
		label, _ = in.names.Get(id.Text)
	}
	inferred := label != nil && label.leave != nil
	if inferred {
		label.leave(step)
	} else if target, ok := step.Target.Type().(*logic.Proc); !ok || !target.NeverReturns() {
		in.reportShape(c.Target.Where(), describe(f.callee, "the target")+" is not a label, nor a procedure that never returns",
			step.Target.Type(), "proc(...; out $)")
	} else if in.countsAgree(&f, target, "takes", "argument", target.In, len(c.Args)) {
		in.arguments(&f, target, step.Args)
		step.Instance = in.fit(&f, new(logic.Substitution))
	}
	step.After = in.conclude(in.annotation(syntax.Annotation{Vars: c.After})).Vars
	if inferred || in.frame.inferred {
		in.depart(step)
	} else {
		in.emit(step)
	}
}
