// Package kernel checks derivations. If Check accepts one and its obligations
// are true, the program is a proof of its types.
//
// It trusts nothing in a derivation and searches for nothing: rules.go and
// generics.go have one function for each rule, and context.go what the rules assume.
package kernel

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// Checked is a derivation that the kernel has accepted, reduced to what is
// left to prove. Only this package makes one that is Valid.
type Checked struct {
	theory      *logic.Theory
	obligations []logic.Sequent
	lemmas      map[int]string
}

// Valid reports whether c has passed the kernel.
func (c *Checked) Valid() bool { return c != nil && c.theory != nil }

// Theory returns the definitions under which the obligations must hold.
func (c *Checked) Theory() *logic.Theory { return c.theory }

// Len returns the number of obligations.
func (c *Checked) Len() int { return len(c.obligations) }

// Obligation returns obligation number n, from 1.
func (c *Checked) Obligation(n int) logic.Sequent { return c.obligations[n-1] }

// Lemma returns the name of obligation number n, if that is a lemma.
func (c *Checked) Lemma(n int) (name string, ok bool) {
	name, ok = c.lemmas[n]
	return name, ok
}

// Error says which rule refuses a derivation, and where.
type Error struct {
	Rule    string
	Span    logic.Span
	Message string
}

func (e *Error) Error() string { return "rule " + e.Rule + ": " + e.Message }

// maxWork bounds the parts of types that are substituted into and compared.
const maxWork = 60_000_000

type checker struct {
	context
	theory      *logic.Theory
	obligations []logic.Sequent
	cited       []bool
	lemmas      map[int]string
	lemmaNames  map[string]bool
	// The rule being checked, for the Error.
	rule string
	span logic.Span
}

// Check checks a derivation. Its error is an *Error.
func Check(p *derivation.Program) (*Checked, error) {
	return CheckParts(slices.Values([]*derivation.Program{p}))
}

// CheckParts checks a derivation while the rest of it is being made. Each part
// has the same theory, and the next steps and obligations.
func CheckParts(parts iter.Seq[*derivation.Program]) (checked *Checked, err error) {
	k := &checker{context: newContext(), lemmas: map[int]string{}, lemmaNames: map[string]bool{}, rule: "program"}
	// A refusal is a panic. So is a missing part, such as a nil term, which is no less a refusal.
	defer func() {
		if reason := recover(); reason != nil {
			checked, err = nil, &Error{k.rule, k.span, fmt.Sprint(reason)}
		}
	}()
	for part := range parts {
		k.theory = cmp.Or(k.theory, part.Theory)
		require(part.Theory == k.theory, "its parts differ in their theory")
		k.obligations = append(k.obligations, part.Obligations...)
		k.cited = append(k.cited, make([]bool, len(part.Obligations))...)
		k.sequence(part.Steps)
		k.at("program", logic.Span{})
	}
	require(k.theory != nil, "it has no theory")
	if n := slices.Index(k.cited, false); n >= 0 {
		refuse("no step cites obligation #%d", n+1)
	}
	return &Checked{k.theory, k.obligations, k.lemmas}, nil
}

// at names the rule whose side conditions follow.
func (k *checker) at(rule string, span logic.Span) { k.rule, k.span = rule, span }

func require(condition bool, otherwise string) {
	if !condition {
		panic(otherwise)
	}
}

func refuse[Detail any](format string, detail Detail) { panic(fmt.Sprintf(format, detail)) }

func (c *context) spend(work int) {
	if c.work += work; c.work > maxWork {
		refuse("instantiating and comparing types passes the limit of %d steps", maxWork)
	}
}
