package smt

import (
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt/internal/encode"
	"github.com/loopw/loopw/solvers/smt/internal/reply"
)

// outsideItsLogic returns the logic that a script names, and a part of it which the
// standard's definition of that logic forbids. Z3 and cvc5 let most of these pass.
func outsideItsLogic(script string) (name, forbidden string) {
	constants := map[string]bool{}
	scales := func(c, x reply.Expr) bool {
		return c.Atom != "" && strings.Trim(c.Atom, "0123456789") == "" && constants[x.Atom]
	}
	var check func(reply.Expr)
	check = func(e reply.Expr) {
		if len(e.List) == 0 {
			return
		}
		linear := strings.HasSuffix(name, "LIA")
		switch head := e.List[0].Atom; {
		case head == "set-logic":
			name = e.List[1].Atom
		case head == "declare-const":
			constants[e.List[1].Atom] = true
		case head == "declare-fun" && !strings.Contains(name, "UF"),
			head == "forall" && strings.HasPrefix(name, "QF_"),
			linear && slices.Contains([]string{"div", "mod", "abs"}, head),
			linear && head == "*" && (len(e.List) != 3 || !scales(e.List[1], e.List[2]) && !scales(e.List[2], e.List[1])):
			forbidden = e.String()
		}
		for _, part := range e.List {
			check(part)
		}
	}
	for commands := reply.NewReader(strings.NewReader(script)); ; {
		command, err := commands.Read()
		if err != nil {
			return name, forbidden
		}
		check(command)
	}
}

func TestScriptsStayWithinTheirLogic(t *testing.T) {
	if _, forbidden := outsideItsLogic("(set-logic QF_LIA) (declare-const x Int) (assert (= (* 2 (+ x x)) (* 4 x)))"); forbidden == "" {
		t.Fatal("anything passes")
	}
	logics := map[string]bool{}
	for seed := range uint64(300) {
		w := newWorld(seed, int(seed%3))
		goal, _ := w.claims()
		problem, encoder := solvers.Problem{Sequent: logic.Sequent{Goal: goal}, Lemmas: w.lemmas()}, encode.Encoder{Theory: w.theory}
		for _, query := range []encode.Query{encoder.Ground(problem, encode.Effort{Depth: 1}), encoder.Axiomatic(problem)} {
			name, forbidden := outsideItsLogic(query.Text)
			if logics[name] = true; forbidden != "" {
				t.Fatalf("seed %d: %s is outside %s:\n%s", seed, forbidden, name, query.Text)
			}
		}
	}
	if len(logics) != 8 {
		t.Errorf("only these logics were met: %v", logics)
	}
}

func TestScalingAndDividingByNumeralsIsLinear(t *testing.T) {
	x, y := logic.NewVar("x", logic.Span{}).Term(), logic.NewVar("y", logic.Span{}).Term()
	sum, octet := logic.Add(x, y), logic.Pow(number(2), number(8))
	goal := logic.Claim{Left: logic.Mul(number(2), sum), Right: logic.Add(logic.Mul(logic.Div(sum, octet), octet), logic.Mod(y, number(3)))}
	script := scriptOf(t, NewScripts(&logic.Theory{}), solvers.Problem{Sequent: logic.Sequent{Goal: goal}})
	if name, forbidden := outsideItsLogic(script); name != "QF_LIA" || forbidden != "" {
		t.Errorf("%s in %s:\n%s", forbidden, name, script)
	}
}
