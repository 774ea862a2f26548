package proof

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations"
)

// Limits past which a file is refused. The first three leave room for what a
// derivation adds to a program that is at its own limits.
const (
	maxNesting = 2*syntax.MaxNesting + 1000
	maxDigits  = syntax.MaxNumeralDigits + 100
	maxDepth   = logic.MaxDepth + 10
	// maxWork bounds the size of all types and sums of numerals with their sharing
	// undone, which is what the checkers may have to walk.
	maxWork = 30_000_000
)

// Result is what a file holds. If there are errors, there is nothing else.
type Result struct {
	Derivation  *derivation.Program
	Obligations []obligations.Obligation
	Errors      []source.Diagnostic
}

type reader struct {
	lexer *syntax.Lexemes
	token syntax.Lexeme
	end   logic.Pos // of the previous token
	rule  string    // the one being read, for messages
	// extended is true in a file of version 2.
	extended bool

	shared    []shared
	variables map[string]*logic.Var
	arities   map[string]int
	names     map[string]*derivation.Name
	hidden    []hiding
	citations map[int]citation

	steps, work      int
	nesting, deepest int
	procs            int // the procedure types that are open
}

// citation is where an obligation is cited, and what for.
type citation struct {
	span   logic.Span
	origin obligations.Origin
}

// theoryMaker checks definitions, as logic.NewTheory does.
type theoryMaker = func([]logic.Definition) (*logic.Theory, []*logic.DefinitionError)

// refusal is the panic that ends reading.
type refusal []source.Diagnostic

// Read returns the derivation in file, which the kernel has yet to check.
func Read(file *source.File, newTheory theoryMaker) (result Result) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case refusal:
			result = Result{Errors: reason}
		default:
			panic(reason)
		}
	}()
	r := &reader{lexer: syntax.NewLexemes(file), variables: map[string]*logic.Var{}, arities: map[string]int{},
		names: map[string]*derivation.Name{}, citations: map[int]citation{}}
	r.next()
	r.heading()
	for r.at("term") || r.at("type") || r.at("facts") || r.extended && r.at("claim") {
		r.sharedPart()
	}
	p := &derivation.Program{Theory: r.theory(newTheory), Steps: r.sequence(), Advice: map[int]logic.Advice{}}
	result = Result{Derivation: p}
	for r.rule = "file"; r.takeExtended("file"); r.expect(";") {
		p.Files = append(p.Files, r.file())
	}
	for r.rule = "program"; !r.at("end"); r.rule = "program" {
		o, advice := r.obligation(len(p.Obligations) + 1)
		if advice.Measure != nil || advice.Hints != nil {
			p.Advice[o.Number] = advice
		}
		p.Obligations, result.Obligations = append(p.Obligations, o.Sequent), append(result.Obligations, o)
	}
	r.ending(result)
	return result
}

// loopw proof version N
func (r *reader) heading() {
	for word := range strings.FieldsSeq(heading) {
		if !r.take(word) {
			r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule version: a proof starts with %q", heading+" "+coreVersion),
				"'loopw infer -pprint FILE.loop' writes FILE.proof")
		}
	}
	if r.rule = "version"; r.token.IsNumeral() && !r.at(coreVersion) && !r.at(extendedVersion) {
		r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule version: this proof is in version %s of the format, and this loopw reads up to version %s",
			source.Shorten(r.token.Text), extendedVersion), "use a later loopw, or write the proof again with 'loopw infer -pprint'")
	}
	if r.extended = r.take(extendedVersion); !r.extended {
		r.expect(coreVersion)
	}
}

// (fun clause | ... ;)*
func (r *reader) theory(newTheory theoryMaker) *logic.Theory {
	var definitions []logic.Definition
	for r.rule = "fun"; r.take("fun"); r.expect(";") {
		var d logic.Definition
		for more := true; more; more = r.take("|") {
			r.clause(&d)
		}
		definitions = append(definitions, d)
	}
	theory, faults := newTheory(definitions)
	if faults == nil {
		return theory
	}
	var all refusal
	for _, fault := range faults[:min(len(faults), source.MaxErrors)] {
		all = append(all, source.Diagnostic{Code: source.BadProof, Span: fault.Span, Message: "rule fun: " + fault.Message})
	}
	panic(all)
}

// f(pattern, ...) [decreases term, ...] = term
func (r *reader) clause(d *logic.Definition) {
	name := r.symbol()
	if d.Clauses == nil {
		d.Name, d.Span = name.Text, name.Span
	} else if name.Text != d.Name {
		r.fail(name.Span, "a clause of %s stands in the definition of %s", name.Text, d.Name)
	}
	c := logic.Clause{Patterns: between(r, "(", r.pattern, ")")}
	r.applied(name, len(c.Patterns))
	measure := r.measure()
	r.expect("=")
	c.Body = r.term()
	c.Span = r.since(name.Span.Start)
	var own logic.Substitution
	r.unfold(c.Body, func(*logic.Var) {})
	for i, pattern := range c.Patterns {
		if pattern.Var != nil {
			c.Patterns[i].Var = renamed(&own, pattern.Var)
		}
	}
	c.Body = own.Term(c.Body)
	r.rename(&own, measure)
	d.Clauses, d.Decreases = append(d.Clauses, c), append(d.Decreases, measure...)
}

// unfold visits the variables of a clause or a lemma, and weighs it with its sharing
// undone. Programs spell these out, so solvers take them to be no larger than a file.
func (r *reader) unfold(t *logic.Term, visit func(*logic.Var)) {
	if r.spend(copyWork); t.Var() != nil {
		visit(t.Var())
	}
	for part := range t.Parts {
		r.unfold(part, visit)
	}
}

// renamed returns the new variable that s puts for v.
//
// A clause and a lemma hold for all values of their variables. Solvers instantiate
// those, and rely on their being no variables of the goal, however they are spelt.
func renamed(s *logic.Substitution, v *logic.Var) *logic.Var {
	if s.Lookup(v) == nil {
		s.Bind(v, v.Fresh().Term())
	}
	return s.Lookup(v).Var()
}

// generalised returns a lemma's statement in variables of its own, and puts them in its advice.
func (r *reader) generalised(s logic.Sequent, advice logic.Advice) (general logic.Sequent) {
	var own logic.Substitution
	rename := func(c logic.Claim) logic.Claim {
		r.unfold(c.Key(), func(v *logic.Var) { renamed(&own, v) })
		return own.Claim(c)
	}
	for _, hypothesis := range s.Hypotheses.List() {
		general.Hypotheses = general.Hypotheses.With(rename(hypothesis))
	}
	general.Goal = rename(s.Goal)
	r.rename(&own, advice.Measure)
	for _, hint := range advice.Hints {
		r.rename(&own, hint.Terms)
	}
	return general
}

func (r *reader) rename(own *logic.Substitution, terms []*logic.Term) {
	for i, t := range terms {
		r.unfold(t, func(v *logic.Var) { renamed(own, v) })
		terms[i] = own.Term(t)
	}
}

// file until #n [imports n, ...]
func (r *reader) file() (f derivation.File) {
	r.expect("until")
	r.expect("#")
	if f.End = r.smallNumber(); r.take("imports") {
		f.Imports = list(r, func() int { return r.smallNumber() - 1 })
	}
	return f
}

// [decreases term, ...]
func (r *reader) measure() []*logic.Term {
	if !r.takeExtended("decreases") {
		return nil
	}
	return list(r, r.term)
}

// hint ::= name [(x := term, ...)]
func (r *reader) hint() logic.Hint {
	h := logic.Hint{Lemma: r.name().Text}
	if r.at("(") {
		h.Terms = between(r, "(", func() *logic.Term {
			h.Names = append(h.Names, r.name().Text)
			r.expect(":=")
			return r.term()
		}, ")")
	}
	return h
}

// obligation #n: [facts] |- claim [decreases term, ...] [by hint, ...];
func (r *reader) obligation(number int) (obligations.Obligation, logic.Advice) {
	start := r.token.Span.Start
	if !r.take("obligation") {
		r.unexpected(`a step, "obligation" or "end"`)
	}
	r.rule = "obligation"
	r.expect("#")
	r.expect(strconv.Itoa(number))
	r.expect(":")
	o := obligations.Obligation{Number: number}
	if !r.at("|-") {
		o.Hypotheses = r.facts()
	}
	r.expect("|-")
	o.Goal = r.claim()
	advice := logic.Advice{Measure: r.measure()}
	if r.takeExtended("by") {
		advice.Hints = list(r, r.hint)
	}
	o.Span, o.Origin = r.citations[number].span, r.citations[number].origin
	if o.Origin.Focus = r.since(start); o.Origin.Cause == obligations.Lemma {
		o.Sequent = r.generalised(o.Sequent, advice)
	}
	r.expect(";")
	return o, advice
}

// end definitions n, steps n, obligations n;
func (r *reader) ending(read Result) {
	start := r.token.Span.Start
	r.rule = "end"
	count := func(before, noun string) int {
		r.expect(before)
		r.expect(noun)
		return r.smallNumber()
	}
	stated := contents{count("end", "definitions"), count(",", "steps"), count(",", "obligations")}
	r.expect(";")
	if !r.at("") {
		r.unexpected("the end of the file")
	}
	found := contents{len(read.Derivation.Theory.Functions()), r.steps, len(read.Obligations)}
	uncited := slices.IndexFunc(read.Obligations, func(o obligations.Obligation) bool { return o.Span == logic.Span{} })
	if found == stated && uncited < 0 {
		return
	}
	// A step that lacks what was lost is a better place to show than the end.
	_, err := kernel.Check(read.Derivation)
	if broken, ok := errors.AsType[*kernel.Error](err); ok && broken.Span.Start != 0 {
		r.abandon(source.BadProof, broken.Span, broken.Error(), "")
	}
	if uncited >= 0 {
		r.rule = "obligation"
		r.fail(read.Obligations[uncited].Origin.Focus, "no step cites obligation #%d", uncited+1)
	}
	r.fail(r.since(start), "the file holds %s", found)
}
