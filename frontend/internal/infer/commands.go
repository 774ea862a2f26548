package infer

import (
	"fmt"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

func (in *inferencer) sequence(commands []syntax.Command) []derivation.Step {
	steps := make([]derivation.Step, 0, len(commands))
	for _, command := range commands {
		if step := in.command(command); step != nil {
			steps = append(steps, step)
		}
	}
	return steps
}

// command returns nil for what makes no step.
func (in *inferencer) command(c syntax.Command) derivation.Step {
	switch c := c.(type) {
	case *syntax.Binding:
		return in.binding(c)
	case *syntax.Count:
		return in.count(c)
	case *syntax.Block:
		return in.block(c)
	case *syntax.Loop:
		return in.loop(c)
	case *syntax.If:
		return in.conditional(c)
	case *syntax.Call:
		return in.call(c)
	case *syntax.Jump:
		return in.jump(c)
	case *syntax.Witness:
		in.fail(source.Misplaced, c.Span, `"witness" stands only last in the body of a procedure, a block, a branch or a loop`, "")
	case *syntax.Definition:
		in.atTopLevel(c.Span, "fun")
	case *syntax.Lemma:
		if in.atTopLevel(c.Span, "lemma") {
			return in.lemma(c)
		}
	}
	return nil
}

func (in *inferencer) atTopLevel(span logic.Span, keyword string) bool {
	if in.frame.depth > 0 {
		in.fail(source.Misplaced, span, fmt.Sprintf("%q stands only at the top level", keyword), "move it out of this "+in.frame.kind.String())
	}
	return in.frame.depth == 0
}

func (in *inferencer) binding(c *syntax.Binding) derivation.Step {
	outer := len(in.defining)
	if _, isProcedure := c.Value.(*syntax.Procedure); isProcedure {
		in.defining = append(in.defining, c.Name.Text)
	}
	value := in.expr(c.Value)
	in.defining = in.defining[:outer]
	nearest, _ := in.names.get(c.Name.Text)
	switch {
	case c.Kind == syntax.Constant:
		name := in.declareName(c.Name, source.ConstantName, value.Type()).name
		in.heads(c.Span)
		return &derivation.Constant{At: at(c.At), Name: name, Value: value}
	case c.Kind == syntax.Variable && !in.visible(nearest):
		name := in.declareName(c.Name, source.VariableName, value.Type()).name
		in.heads(c.Span)
		return &derivation.Variable{At: at(c.At), Name: name, Value: value}
	}
	target := in.lookUpVariable(c.Name)
	in.update(c.Name, target, value.Type())
	return &derivation.Assign{At: at(c.At), Name: target.name, Value: value, WithVar: c.Kind == syntax.Variable}
}

// update gives the variable that id names a new type.
func (in *inferencer) update(id syntax.Ident, variable *binding, t logic.Type) derivation.Typed {
	in.assign(variable, t)
	in.mentionName(id, variable)
	return derivation.Typed{Name: variable.name, Type: t}
}

func (in *inferencer) count(c *syntax.Count) derivation.Step {
	variable := in.lookUpVariable(c.Name)
	var after logic.Type
	switch number, ok := variable.typ.(logic.Nat); {
	case !ok:
		in.reportShape(c.Name.Span, c.Name.Text+" is not a number", variable.typ, "nat(...)")
	case c.Down:
		after = logic.Nat{Term: logic.Pred(number.Term)}
	default:
		after = logic.Nat{Term: logic.Succ(number.Term)}
	}
	return &derivation.Count{At: at(c.At), Down: c.Down, After: in.update(c.Name, variable, in.bounded(after, c.Span))}
}

func (in *inferencer) call(c *syntax.Call) derivation.Step {
	step := &derivation.Call{At: at(c.At), Callee: in.expr(c.Callee), Args: in.exprs(c.Args), Results: make([]derivation.Typed, len(c.Results))}
	in.distinct("the results of one call", len(c.Results), func(i int) syntax.Ident { return c.Results[i].Name })
	f := fitting{cause: obligations.CallArgument, span: c.Span, given: c.Terms, args: step.Args, callee: nameOf(step.Callee)}
	results := make([]logic.Type, len(c.Results))
	if callee, ok := step.Callee.Type().(*logic.Proc); !ok {
		in.reportShape(c.Callee.Where(), describe(f.callee, "what is called")+" is not a procedure", step.Callee.Type(), "proc(...)")
	} else {
		var s logic.Substitution
		fits := in.countsAgree(&f, callee, "takes", "argument", len(callee.In), len(c.Args)) &&
			in.countsAgree(&f, callee, "has", "result", len(callee.Out), len(c.Results))
		if fits {
			f.binders, f.wanted = callee.Forall, callee.In
			step.Instance = in.fit(&f, &s)
		}
		step.Fresh = in.openResults(callee, &s, c.Span)
		for i := 0; fits && i < len(results); i++ {
			results[i] = in.substitute(&s, callee.Out[i], c.Span)
		}
	}
	for i, result := range c.Results {
		step.Results[i] = in.update(result.Name, in.lookUpVariable(result.Name), results[i])
	}
	return step
}

// openResults makes new variables for the callee's out binders.
func (in *inferencer) openResults(callee *logic.Proc, s *logic.Substitution, span logic.Span) []*logic.Var {
	in.spend(len(callee.Exists), span)
	fresh := make([]*logic.Var, len(callee.Exists))
	for i, binder := range callee.Exists {
		fresh[i] = logic.NewVar(binder.Name(), span)
		s.Bind(binder, fresh[i].Term())
		in.bindFromCall(fresh[i])
	}
	return fresh
}

func describe(name, otherwise string) string {
	if name == "" {
		return otherwise
	}
	return name
}

func (in *inferencer) countsAgree(f *fitting, callee *logic.Proc, verb, noun string, wanted, given int) bool {
	if wanted != given {
		name := describe(f.callee, "the procedure")
		in.report(source.Diagnostic{Code: source.WrongCount, Span: f.span,
			Message: fmt.Sprintf("%s %s %s, and is given %d", name, verb, source.Count(wanted, noun), given),
			Notes:   []string{name + " has the type " + logic.Printer{}.Type(callee)}})
	}
	return wanted == given
}

func (in *inferencer) jump(c *syntax.Jump) derivation.Step {
	step := &derivation.Jump{At: at(c.At), Target: in.expr(c.Target), Args: in.exprs(c.Args)}
	f := fitting{cause: obligations.JumpArgument, span: c.Span, given: c.Terms, args: step.Args, callee: nameOf(step.Target)}
	if target, ok := step.Target.Type().(*logic.Proc); !ok || !target.NeverReturns() {
		in.reportShape(c.Target.Where(), describe(f.callee, "the target")+" is not a label, nor a procedure that never returns",
			step.Target.Type(), "proc(...; out $)")
	} else if in.countsAgree(&f, target, "takes", "argument", len(target.In), len(c.Args)) {
		f.binders, f.wanted = target.Forall, target.In
		step.Instance = in.fit(&f, new(logic.Substitution))
	}
	step.After = in.conclude(in.annotation(syntax.Annotation{Vars: c.After})).Vars
	return step
}
