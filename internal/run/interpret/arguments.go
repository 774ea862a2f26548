package interpret

import (
	"fmt"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

const (
	listedProcedures = 10
	// preconditionFuel bounds the evaluation of the parameters' types.
	preconditionFuel = 10_000_000
)

// lookUp returns the last top-level declaration of a name.
func lookUp(p *derivation.Program, name string) (*derivation.Name, error) {
	var found *derivation.Name
	var procedures []string
	consider := func(declared *derivation.Name, value derivation.Expr) {
		if declared.Text == name {
			found = declared
		}
		if _, callable := value.Type().(*logic.Proc); callable {
			procedures = append(procedures, declared.Text)
		}
	}
	for _, step := range p.Steps {
		switch s := step.(type) {
		case *derivation.Constant:
			consider(s.Name, s.Value)
		case *derivation.Variable:
			consider(s.Name, s.Value)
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

// enter returns the frame for a call from the command line.
func (m *machine) enter(theory *logic.Theory, name string, callee value, args []string) (*frame, error) {
	switch {
	case callee.procedure == nil || callee.procedure == &starMark:
		return nil, fmt.Errorf("%s is not a procedure: %s", name, callee.result(name))
	case callee.procedure.routine == nil:
		return nil, fmt.Errorf("%s is a label, which has no results", name)
	}
	source := callee.procedure.routine.source
	values, err := readArguments(source, args)
	if err == nil {
		err = checkPrecondition(theory, source, values)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot call %s: %w", name, err)
	}
	f := m.start(callee.procedure, nil)
	for i, v := range values {
		*f.at(i) = v
	}
	return f, nil
}

func isEquality(t logic.Type) bool {
	_, ok := t.(logic.Claim)
	return ok
}

// readArguments takes an argument for every parameter, or for all but the equalities.
func readArguments(source *derivation.Procedure, args []string) ([]value, error) {
	types := source.Signature.In
	implicit := len(args) != len(types)
	if implicit && len(args) != len(slices.DeleteFunc(slices.Clone(types), isEquality)) {
		return nil, fmt.Errorf("its parameters are (%s), and the number of arguments is %d", describeParameters(source), len(args))
	}
	values := make([]value, len(types))
	for i, t := range types {
		text := "*"
		if !implicit || !isEquality(t) {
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
	return source.In[i].Text + ":" + logic.Printer{}.Type(source.Signature.In[i])
}

func describeParameters(source *derivation.Procedure) string {
	texts := make([]string, len(source.In))
	for i := range texts {
		texts[i] = describeParameter(source, i)
	}
	return strings.Join(texts, ", ")
}

// checkPrecondition refuses arguments of which a parameter's type is false. It
// passes over a type that holds a variable whose value the arguments do not give.
func checkPrecondition(theory *logic.Theory, source *derivation.Procedure, values []value) error {
	var given logic.Substitution
	for i, t := range source.Signature.In {
		if nat, ok := t.(logic.Nat); ok {
			base, offset := nat.Term, logic.Int{}
			if base.Op() == logic.OpSucc {
				base, offset = base.Left(), base.Num()
			}
			if v := base.Var(); v != nil && given.Lookup(v) == nil {
				given.Bind(v, logic.Num(values[i].number.Monus(offset)))
			}
		}
	}
	evaluator := logic.Evaluator{Theory: theory, Fuel: preconditionFuel}
	for i, t := range source.Signature.In {
		claim, ok := t.(logic.Claim)
		if nat, isNumber := t.(logic.Nat); isNumber {
			claim, ok = logic.Claim{Left: logic.Num(values[i].number), Right: nat.Term}, true
		}
		if !ok {
			continue
		}
		if claim = given.Claim(claim); claim.Left.Closed() && claim.Right.Closed() {
			if refuted, _ := evaluator.Refutes(logic.Sequent{Goal: claim}, nil); refuted {
				return fmt.Errorf("%s needs %s, which is false", describeParameter(source, i), claim)
			}
		}
	}
	return nil
}
