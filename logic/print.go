package logic

import (
	"fmt"
	"strconv"
	"strings"
)

// Printer writes terms, claims and types as source text. The zero value uses
// the fewest parentheses and abbreviates what would not fit a message.
type Printer struct {
	// Name gives a variable's name. If nil, it is the one that the user wrote.
	Name func(*Var) string
	// Report asks for the technical report's manner: every operation is in
	// parentheses.
	Report bool
	// Limit is the length past which what is left is written "...".
	// If zero, it is 400.
	Limit int
}

const (
	defaultPrintLimit = 400
	// spelledSuccessors is how many s are spelt out; more are written as a sum.
	spelledSuccessors = 12
	// printedDepthShare keeps the opening parentheses of a deep term from filling the limit.
	printedDepthShare = 16
)

// Term returns t as text.
func (p Printer) Term(t *Term) string {
	w := p.writer()
	w.term(t, wholeLevel, w.depth)
	return w.String()
}

// Claim returns c as text, without parentheses around it.
func (p Printer) Claim(c Claim) string {
	w := p.writer()
	w.claim(c)
	return w.String()
}

// Type returns t as text.
func (p Printer) Type(t Type) string {
	w := p.writer()
	w.typ(t)
	return w.String()
}

// Sequent returns s as the statement of a lemma.
func (p Printer) Sequent(s Sequent) string {
	w := p.writer()
	w.list(s.Hypotheses.Len(), func(i int) { w.claim(s.Hypotheses.At(i)) })
	if w.Len() == 0 {
		return p.Claim(s.Goal)
	}
	return w.String() + " |- " + p.Claim(s.Goal)
}

// Generics returns the parameters in their brackets, or nothing if there are none.
func (p Printer) Generics(parameters []Generic) string {
	return p.bracketed(len(parameters), func(w *writer, i int) {
		if w.WriteString(parameters[i].Name); parameters[i].Function {
			w.WriteByte('(')
			w.list(parameters[i].Arity, func(int) { w.WriteByte('_') })
			w.WriteByte(')')
		}
	})
}

// GenericArgs returns the arguments in their brackets.
func (p Printer) GenericArgs(args []GenericArg) string {
	return p.bracketed(len(args), func(w *writer, i int) {
		if args[i].Type != nil {
			w.typ(args[i].Type)
			return
		}
		w.WriteByte('(')
		w.list(len(args[i].Holes), func(n int) { w.WriteString(w.Name(args[i].Holes[n])) })
		w.WriteString(") => ")
		w.term(args[i].Term, wholeLevel, w.depth)
	})
}

func (p Printer) bracketed(n int, item func(*writer, int)) string {
	if n == 0 {
		return ""
	}
	w := p.writer()
	w.list(n, func(i int) { item(w, i) })
	return "[" + w.String() + "]"
}

func (t *Term) String() string   { return Printer{}.Term(t) }
func (c Claim) String() string   { return Printer{}.Claim(c) }
func (s Sequent) String() string { return Printer{}.Sequent(s) }

func (r Relation) String() string { return [...]string{"=", "<=", "<", "$", "!=", ">=", ">"}[r] }

// DistinctNames returns a Printer's Name under which no two variables read
// alike: the second x that it is asked for is x#2.
func DistinctNames() func(*Var) string {
	names, uses := map[*Var]string{}, map[string]int{}
	return func(v *Var) string {
		if names[v] == "" {
			names[v] = v.name
			if uses[v.name]++; uses[v.name] > 1 {
				names[v] += "#" + strconv.Itoa(uses[v.name])
			}
		}
		return names[v]
	}
}

type writer struct {
	Printer
	strings.Builder
	depth int
}

func (p Printer) writer() *writer {
	if p.Name == nil {
		p.Name = (*Var).Name
	}
	if p.Limit == 0 {
		p.Limit = defaultPrintLimit
	}
	return &writer{Printer: p, depth: max(p.Limit/printedDepthShare, 8)}
}

func (w *writer) full() bool { return w.Len() > w.Limit }

func (w *writer) list(n int, item func(int)) {
	for i := range n {
		if i > 0 {
			w.WriteString(", ")
		}
		if w.full() {
			w.WriteString("...")
			return
		}
		item(i)
	}
}

// level is how tightly a place in a term binds.
type level int

const (
	wholeLevel level = iota // nothing follows that an else could take
	sumLevel
	productLevel
	powerLevel
	atomLevel
)

// elide writes "..." for t if there is no room for it.
func (w *writer) elide(t *Term, depth int) bool {
	elided := t.size > 1 && (w.full() || depth <= 0 && t.Size() > w.Limit/8)
	if elided {
		w.WriteString("...")
	}
	return elided
}

func (w *writer) term(t *Term, place level, depth int) {
	if w.elide(t, depth) {
		return
	}
	switch t.op {
	case OpNum:
		w.numeral(t.num)
	case OpVar:
		w.WriteString(w.Name(t.Var()))
	case OpSucc:
		if n, small := t.num.Int64(); small && n <= spelledSuccessors {
			w.WriteString(strings.Repeat("s(", int(n)))
			w.term(t.left, wholeLevel, depth-1)
			w.WriteString(strings.Repeat(")", int(n)))
		} else {
			w.operation(t.left, " + ", Num(t.num), sumLevel, place, depth)
		}
	case OpPred:
		w.WriteString("p(")
		w.term(t.left, wholeLevel, depth-1)
		w.WriteByte(')')
	case OpAdd:
		w.operation(t.left, " + ", t.right, sumLevel, place, depth)
	case OpSub:
		w.operation(t.left, " - ", t.right, sumLevel, place, depth)
	case OpMul:
		w.operation(t.left, " * ", t.right, productLevel, place, depth)
	case OpDiv:
		w.operation(t.left, " / ", t.right, productLevel, place, depth)
	case OpMod:
		w.operation(t.left, " % ", t.right, productLevel, place, depth)
	case OpPow:
		w.operation(t.left, " ^ ", t.right, powerLevel, place, depth)
	case OpCall:
		w.WriteString(t.symbol.function + "(")
		w.list(len(t.Args()), func(i int) { w.term(t.Args()[i], wholeLevel, depth-1) })
		w.WriteByte(')')
	case OpIf:
		condition, then, otherwise := t.Branches()
		w.conditional(condition, then, otherwise, place, depth)
	default:
		w.conditional(t, one, zero, place, depth)
	}
}

func (w *writer) conditional(condition, then, otherwise *Term, place level, depth int) {
	if w.Report || place > wholeLevel {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	w.WriteString("if ")
	w.condition(condition, implicationLevel, depth-1)
	w.WriteString(" then ")
	w.term(then, wholeLevel, depth-1)
	w.WriteString(" else ")
	w.term(otherwise, wholeLevel, depth-1)
}

func (w *writer) numeral(n Int) {
	digits := n.BitLen()*30103/100_000 + 1 // log 2
	if digits <= max(w.Limit/2, 80) {
		w.WriteString(n.String())
		return
	}
	// Unlike the first digits, the last take linear time to find.
	_, last := n.DivMod(NewInt(1e18))
	fmt.Fprintf(w, "(about %d digits)...%018d", digits, last.small)
}

func (w *writer) operation(left *Term, operator string, right *Term, own, place level, depth int) {
	if w.Report || own < place {
		w.WriteByte('(')
		defer w.WriteByte(')')
	}
	leftPlace, rightPlace := own, own+1
	if own == powerLevel { // it groups to the right
		leftPlace, rightPlace = rightPlace, leftPlace
	}
	w.term(left, leftPlace, depth-1)
	w.WriteString(operator)
	w.term(right, rightPlace, depth-1)
}

func (w *writer) typ(t Type) {
	switch t := t.(type) {
	case Absurd:
		w.WriteByte('$')
	case TypeVar:
		w.WriteString(t.Name)
	case Claim:
		w.WriteByte('(')
		w.claim(t)
		w.WriteByte(')')
	case Nat:
		w.WriteString("nat(")
		w.term(t.Term, wholeLevel, w.depth)
		w.WriteByte(')')
	case *Proc:
		w.proc(t)
	}
}

func (w *writer) proc(p *Proc) {
	if p.NeverReturns() && len(p.Forall) == 0 && len(p.In) == 1 {
		w.WriteByte('~')
		w.list(1, func(int) { w.typ(p.In[0]) })
		return
	}
	w.WriteString("proc(")
	w.side(p.Forall, "in ", p.In)
	w.WriteString("; ")
	w.side(p.Exists, "out ", p.Out)
	w.WriteByte(')')
}

func (w *writer) side(binders []*Var, keyword string, types []Type) {
	if len(binders) > 0 {
		w.WriteByte('{')
		w.list(len(binders), func(i int) { w.WriteString(w.Name(binders[i])) })
		w.WriteByte('}')
		keyword = " " + keyword
	}
	if len(types) > 0 {
		w.WriteString(keyword)
		w.list(len(types), func(i int) { w.typ(types[i]) })
	}
}
