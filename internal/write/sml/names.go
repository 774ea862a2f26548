package sml

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

// reserved are the words that val cannot bind, or that a program needs as they are.
const reserved = `
	abstraction abstype and andalso as case datatype do else end eqtype exception fn fun functor funsig handle if in
	include infix infixr lazy let local nonfix of op open orelse overload raise rec sharing sig signature struct
	structure then type val where while with withtype

	before div mod o

	true false nil ref NONE SOME LESS EQUAL GREATER QUOTE ANTIQUOTE
	Bind Chr Div Domain Empty Fail Match Option Overflow Size Span Subscript

	Succ Pred Equal AtMost Below Rec callcc throw ShowNat Report`

// names gives each variable an SML identifier: the user's own wherever SML allows
// it and no later variable of that name would capture a use.
type names struct {
	reserved map[string]bool
	// visible holds for each name the variables in scope, innermost last. It has a
	// key for every name in the program.
	visible map[string][]*functional.Variable
	bound   []*functional.Variable
	hidden  map[*functional.Variable]bool

	byName     map[string]string
	byVariable map[*functional.Variable]string
	invented   map[string]bool
	tried      map[string]int

	computed []*logic.Term // the terms of the program's arithmetic
}

func newNames() *names {
	n := &names{
		reserved:   map[string]bool{},
		visible:    map[string][]*functional.Variable{},
		hidden:     map[*functional.Variable]bool{},
		byName:     map[string]string{},
		byVariable: map[*functional.Variable]string{},
		invented:   map[string]bool{},
		tried:      map[string]int{},
	}
	for word := range strings.FieldsSeq(reserved) {
		n.reserved[word] = true
	}
	return n
}

func nameVariables(p *functional.Program) *names {
	n := newNames()
	n.bindings(p.Bindings)
	for _, result := range p.Results {
		n.value(result)
	}
	return n
}

func (n *names) of(v *functional.Variable) string {
	if n.hidden[v] {
		if n.byVariable[v] == "" {
			n.byVariable[v] = n.invent(spell(v.Name))
		}
		return n.byVariable[v]
	}
	if n.byName[v.Name] == "" {
		identifier := spell(v.Name)
		if identifier != v.Name || n.reserved[identifier] {
			identifier = n.invent(identifier)
		}
		n.byName[v.Name] = identifier
	}
	return n.byName[v.Name]
}

// invent returns an identifier like base that stands for nothing else.
func (n *names) invent(base string) string {
	for candidate := base; ; candidate = base + "'" + strconv.Itoa(n.tried[base]) {
		if _, users := n.visible[candidate]; !users && !n.reserved[candidate] && !n.invented[candidate] {
			n.invented[candidate] = true
			return candidate
		}
		n.tried[base]++
	}
}

// spell returns name in SML's alphabet, which is ASCII and starts with a letter.
func spell(name string) string {
	var b strings.Builder
	for i, r := range name {
		switch {
		case 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z':
			b.WriteRune(r)
		case '0' <= r && r <= '9' || r == '_' || r == '\'':
			if i == 0 {
				b.WriteByte('v')
			}
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, "u%04X", r)
		}
	}
	return b.String()
}

func (n *names) bind(variables []*functional.Variable) {
	for _, v := range variables {
		n.visible[v.Name] = append(n.visible[v.Name], v)
	}
	n.bound = append(n.bound, variables...)
}

// bindTogether is bind for one pattern, in which SML allows no name twice.
func (n *names) bindTogether(variables []*functional.Variable) {
	n.bind(variables)
	for _, v := range variables {
		n.value(v)
	}
}

func (n *names) bindings(bindings []functional.Binding) {
	for _, b := range bindings {
		n.term(b.Term)
		n.bindTogether(b.Variables)
	}
}

func (n *names) let(body *functional.Let, patterns ...[]*functional.Variable) {
	outer := len(n.bound)
	for _, pattern := range patterns {
		n.bindTogether(pattern)
	}
	n.bindings(body.Bindings)
	n.values(body.Result.Values...)
	for _, v := range n.bound[outer:] {
		n.visible[v.Name] = n.visible[v.Name][:len(n.visible[v.Name])-1]
	}
	n.bound = n.bound[:outer]
}

func (n *names) term(term functional.Term) {
	switch t := term.(type) {
	case *functional.Tuple:
		n.values(t.Values...)
	case *functional.Let:
		n.let(t)
	case *functional.Apply:
		n.value(t.Function)
		n.values(t.Arguments.Values...)
	case *functional.Throw:
		n.value(t.Target)
		n.values(t.Arguments.Values...)
	case *functional.Rec:
		n.value(t.Bound)
		n.values(t.Base.Values...)
		n.let(t.Step, []*functional.Variable{t.Index}, t.State)
	case *functional.If:
		n.values(t.Left, t.Right)
		n.let(t.Then)
		n.let(t.Else)
	case *functional.Callcc:
		n.let(t.Body, []*functional.Variable{t.Continuation})
	}
}

func (n *names) values(values ...functional.Value) {
	for _, value := range values {
		n.value(value)
	}
}

func (n *names) value(value functional.Value) {
	switch v := value.(type) {
	case *functional.Variable:
		if visible := n.visible[v.Name]; len(visible) > 0 && visible[len(visible)-1] != v {
			n.hidden[v] = true
		}
	case *functional.Instance:
		n.value(v.Of)
	case functional.Successor:
		n.value(v.Of)
	case functional.Predecessor:
		n.value(v.Of)
	case *functional.Arithmetic:
		n.values(v.Operands...)
		n.computed = append(n.computed, v.Term)
	case *functional.Coercion:
		n.value(v.Value)
	case *functional.Function:
		n.let(v.Body, v.Parameters)
	}
}
