package proof

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/input/source"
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

// refusal is the panic that ends reading.
type refusal []source.Diagnostic

// Read returns the derivation in file, which the kernel has yet to check.
func Read(file *source.File) (result Result) {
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
	for r.at("term") || r.at("type") || r.at("facts") {
		r.sharedPart()
	}
	p := &derivation.Program{Theory: r.theory(), Steps: r.sequence()}
	result = Result{Derivation: p}
	for r.rule = "program"; !r.at("end"); r.rule = "program" {
		o := r.obligation(len(p.Obligations) + 1)
		p.Obligations, result.Obligations = append(p.Obligations, o.Sequent), append(result.Obligations, o)
	}
	r.ending(result)
	return result
}

// loopw proof version 1
func (r *reader) heading() {
	for word := range strings.FieldsSeq(heading) {
		if !r.take(word) {
			r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule version: a proof starts with %q", heading+" "+version),
				"'loopw infer -pprint FILE.loop' writes FILE.proof")
		}
	}
	if r.rule = "version"; r.token.IsNumeral() && !r.at(version) {
		r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule version: this proof is in version %s of the format, and this loopw reads version %s",
			source.Shorten(r.token.Text), version), "use a later loopw, or write the proof again with 'loopw infer -pprint'")
	}
	r.expect(version)
}

// (fun clause | ... ;)*
func (r *reader) theory() *logic.Theory {
	var definitions []logic.Definition
	for r.rule = "fun"; r.take("fun"); r.expect(";") {
		d := logic.Definition{Name: r.token.Text, Span: r.token.Span}
		for more := true; more; more = r.take("|") {
			d.Clauses = append(d.Clauses, r.clause(d.Name))
		}
		definitions = append(definitions, d)
	}
	theory, faults := logic.NewTheory(definitions)
	if faults == nil {
		return theory
	}
	var all refusal
	for _, fault := range faults[:min(len(faults), source.MaxErrors)] {
		all = append(all, source.Diagnostic{Code: source.BadProof, Span: fault.Span, Message: "rule fun: " + fault.Message})
	}
	panic(all)
}

// f(pattern, ...) = term
func (r *reader) clause(function string) (c logic.Clause) {
	name := r.name()
	if name.Text != function {
		r.fail(name.Span, "a clause of %s stands in the definition of %s", name.Text, function)
	}
	c.Patterns = between(r, "(", r.pattern, ")")
	r.applied(name, len(c.Patterns))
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
	return c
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

// generalised returns a lemma's statement in variables of its own.
func (r *reader) generalised(s logic.Sequent) (general logic.Sequent) {
	var own logic.Substitution
	rename := func(c logic.Claim) logic.Claim {
		r.unfold(c.Key(), func(v *logic.Var) { renamed(&own, v) })
		return own.Claim(c)
	}
	for _, hypothesis := range s.Hypotheses.List() {
		general.Hypotheses = general.Hypotheses.With(rename(hypothesis))
	}
	general.Goal = rename(s.Goal)
	return general
}

// obligation #n: [facts] |- claim;
func (r *reader) obligation(number int) obligations.Obligation {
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
	o.Span, o.Origin = r.citations[number].span, r.citations[number].origin
	if o.Origin.Focus = r.since(start); o.Origin.Cause == obligations.Lemma {
		o.Sequent = r.generalised(o.Sequent)
	}
	r.expect(";")
	return o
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

// Tokens.

func (r *reader) next() { r.end, r.token = r.token.Span.End, r.lexer.Next() }

func (r *reader) at(text string) bool { return r.token.Text == text }

func (r *reader) take(text string) bool {
	found := r.at(text)
	if found {
		r.next()
	}
	return found
}

func (r *reader) expect(text string) {
	if !r.take(text) {
		r.unexpected(strconv.Quote(text))
	}
}

// since returns the text from start to the end of the previous token.
func (r *reader) since(start logic.Pos) logic.Span { return logic.Span{Start: start, End: r.end} }

func (r *reader) name() syntax.Lexeme {
	name := r.token
	if !name.IsName() {
		r.unexpected("a name")
	}
	r.next()
	return name
}

func (r *reader) digits() string {
	digits := r.token.Text
	if !r.token.IsNumeral() {
		r.unexpected("a numeral")
	}
	if len(digits) > maxDigits {
		r.exceed("this numeral passes the length limit of %d digits", maxDigits)
	}
	r.next()
	return digits
}

// smallNumber reads a count, or the number of something in the file.
func (r *reader) smallNumber() int {
	span := r.token.Span
	n, err := strconv.Atoi(r.digits())
	if err != nil {
		r.fail(span, "this number is too large")
	}
	return n
}

// item, ...
func list[Item any](r *reader, item func() Item) []Item {
	items := []Item{item()}
	for r.take(",") {
		items = append(items, item())
	}
	return items
}

// open [item, ...] end
func between[Item any](r *reader, open string, item func() Item, end string) (items []Item) {
	if r.expect(open); !r.at(end) {
		items = list(r, item)
	}
	r.expect(end)
	return items
}

// [{item, ...}]
func braced[Item any](r *reader, item func() Item) []Item {
	if !r.at("{") {
		return nil
	}
	return between(r, "{", item, "}")
}

// Refusals.

func (r *reader) abandon(code source.Code, span logic.Span, message, hint string) {
	panic(refusal{{Code: code, Span: span, Message: message, Hint: hint}})
}

func (r *reader) fail(span logic.Span, format string, details ...any) {
	r.abandon(source.BadProof, span, "rule "+r.rule+": "+fmt.Sprintf(format, details...), "")
}

func (r *reader) unexpected(wanted string) {
	if r.at("") {
		r.fail(logic.Span{Start: r.end, End: r.end}, "the file is cut short: expected %s", wanted)
	}
	r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule %s: expected %s, found %q", r.rule, wanted, source.Shorten(r.token.Text)), r.token.Hint())
}

func (r *reader) exceed(format string, limit int) {
	r.abandon(source.Limit, r.token.Span, fmt.Sprintf(format, limit), "")
}

// nest is called on the way into anything that can hold its own kind.
func (r *reader) nest(levels int) {
	r.nesting += levels
	if r.deepest = max(r.deepest, r.nesting); r.nesting > maxNesting {
		r.exceed("nesting passes the depth limit of %d", maxNesting)
	}
}

func (r *reader) spend(work int) {
	if r.work += work; r.work > maxWork {
		r.exceed("written out in full, the types, clauses and lemmas of this proof pass the limit of %d parts", maxWork)
	}
}
