package proof

import (
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

func (w *writer) sequence(steps []derivation.Step) {
	if w.ott != nil {
		w.rulesFor(steps)
		return
	}
	for _, step := range steps {
		w.steps++
		w.line("")
		w.step(step)
		w.text(";")
	}
}

func (w *writer) step(step derivation.Step) {
	switch s := step.(type) {
	case *derivation.Constant:
		w.text("cst ", w.mark(s.Name), w.name(s.Name.Text), " = ")
		w.expr(s.Value)
	case *derivation.Variable:
		w.text("var ", w.mark(s.Name), w.name(s.Name.Text), " := ")
		w.expr(s.Value)
	case *derivation.Assign:
		if w.text("set "); s.WithVar {
			w.text("var ")
		}
		w.text(w.name(s.Name.Text), " := ")
		w.expr(s.Value)
	case *derivation.Count:
		if s.Down {
			w.text("dec ")
		} else {
			w.text("inc ")
		}
		w.typed(s.After)
	case *derivation.Block:
		w.block(s)
	case *derivation.If:
		w.conditional(s)
	case *derivation.Loop:
		w.loop(s)
	case *derivation.Call:
		w.application("call ", s.Callee, s.Args, s.Instance, derivation.Annotation{Binders: s.Fresh, Vars: s.Results})
	case *derivation.Jump:
		w.application("jump ", s.Target, s.Args, s.Instance, derivation.Annotation{Vars: s.After})
		if s.Exhausted {
			w.extended = true
			w.text(" exhausted")
		}
	case *derivation.Lemma:
		w.text("lemma ", w.name(s.Name), " by")
		w.cite(s.By)
	}
}

// mark returns what stands before the declaration of a name.
func (w *writer) mark(name *derivation.Name) string {
	if !name.Generated {
		return ""
	}
	w.extended = true
	return generated
}

func (w *writer) block(s *derivation.Block) {
	if s.Label != nil {
		w.text("label ", w.mark(s.Label), w.name(s.Label.Text), " ")
	} else {
		w.text("block ")
	}
	w.annotation("gives ", s.Annotation)
	w.body(" {", s.Body, namesOf(s.Annotation.Vars))
}

func (w *writer) conditional(s *derivation.If) {
	w.text("if ")
	if test := s.Test(); test != nil {
		w.arithmetic(test, true)
	} else {
		w.expr(s.Left)
		w.text(" ", s.Relation.String(), " ")
		w.expr(s.Right)
	}
	w.annotation(" gives ", s.Annotation)
	w.body(" {", s.Then, namesOf(s.Annotation.Vars))
	w.body(" else {", s.Else, namesOf(s.Annotation.Vars))
}

func (w *writer) loop(s *derivation.Loop) {
	names := namesOf(s.Annotation.Vars)
	for _, binder := range s.Annotation.Binders {
		w.variables.Of(binder) // these outlive the counter
	}
	defer w.variables.Leave(w.variables.Enter())
	w.text("for ", w.mark(s.Index))
	if counter, _, _ := strings.Cut(s.Counter.Name(), "#"); counter == s.Index.Text {
		w.variable(s.Counter)
	} else {
		w.extended = true
		w.symbol(s.Index.Text)
		w.text(":")
		w.typ(logic.Nat{Term: s.Counter.Term()})
	}
	w.text(" until ")
	w.expr(s.Bound)
	w.annotation(" keeps ", s.Annotation)
	w.text(" {")
	w.line("  entry ")
	w.instance(s.Entry, names)
	w.text(";")
	w.body("", s.Body, names)
	after := make([]derivation.Typed, len(names))
	for i, name := range names {
		after[i] = derivation.Typed{Name: name, Type: s.After[i]}
	}
	w.annotation(" gives ", derivation.Annotation{Vars: after})
}

func (w *writer) application(keyword string, callee derivation.Expr, args []derivation.Expr, i derivation.Instance, after derivation.Annotation) {
	w.text(keyword)
	w.expr(callee)
	w.indent++
	w.line("with ")
	each(w, "(", args, w.expr, ")")
	w.line("as ")
	w.instance(i, nil)
	w.line("")
	w.annotation("gives ", after)
	w.indent--
}

func (w *writer) body(open string, b derivation.Body, variables []*derivation.Name) {
	defer w.variables.Leave(w.variables.Enter())
	w.text(open)
	w.indent++
	w.sequence(b.Steps)
	w.line("exit ")
	w.instance(b.Exit, variables)
	w.text(";")
	w.indent--
	w.line("}")
}

func (w *writer) annotation(keyword string, a derivation.Annotation) {
	w.text(keyword)
	w.binders(a.Binders)
	each(w, "[", a.Vars, w.typed, "]")
}

func (w *writer) typed(t derivation.Typed) {
	w.text(w.name(t.Name.Text), ":")
	w.typ(t.Type)
}

// instance writes each conversion after the name of its variable, if it has one.
func (w *writer) instance(i derivation.Instance, variables []*derivation.Name) {
	if len(i.Terms) > 0 {
		each(w, "{", i.Terms, w.whole, "} ")
	}
	each(w, "[", i.Conversions, func(c derivation.Conversion) {
		if len(variables) > 0 {
			w.text(w.name(variables[0].Text), ":")
			variables = variables[1:]
		}
		w.conversion(c)
	}, "]")
}

func (w *writer) conversion(c derivation.Conversion) {
	defer w.variables.Leave(w.variables.Enter())
	w.typ(c.To)
	if len(c.By) == 0 {
		return
	}
	if len(c.Fresh) > 0 {
		each(w, " fresh {", c.Fresh, w.variable, "}")
	}
	w.text(" by")
	for _, n := range c.By {
		w.cite(n)
	}
}

func (w *writer) expr(e derivation.Expr) {
	switch e := e.(type) {
	case *derivation.Numeral:
		w.text(e.Value.Num().String(), ":")
		w.typ(e.Type())
	case *derivation.Star:
		w.text("*:")
		w.typ(e.Type())
	case *derivation.Use:
		w.typed(derivation.Typed{Name: e.Name, Type: e.Has})
	case *derivation.Instantiation:
		w.text(w.name(e.Name.Text))
		each(w, "[", e.Args, w.genericArg, "]:")
		w.typ(e.Has)
	case *derivation.Arithmetic:
		w.arithmetic(e, false)
	case *derivation.Coercion:
		w.expr(e.Value)
		w.text(" :> ")
		w.conversion(e.Conversion)
	case *derivation.Procedure:
		defer w.variables.Leave(w.variables.Enter())
		names := slices.Concat(e.In, e.Out)
		w.signature(e.Signature, e.Generics, func(t logic.Type) {
			w.text(w.mark(names[0]))
			w.typed(derivation.Typed{Name: names[0], Type: t})
			names = names[1:]
		})
		w.body(" {", e.Body, e.Out)
	}
}

func namesOf(list []derivation.Typed) []*derivation.Name {
	names := make([]*derivation.Name, len(list))
	for i, typed := range list {
		names[i] = typed.Name
	}
	return names
}

// arithmetic writes e in its operands' names, then the operands. A test is written as a claim.
func (w *writer) arithmetic(e *derivation.Arithmetic, test bool) {
	w.extended = true
	var named logic.Substitution
	var operands []derivation.Expr
	listed := map[string]bool{}
	for i, operand := range e.Operands {
		name := operand.Name.Text
		if w.operands[name] == nil {
			w.operands[name] = logic.NewVar(name, logic.Span{})
		}
		if named.Bind(e.Params[i], w.operands[name].Term()); !listed[name] {
			listed[name], operands = true, append(operands, operand)
		}
	}
	write, typeOpens := w.term, "):nat("
	if test {
		write, typeOpens = w.condition, "):("
	}
	w.text("(")
	if write(named.Term(e.Term), wholeLevel, 0); len(operands) > 0 {
		each(w, " where ", operands, w.expr, "")
	}
	w.text(typeOpens)
	write(e.Has, wholeLevel, 0)
	w.text(")")
}
