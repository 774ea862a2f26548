package infer

import (
	"fmt"
	"slices"

	"github.com/loopw/loopw/frontend/internal/elaborate"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// sequence adds the steps of some commands to the body being read.
func (in *inferencer) sequence(commands []syntax.Command) {
	in.frame.steps = slices.Grow(in.frame.steps, len(commands))
	for _, command := range commands {
		in.probeBefore(command.Where().Start - 1)
		in.resume()
		in.command(command)
	}
}

func (in *inferencer) command(c syntax.Command) {
	switch c := c.(type) {
	case *syntax.Binding:
		in.binding(c)
	case *syntax.Count:
		in.emit(in.count(c))
	case *elaborate.Block:
		in.emit(in.block(c))
	case *elaborate.Loop:
		in.emit(in.loop(c))
	case *elaborate.If:
		in.emit(in.conditional(c))
	case *syntax.Call:
		in.call(c)
	case *syntax.Jump:
		in.jump(c)
	case *elaborate.Assert:
		in.assert(c)
	case *elaborate.Deduce:
		in.deduce(c)
	case *elaborate.Exhausted:
		in.exhausted(c)
	case *syntax.Witness:
		in.fail(source.Misplaced, c.Span, `"witness" stands only last in the body of a procedure, a block, a branch or a loop`, "")
	case *syntax.Definition:
		in.atTopLevel(c.Span, "fun")
	case *syntax.Lemma:
		if in.atTopLevel(c.Span, "lemma") {
			in.emit(in.lemma(c))
		}
	default:
		in.fail(source.Misplaced, c.Where(), "this command cannot stand here", "")
	}
}

func (in *inferencer) atTopLevel(span logic.Span, keyword string) bool {
	if in.frame.depth > 0 {
		in.fail(source.Misplaced, span, fmt.Sprintf("%q stands only at the top level", keyword), "move it out of this "+in.frame.kind.String())
	}
	return in.frame.depth == 0
}

func (in *inferencer) binding(c *syntax.Binding) {
	outer := len(in.defining)
	if _, isProcedure := c.Value.(*elaborate.Procedure); isProcedure {
		in.defining = append(in.defining, c.Name.Text)
	}
	if in.frame.depth == 0 && c.Kind == syntax.Constant {
		in.owner = in.spellConstant(c.Name)
		defer func() { in.owner = "" }()
	}
	var value derivation.Expr
	var generic *scheme
	if c.Kind == syntax.Constant {
		value, generic = in.constantValue(c.Value)
	} else {
		value = in.expr(c.Value)
	}
	in.defining = in.defining[:outer]
	nearest, _ := in.names.Get(c.Name.Text)
	switch {
	case c.Kind == syntax.Constant:
		kind := source.ConstantName
		if _, generated := elaborate.Generated(nameOf(c.Value)); generated {
			kind = source.IndexName // of a loop that does not start at 0
		}
		b := in.declareName(c.Name, kind, value.Type())
		if in.frame.depth == 0 && !b.name.Generated {
			b.name.Text, in.own.constants = in.owner, append(in.own.constants, b)
		}
		if b.scheme = generic; kind == source.ConstantName && !b.name.Generated {
			in.heads(c.Span)
		}
		in.emit(&derivation.Constant{At: at(c.At), Name: b.name, Value: value})
	case c.Kind == syntax.Variable && (!in.owned(nearest) || nearest.name.Generated):
		in.declareVariable(c.At, c.Name, value, value.Type())
	default:
		target := in.lookUpVariable(c.Name)
		in.update(c.Name, target, value.Type())
		in.emit(&derivation.Assign{At: at(c.At), Name: target.name, Value: value, WithVar: c.Kind == syntax.Variable})
	}
}

// declareVariable emits var id := value, for a variable that has the type t by the next command.
func (in *inferencer) declareVariable(command syntax.At, id syntax.Ident, value derivation.Expr, t logic.Type) *binding {
	b := in.declareName(id, source.VariableName, t)
	if !b.name.Generated {
		in.heads(command.Span)
	}
	in.emit(&derivation.Variable{At: at(command), Name: b.name, Value: value})
	return b
}

func (in *inferencer) assert(c *elaborate.Assert) {
	claim, clause := in.clauseOf(c.Clause)
	obligation := in.establish("asserted", logic.Sequent{Hypotheses: in.facts, Goal: claim}, c.Span, obligations.Origin{Cause: obligations.Assertion, Clause: clause})
	in.resolveClause("", false, func() { in.advise(obligation, nil, c.Hints) })
	in.learn(claim)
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
	case variable.missed != nil:
		in.reportMissed(c.Name.Span, variable)
	case !ok:
		in.reportShape(c.Name.Span, c.Name.Text+" is not a number", variable.typ, "nat(...)")
	case c.Down:
		after = logic.Nat{Term: logic.Pred(number.Term)}
	default:
		after = logic.Nat{Term: logic.Succ(number.Term)}
	}
	return &derivation.Count{At: at(c.At), Down: c.Down, After: in.update(c.Name, variable, in.bounded(after, c.Span))}
}
