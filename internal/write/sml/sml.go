// Package sml writes functional terms as Standard ML, with their types and
// obligations as comments.
package sml

import (
	"bytes"
	_ "embed" // for Library
	"fmt"
	"strings"

	"github.com/loopw/loopw/internal/write/abridge"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// LibraryName is the name of the file that holds Library, beside the program.
const LibraryName = "lib.sml"

// Library is the text that SML/NJ must read before a program.
//
//go:embed lib.sml
var Library string

const (
	// maxIndent keeps the size of a deeply nested program linear.
	maxIndent = 100
	// intBits is what SML/NJ's int holds, which is a numeral's type unless its use says otherwise.
	intBits = 30
)

// Program returns the text of a term that functional.Check has accepted. Run, it
// prints the top-level variables.
func Program(p *functional.Program) []byte {
	w := &writer{names: nameVariables(p), obligations: p.Obligations, room: budget}
	w.definitions(p.Theory)
	w.bindings(p.Bindings)
	w.WriteString("in Report [")
	w.indented(len("in Report ["), func() {
		for i, result := range p.Results {
			if i > 0 {
				w.WriteByte(',')
				w.newline()
			}
			fmt.Fprintf(w, "(%s, %s)", quote(result.Name), w.shown(result))
		}
	})
	w.WriteString("] end\n")
	w.listObligations(p.Lemmas)
	return w.Bytes()
}

type writer struct {
	bytes.Buffer
	names       *names
	functions   map[string]string // their identifiers in the structure Fun
	obligations []logic.Sequent
	indent      int
	room        abridge.Budget // for comments
}

func (w *writer) newline() {
	w.WriteByte('\n')
	for range min(w.indent, maxIndent) {
		w.WriteByte(' ')
	}
}

func (w *writer) indented(by int, write func()) {
	w.indent += by
	write()
	w.indent -= by
}

// below writes on a new line, further in.
func (w *writer) below(by int, write func()) {
	w.indented(by, func() {
		w.newline()
		write()
	})
}

// shown returns an expression for the text of v's value.
func (w *writer) shown(v *functional.Variable) string {
	switch v.Type.(type) {
	case logic.Nat:
		return "ShowNat " + w.names.of(v)
	case *logic.Proc:
		return `"<proc>"`
	}
	return `"*"`
}

func quote(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c < ' ' || c > '~' || c == '"' || c == '\\' {
			fmt.Fprintf(&b, `\%03d`, c)
		} else {
			b.WriteByte(c)
		}
	}
	return `"` + b.String() + `"`
}

// bindings writes a let up to its "in".
func (w *writer) bindings(bindings []functional.Binding) {
	w.WriteString("let")
	w.indented(len("let "), func() {
		for i, b := range bindings {
			if i == 0 {
				w.WriteByte(' ')
			} else {
				w.newline()
			}
			w.binding(b)
		}
	})
	w.newline()
}

func (w *writer) binding(b functional.Binding) {
	w.WriteString("val ")
	w.opens(b.Opens)
	w.group(len(b.Variables), len(b.Variables) != 1, func(i int) { w.binder(b.Variables[i]) })
	w.WriteString(" =")
	if isShort(b.Term) {
		w.WriteByte(' ')
		w.term(b.Term)
	} else {
		w.below(2, func() { w.term(b.Term) })
	}
}

func isShort(term functional.Term) bool {
	t, ok := term.(*functional.Tuple)
	if !ok || len(t.Values) != 1 {
		return false
	}
	switch t.Values[0].(type) {
	case *functional.Function, *functional.Coercion:
		return false
	}
	return true
}

func (w *writer) group(n int, parenthesised bool, item func(int)) {
	if parenthesised {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	for i := range n {
		if i > 0 {
			w.WriteString(", ")
		}
		item(i)
	}
}

func (w *writer) parameters(variables []*functional.Variable) {
	w.group(len(variables), true, func(i int) { w.binder(variables[i]) })
}

func (w *writer) let(t *functional.Let) {
	if len(t.Bindings) == 0 {
		w.tuple(&t.Result, true)
		return
	}
	w.bindings(t.Bindings)
	w.WriteString("in ")
	w.tuple(&t.Result, true)
	w.WriteString(" end")
}

func (w *writer) term(term functional.Term) {
	switch t := term.(type) {
	case *functional.Tuple:
		w.tuple(t, false)
	case *functional.Let:
		w.let(t)
	case *functional.Apply:
		w.call(t.Function, &t.Arguments)
	case *functional.Throw:
		if t.Exhausted {
			w.WriteString("Loop.exhausted ")
		} else {
			w.WriteString("throw ")
		}
		w.call(t.Target, &t.Arguments)
	case *functional.Rec:
		w.recursion(t)
	case *functional.If:
		w.conditional(t)
	case *functional.Callcc:
		w.WriteString("callcc (fn ")
		w.binder(t.Continuation)
		w.WriteString(" =>")
		w.below(2, func() { w.let(t.Body) })
		w.WriteByte(')')
	}
}

func (w *writer) tuple(t *functional.Tuple, isResult bool) {
	w.group(len(t.Values), len(t.Values) != 1, func(i int) { w.value(t.Values[i], isResult) })
	w.terms(t.Terms)
}

func (w *writer) call(function functional.Value, arguments *functional.Tuple) {
	_, named := function.(*functional.Variable)
	w.group(1, !named, func(int) { w.value(function, false) })
	w.WriteByte('(')
	w.group(len(arguments.Values), len(arguments.Values) != 1, func(i int) { w.value(arguments.Values[i], false) })
	w.WriteByte(')')
	w.terms(arguments.Terms)
}

func (w *writer) recursion(t *functional.Rec) {
	w.WriteString("Rec (")
	w.value(t.Bound, false)
	w.WriteString(", ")
	w.tuple(&t.Base, true)
	w.WriteByte(',')
	w.below(len("Rec ("), func() {
		w.WriteString("fn ")
		w.binder(t.Index)
		w.WriteString(" => fn ")
		w.opens(t.Opens)
		w.parameters(t.State)
		w.WriteString(" =>")
		w.below(2, func() { w.let(t.Step) })
	})
	w.WriteString(" )")
}

func (w *writer) conditional(t *functional.If) {
	w.WriteString("if ")
	if test := claimTested(t); test != nil {
		w.arithmetic(test, true)
	} else {
		w.WriteString([...]string{logic.RelEqual: "Equal ", logic.RelAtMost: "AtMost ", logic.RelBelow: "Below "}[t.Relation])
		w.group(2, true, func(i int) { w.value([...]functional.Value{t.Left, t.Right}[i], false) })
	}
	w.WriteString(" then")
	w.below(2, func() { w.let(t.Then) })
	w.newline()
	w.WriteString("else")
	w.below(2, func() { w.let(t.Else) })
}

func (w *writer) numeral(n logic.Int) {
	if n.BitLen() > intBits {
		fmt.Fprintf(w, "(%s : nat)", n)
	} else {
		w.WriteString(n.String())
	}
}

func (w *writer) value(value functional.Value, isResult bool) {
	switch v := value.(type) {
	case *functional.Variable:
		w.WriteString(w.names.of(v))
		w.comment(": " + w.formula(v.Type))
	case *functional.Instance:
		w.WriteString(w.names.of(v.Of))
		w.comment(w.printer().GenericArgs(v.Args))
	case functional.Numeral:
		w.numeral(v.Value)
	case *functional.Arithmetic:
		w.arithmetic(v, false)
	case functional.Unit:
		w.WriteString("()")
	case functional.Successor:
		w.WriteString("Succ")
		w.group(1, true, func(int) { w.value(v.Of, false) })
	case functional.Predecessor:
		w.WriteString("Pred")
		w.group(1, true, func(int) { w.value(v.Of, false) })
	case *functional.Function:
		if len(v.Generics) > 0 {
			w.WriteString(commented(w.printer().Generics(v.Generics)) + " ")
		}
		w.WriteString("fn ")
		w.parameters(v.Parameters)
		w.WriteString(" =>")
		w.below(2, func() { w.let(v.Body) })
	case *functional.Coercion:
		w.value(v.Value, false)
		w.coercion(v, isResult)
	}
}
