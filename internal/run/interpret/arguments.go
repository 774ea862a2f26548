package interpret

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

const (
	listedProcedures = 10
	// preconditionSteps bounds the evaluation of the parameters' types.
	preconditionSteps = 10_000_000
)

// declaration returns what a step declares, if anything.
func declaration(step derivation.Step) (*derivation.Name, derivation.Expr) {
	switch s := step.(type) {
	case *derivation.Constant:
		return s.Name, s.Value
	case *derivation.Variable:
		return s.Name, s.Value
	}
	return nil, nil
}

// lookUp returns the last top-level declaration of a name.
func lookUp(p *derivation.Program, name string) (*derivation.Name, error) {
	var found *derivation.Name
	var procedures []string
	for _, step := range p.Steps {
		declared, value := declaration(step)
		if declared == nil || declared.Generated {
			continue
		}
		if declared.Text == name {
			found = declared
		}
		if _, callable := value.Type().(*logic.Proc); callable {
			procedures = append(procedures, declared.Text)
		}
	}
	switch {
	case found != nil:
		return found, nil
	case len(procedures) == 0:
		return nil, fmt.Errorf("the top level does not declare %s", name)
	case len(procedures) > listedProcedures:
		procedures = append(procedures[:listedProcedures], "...")
	}
	return nil, fmt.Errorf("the top level does not declare %s; its procedures are %s", name, strings.Join(procedures, ", "))
}

// enterAsWritten returns the frame for a call from the command line.
func (m *machine) enterAsWritten(ctx context.Context, name string, callee value, args []string) (*frame, error) {
	g, err := m.gateOf(name, callee)
	if err != nil {
		return nil, err
	}
	values, err := readArguments(g.source, args)
	if err == nil {
		g.solve(values)
		err = m.checkPrecondition(ctx, g, values)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot call %s: %w", name, err)
	}
	return m.enter(g, values), nil
}

// readArguments takes an argument for every parameter, or for all but the claims.
func readArguments(source *derivation.Procedure, args []string) ([]value, error) {
	types := source.Signature.In
	implicit := len(args) != len(types)
	if implicit && len(args) != len(slices.DeleteFunc(slices.Clone(types), isClaim)) {
		return nil, fmt.Errorf("its parameters are (%s), and the number of arguments is %d", describeParameters(source), len(args))
	}
	values := make([]value, len(types))
	for i, t := range types {
		text := "*"
		if !implicit || !isClaim(t) {
			text, args = args[0], args[1:]
		}
		var wanted string
		if values[i], wanted = readArgument(t, text); wanted != "" {
			return nil, fmt.Errorf("%s takes %s, not %q", describeParameter(source, i), wanted, text)
		}
	}
	return values, nil
}

// readArgument returns the value of text, or else what a parameter of type t takes.
func readArgument(t logic.Type, text string) (v value, wanted string) {
	number, isNumeral := logic.ParseInt(text)
	isNumeral = isNumeral && strings.Trim(text, "0123456789") == ""
	switch t.(type) {
	case logic.Nat:
		wanted = "a numeral"
		if isNumeral {
			return value{number: number}, ""
		}
	case logic.Claim:
		wanted = "*"
		if text == "*" {
			return star(), ""
		}
	case logic.TypeVar:
		wanted = "a numeral or *"
		if isNumeral {
			return value{number: number}, ""
		} else if text == "*" {
			return star(), ""
		}
	case logic.Absurd:
		wanted = "no value"
	default:
		wanted = "a procedure, which only a call in the program can give"
	}
	return value{}, wanted
}

func describeParameter(source *derivation.Procedure, i int) string {
	name, t := source.In[i], source.Signature.In[i]
	if claim, ok := t.(logic.Claim); ok && name.Generated {
		return "requires " + claim.String()
	} else if nat, ok := t.(logic.Nat); ok && nat.Term.Var() != nil && nat.Term.Var().Name() == name.Text {
		return name.Text + ":nat"
	}
	return name.Text + ":" + logic.Printer{}.Type(t)
}

func describeParameters(source *derivation.Procedure) string {
	var texts []string
	for i, name := range source.In {
		if !name.Generated {
			texts = append(texts, describeParameter(source, i))
		}
	}
	return strings.Join(texts, ", ")
}

// checkPrecondition refuses arguments of which a parameter's type is false. It
// passes over a type that it cannot evaluate.
func (m *machine) checkPrecondition(ctx context.Context, g *gate, values []value) error {
	defer m.borrow(ctx, preconditionSteps)()
	for i, v := range values {
		if met, err := m.meets(g, i, v); !met && err == nil {
			return unmet(g, i, v)
		}
	}
	return nil
}

func unmet(g *gate, i int, v value) error {
	var given logic.Substitution
	for n, binder := range g.source.Signature.Forall {
		if g.binders[n].known {
			given.Bind(binder, logic.Num(g.binders[n].number))
		}
	}
	claim, _ := g.source.Signature.In[i].(logic.Claim)
	if nat, ok := g.source.Signature.In[i].(logic.Nat); ok {
		claim = logic.Claim{Left: logic.Num(v.number), Right: nat.Term}
	}
	if g.source.In[i].Generated {
		return fmt.Errorf("it requires %s, and %s is false", claim, given.Claim(claim))
	}
	return fmt.Errorf("%s needs %s, which is false", describeParameter(g.source, i), given.Claim(claim))
}
