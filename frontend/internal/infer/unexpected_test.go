package infer

import (
	"testing"

	"github.com/loopw/loopw/frontend/internal/syntax"
)

func TestAnUnexpectedNodeHasNoStandIn(t *testing.T) {
	in := new(inferencer)
	for want, resolve := range map[string]func(){
		"infer: *syntax.Operand stands for a term":          func() { in.term(new(syntax.Operand)) },
		"infer: <nil> stands for a term":                    func() { in.typ(new(syntax.Nat)) },
		"infer: <nil> stands for a claim":                   func() { in.condition(nil) },
		"infer: *syntax.Elaborated stands for a type":       func() { in.typ(new(syntax.Elaborated)) },
		"infer: *syntax.Procedure stands for an expression": func() { in.expr(new(syntax.Procedure)) },
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := recover(); got != want {
					t.Errorf("the panic is %v", got)
				}
			}()
			resolve()
		})
	}
}
