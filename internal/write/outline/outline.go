// Package outline lays a derivation out in lines: the program without its types,
// and what is known after each line. The listings and the LaTeX document are made of it.
package outline

import (
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Line is one line of the program. Its types are those after it, or at the start
// of the body that it opens.
type Line struct {
	Depth int
	Code  string
	// Rule is the kernel's name for the rule that the line opens or concludes.
	Rule  string
	Opens bool
	// Computes and Instantiates say that the line also uses the rule for arithmetic, or for a generic constant.
	Computes, Instantiates bool
	// Claim is the condition of a branch, or the statement of a lemma.
	Claim string
	// Binders are the term variables that come into scope.
	Binders              []string
	Constants, Variables []Typed
	// Instances are the terms chosen for binders, each as "x := t".
	Instances []string
	By        []int
}

// Typed is a name and its type.
type Typed struct{ Name, Type string }

// walker builds one line at a time, since a procedure may start or end in the middle of one.
type walker struct {
	*Outline
	visit   func(*Line)
	line    Line
	code    strings.Builder
	depth   int
	current map[*derivation.Name]logic.Type
}

// Lines calls visit on each line, which it must not keep.
func (o *Outline) Lines(visit func(*Line)) {
	defer o.names.Leave(o.names.Enter())
	w := &walker{Outline: o, visit: visit, current: map[*derivation.Name]logic.Type{}}
	w.sequence(o.program.Steps)
}

func (w *walker) write(parts ...string) {
	for _, part := range parts {
		w.code.WriteString(part)
	}
}

func (w *walker) endLine(rule string) {
	w.line.Depth, w.line.Code, w.line.Rule = w.depth, w.code.String(), rule
	w.visit(&w.line)
	w.line = Line{}
	w.code.Reset()
}

func (w *walker) sequence(steps []derivation.Step) {
	for _, step := range steps {
		rule := w.step(step)
		w.write(";")
		w.endLine(rule)
	}
}

func (w *walker) step(step derivation.Step) (rule string) {
	switch s := step.(type) {
	case *derivation.Constant:
		w.write("cst ", s.Name.Text, " = ")
		w.expr(s.Value)
		w.constant(s.Name, s.Value.Type())
		return "cst"
	case *derivation.Variable:
		w.assignment(true, s.Name, s.Value)
		return "var"
	case *derivation.Assign:
		w.assignment(s.WithVar, s.Name, s.Value)
		return "assignment"
	case *derivation.Count:
		if rule = "inc"; s.Down {
			rule = "dec"
		}
		w.write(rule, "(", s.After.Name.Text, ")")
		w.variables(s.After)
		return rule
	case *derivation.Block:
		w.block(s)
		return "block"
	case *derivation.If:
		w.conditional(s)
		return "if"
	case *derivation.Loop:
		w.loop(s)
		return "for"
	case *derivation.Call:
		w.call(s)
		return "call"
	case *derivation.Jump:
		w.jump(s)
		return "jump"
	case *derivation.Lemma:
		w.write("lemma ", s.Name)
		w.line.Claim, w.line.By = w.statement(s.By), []int{s.By}
	}
	return "lemma"
}

func (w *walker) assignment(withVar bool, name *derivation.Name, value derivation.Expr) {
	if withVar {
		w.write("var ")
	}
	w.write(name.Text, " := ")
	w.expr(value)
	w.variables(derivation.Typed{Name: name, Type: value.Type()})
}

func (w *walker) block(s *derivation.Block) {
	w.reserve(s.Annotation.Binders)
	if s.Label != nil {
		w.write(s.Label.Text, ": ")
		w.constant(s.Label, logic.Continuation(s.Annotation.Binders, typesOf(s.Annotation.Vars)...))
	}
	w.variables(w.before(s.Annotation)...)
	w.body("block", s.Body, s.Annotation.Binders)
	w.conclude(s.Annotation.Binders, s.Annotation.Vars)
}

func (w *walker) conditional(s *derivation.If) {
	w.write("if ")
	if test := s.Test(); test != nil {
		w.write(w.arithmetic(test).Claim(logic.Holds(test.Term)))
	} else {
		w.side(s.Left)
		w.write(" ", s.Relation.String(), " ")
		w.side(s.Right)
	}
	w.reserve(s.Annotation.Binders)
	before, t, u := w.before(s.Annotation), s.Left.Type().(logic.Nat).Term, s.Right.Type().(logic.Nat).Term
	branch := func(opening string, condition logic.Claim, b derivation.Body) {
		w.write(opening)
		w.line.Claim = w.claim(condition)
		w.variables(before...)
		w.body("if", b, s.Annotation.Binders)
	}
	branch(" ", logic.Relate(t, s.Relation, u), s.Then)
	if len(s.Else.Steps) > 0 {
		branch(" else ", logic.Refute(t, s.Relation, u), s.Else)
	} else {
		w.instance(s.Annotation.Binders, s.Else.Exit)
	}
	w.conclude(s.Annotation.Binders, s.Annotation.Vars)
}

func (w *walker) loop(s *derivation.Loop) {
	w.write("for ", s.Index.Text, " := 0 until ")
	w.expr(s.Bound)
	w.write(" ")
	binders := s.Annotation.Binders
	w.bind(binders)
	w.instance(binders, s.Entry)
	round := w.names.Enter()
	w.names.Of(s.Counter)
	w.constant(s.Index, logic.Nat{Term: s.Counter.Term()})
	w.variables(s.Annotation.Vars...)
	w.body("for", s.Body, binders)
	w.names.Leave(round)
	after := w.before(s.Annotation)
	for i := range after {
		after[i].Type = s.After[i]
	}
	w.conclude(binders, after)
}

func (w *walker) call(s *derivation.Call) {
	w.expr(s.Callee)
	w.write("(")
	w.exprs(s.Args)
	w.write("; ")
	w.instance(s.Callee.Type().(*logic.Proc).Forall, s.Instance)
	w.conclude(s.Fresh, s.Results)
	w.write(")")
}

func (w *walker) jump(s *derivation.Jump) {
	w.write("jump(")
	w.exprs(append([]derivation.Expr{s.Target}, s.Args...))
	w.write(")")
	w.instance(s.Target.Type().(*logic.Proc).Forall, s.Instance)
	w.conclude(nil, s.After)
}

// body ends the line that opens b, and starts the one that closes it.
func (w *walker) body(rule string, b derivation.Body, binders []*logic.Var) {
	defer w.names.Leave(w.names.Enter())
	w.write("{")
	w.line.Opens = true
	w.endLine(rule)
	w.depth++
	w.sequence(b.Steps)
	w.depth--
	w.write("}")
	w.instance(binders, b.Exit)
}

func (w *walker) exprs(list []derivation.Expr) {
	for i, e := range list {
		w.comma(i)
		w.expr(e)
	}
}

func (w *walker) comma(position int) {
	if position > 0 {
		w.write(", ")
	}
}

func (w *walker) expr(expr derivation.Expr) {
	switch e := expr.(type) {
	case *derivation.Numeral:
		w.write(e.Value.Num().String())
	case *derivation.Star:
		w.write("*")
	case *derivation.Use:
		w.write(e.Name.Text)
	case *derivation.Instantiation:
		w.line.Instantiates = true
		w.write(e.Name.Text, w.genericArgs(e.Args))
	case *derivation.Arithmetic:
		w.write(w.arithmetic(e).Term(e.Term))
	case *derivation.Coercion:
		w.expr(e.Value)
		w.cite(e.Conversion)
	case *derivation.Procedure:
		w.procedure(e)
	}
}

// side writes an operand of a comparison, which an else must not swallow.
func (w *walker) side(expr derivation.Expr) {
	if e, ok := expr.(*derivation.Arithmetic); ok && (e.Term.Op() == logic.OpIf || e.Term.IsCondition()) {
		w.write("(")
		defer w.write(")")
	}
	w.expr(expr)
}

// arithmetic returns the printer for e's term, which is code: it has program names, and is whole.
func (w *walker) arithmetic(e *derivation.Arithmetic) logic.Printer {
	w.line.Computes = true
	names := make(map[*logic.Var]string, len(e.Params))
	for i, param := range e.Params {
		names[param] = e.Operands[i].Name.Text
	}
	return logic.Printer{Limit: source.MaxFileSize, Name: func(v *logic.Var) string { return names[v] }}
}

func (w *walker) procedure(e *derivation.Procedure) {
	defer w.names.Leave(w.names.Enter())
	w.reserve(e.Signature.Forall)
	results := w.names.Enter()
	w.reserve(e.Signature.Exists)
	w.names.Leave(results)
	w.write("proc", logic.Printer{}.Generics(e.Generics), "(")
	if len(e.In) > 0 {
		w.write("in ")
	}
	for i, name := range e.In {
		w.comma(i)
		w.write(name.Text)
		w.constant(name, e.Signature.In[i])
	}
	w.write("; out ")
	for i, name := range e.Out {
		w.comma(i)
		w.write(name.Text)
		w.variables(derivation.Typed{Name: name, Type: logic.Truth()})
	}
	w.write(") ")
	w.body("procedure", e.Body, e.Signature.Exists)
}
