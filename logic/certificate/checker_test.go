package certificate_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	. "github.com/loopw/loopw/logic/certificate" //nolint:revive,staticcheck // the table reads best with bare rules
	"github.com/loopw/loopw/logic/polynomial"
)

const definitions = `
fun zero(0) = 0 | zero(s(n)) = zero(n);
fun step(n + 2) = n | step(_) = 7;
lemma given: 0 < a |- a <= a * a;`

// builder writes proofs of one sequent.
type builder struct {
	*testing.T
	ring    polynomial.Ring
	vars    map[string]*logic.Var
	measure []*logic.Term
}

// poly reads "t", or "t = u" for t less u.
func (b *builder) poly(text string) polynomial.Poly {
	if !strings.Contains(text, " = ") {
		text += " = 0"
	}
	_, s := testlogic.Sequent(b, "", text)
	reader := polynomial.Reader{Ring: &b.ring, Values: map[*logic.Var]polynomial.Poly{}}
	for _, v := range s.Vars() {
		reader.Values[v] = b.ring.Var(b.vars[v.Name()])
	}
	return b.ring.Sub(reader.Term(s.Goal.Left), reader.Term(s.Goal.Right))
}

// step takes the polynomials as one text, with semicolons between them.
func (b *builder) step(rule Rule, index int, polys string, premises ...*Step) *Step {
	s := &Step{Rule: rule, Index: index, Premises: premises}
	for text := range strings.FieldsFuncSeq(polys, func(r rune) bool { return r == ';' }) {
		s.Polys = append(s.Polys, b.poly(text))
	}
	return s
}

func (b *builder) sum(factors string, premises ...*Step) *Step {
	return b.step(Combine, 0, factors, premises...)
}

// goal concludes from a step that is the goal, an equation.
func (b *builder) goal(equation *Step) *Step { return b.sum("1; 0 = 1", denial, equation) }

// bound concludes from a step that is the goal, an inequality.
func (b *builder) bound(inequality *Step) *Step { return b.sum("1; 1", denial, inequality) }

// negative expands an atom with a negative argument, which no term reads as.
func (b *builder) negative(atom polynomial.Poly, index int, value string) *Step {
	s := b.step(Expand, index, value)
	s.Polys = slices.Insert(s.Polys, 0, atom)
	return s
}

func (b *builder) assume(text string) *Step {
	return b.step(Assume, int(polynomial.NonNegative), text)
}

// induct concludes from the sequent at the values, with a measure of these variables.
func (b *builder) induct(measure string, part int, values string, premises ...*Step) *Step {
	for name := range strings.FieldsSeq(measure) {
		b.measure = append(b.measure, b.vars[name].Term())
	}
	return b.step(Induct, part, values, premises...)
}

// lemma cites a lemma whose proof is that its goal is an identity.
func (b *builder) lemma(text, values string) *Step {
	s := b.step(Cite, 0, values)
	_, sequent := testlogic.Sequent(b, "", text)
	s.Lemma = &Lemma{Sequent: sequent, Proof: &Proof{}}
	return s
}

var (
	denial = &Step{Rule: Denial}
	first  = &Step{Rule: Hypothesis}
	second = &Step{Rule: Hypothesis, Index: 1}
)

func zeroByInduction(b *builder) *Step {
	base := b.assume("0 = x")
	positive := b.step(Discharge, 0, "", base, b.goal(b.step(Unfold, 0, "zero(x)", base)))
	predecessor := b.step(Subtract, 1, "x = 1", positive)
	lower := b.induct("x", 0, "p(x)", b.sum("1; 0 = 1", b.step(Square, 0, "0"), predecessor))
	unfolded := b.step(Rewrite, 0, "p(x)", lower, predecessor)
	step := b.step(Unfold, 1, "zero(x)", positive)
	return b.goal(b.sum("1; 1", step, unfolded))
}

type example struct {
	sequent string
	refusal string // empty for a sound proof
	root    func(*builder) *Step
}

// Each rule has a sound use, then for each side condition a use that would prove
// a false sequent without it.
var examples = []example{
	{"x + y = y + x", "", func(*builder) *Step { return nil }},
	{"x + y = y + y", "no identity", func(*builder) *Step { return nil }},
	{"x < 0 |- $", "", func(*builder) *Step { return first }},
	{"x < 1 |- $", "no contradiction", func(*builder) *Step { return first }},
	{"x < 1 |- $", "no such hypothesis", func(*builder) *Step { return second }},
	{"x < 1 |- $", "no such hypothesis", func(b *builder) *Step { return b.step(Hypothesis, -1, "") }},
	{"0 <= x", "", func(*builder) *Step { return denial }},
	{"0 < x", "no contradiction", func(*builder) *Step { return denial }},
	{"$", "assumption open", func(b *builder) *Step { return b.assume("0 = 1") }},
	{"$", "no such relation", func(b *builder) *Step { return b.step(Assume, 3, "0 = 1") }},
	{"x < 1 |- $", "no assumption is contradicted", func(b *builder) *Step { return b.step(Discharge, 0, "", b.assume("0"), first) }},
	{"0 <= x |- $", "no assumption is contradicted", func(b *builder) *Step { return b.step(Discharge, 0, "", first, b.assume("0 = 1")) }},
	{"$", "assumption open", func(b *builder) *Step { return b.step(Discharge, 0, "", b.assume("0"), b.assume("0 = 1")) }},
	{"2 * x * y <= x * x + y * y", "", func(b *builder) *Step { return b.bound(b.step(Square, 0, "x = y")) }},
	{"3 * x * y <= x * x + y * y", "no contradiction", func(b *builder) *Step { return b.bound(b.step(Square, 0, "x = y")) }},
	{"x <= y |- z * x <= z * y", "", func(b *builder) *Step { return b.bound(b.sum("z", first)) }},
	{"x <= y |- y <= x", "inequality cannot be added", func(b *builder) *Step { return b.bound(b.sum("0 = 1", first)) }},
	{"x <= y |- x = y", "inequality cannot be added", func(b *builder) *Step { return b.goal(first) }},
	{"x <= y |- y = x", "disequality cannot be added", func(b *builder) *Step { return b.sum("1; 0 = 1", first, denial) }},
	{"x = y", "disequality cannot be added", func(b *builder) *Step { return b.sum("1; 0 = 1", denial, denial) }},
	{"x = y", "disequality cannot be added", func(b *builder) *Step { return b.sum("0", denial) }},
	{"z * x = z * y |- x = y", "disequality cannot be added", func(b *builder) *Step { return b.sum("z; 0 = 1", denial, first) }},
	{"0 < x, 0 < y |- x + y <= x * y + 1", "", func(b *builder) *Step { return b.bound(b.step(Multiply, 0, "", first, second)) }},
	{"0 < x |- 0 = s(y)", "no inequality", func(b *builder) *Step { return b.step(Multiply, 0, "", b.step(Square, 0, "1"), denial) }},
	{"2 * x = 2 * y + 1 |- $", "", func(b *builder) *Step { return b.step(Cut, 0, "", first) }},
	{"2 * x = 2 * y + 2 |- $", "no contradiction", func(b *builder) *Step { return b.step(Cut, 0, "", first) }},
	{"1 <= 2 * x |- 1 <= x", "", func(b *builder) *Step { return b.bound(b.step(Cut, 0, "", first)) }},
	{"2 <= 2 * x |- 2 <= x", "no contradiction", func(b *builder) *Step { return b.bound(b.step(Cut, 0, "", first)) }},
	{"y <= x, x <= y |- x = y", "", func(b *builder) *Step { return b.goal(b.step(Squeeze, 0, "x = y", first, second)) }},
	{"y <= x |- x = y", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Squeeze, 0, "x = y", first, first)) }},
	{"x <= y |- x = y", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Squeeze, 0, "x = y", first, first)) }},
	{"x = 0", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Squeeze, 0, "x")) }},
	{"x = y |- g(x) = g(y)", "", func(b *builder) *Step { return b.step(Rewrite, 0, "x", denial, first) }},
	{"y <= x |- g(x) = g(y)", "an atom and an equation", func(b *builder) *Step { return b.step(Rewrite, 0, "x", denial, first) }},
	{"2 * x = y |- g(x) = g(y)", "an atom and an equation", func(b *builder) *Step { return b.step(Rewrite, 0, "2 * x", denial, first) }},
	{"y <= x |- x - y + y = x", "", func(b *builder) *Step { return b.goal(b.step(Subtract, 1, "x = y", first)) }},
	{"x <= y |- x - y + y = x", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Subtract, 1, "x = y", first)) }},
	{"x <= y |- x - y + z = z", "", func(b *builder) *Step { return b.goal(b.step(Subtract, 0, "x = y", first)) }},
	{"y <= x |- x - y + z = z", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Subtract, 0, "x = y", first)) }},
	{"2 * y = x + 1, 2 * z = x |- $", "", func(b *builder) *Step {
		above := b.step(Cut, 0, "", b.sum("1; 1", b.step(Divide, 0, "x; 2"), first))
		below := b.step(Cut, 0, "", b.sum("1; 0 = 1", b.step(Divide, 1, "x; 2"), second))
		return b.sum("2; 2; 0 = 1; 1", above, below, first, second)
	}},
	{"x < y |- $", "premise is missing", func(b *builder) *Step { return b.sum("1; 1", first, b.step(Divide, 0, "x = y; 2")) }},
	{"0 < x", "premise is missing", func(b *builder) *Step { return b.step(Divide, 1, "x; 0") }},
	{"x = y |- g(x) = g(y)", "", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "g(x); g(y)", first)) }},
	{"x = y |- g(x) = h(y)", "functions differ", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "g(x); h(y)", first)) }},
	{"x = y", "functions differ", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "x; y")) }},
	{"y <= x |- g(x) = g(y)", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "g(x); g(y)", first)) }},
	{"x = y |- g(x, x) = g(y, z)", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "g(x, x); g(y, z)", first)) }},
	{"x < 2 |- step(x) = 7", "", func(b *builder) *Step { return b.goal(b.step(Unfold, 0, "step(x)", first)) }},
	{"x < 3 |- step(x) = 7", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Unfold, 0, "step(x)", first)) }},
	{"2 <= x |- step(x) + 2 = x", "", func(b *builder) *Step { return b.goal(b.step(Unfold, 1, "step(x)", first)) }},
	{"step(x) + 2 = x", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Unfold, 1, "step(x)")) }},
	{"step(x) = 7", "malformed", func(b *builder) *Step { return b.goal(b.step(Unfold, 2, "step(x)")) }},
	{"g(x) = 7", "no definition", func(b *builder) *Step { return b.goal(b.step(Unfold, 0, "g(x)")) }},
	{"x = 7", "no call", func(b *builder) *Step { return b.goal(b.step(Unfold, 0, "x")) }},
	{"step(5) = 3", "", func(b *builder) *Step { return b.goal(b.step(Evaluate, 0, "step(5)")) }},
	{"step(5) = 4", "no contradiction", func(b *builder) *Step { return b.goal(b.step(Evaluate, 0, "step(5)")) }},
	{"step(x + 5) = 3", "no numeral", func(b *builder) *Step { return b.goal(b.step(Evaluate, 0, "step(x + 5)")) }},
	{"0 < x |- x <= x * x", "", func(b *builder) *Step { return b.bound(b.step(Cite, 0, "x", first)) }},
	{"x <= x * x", "premise is missing", func(b *builder) *Step { return b.bound(b.step(Cite, 0, "x")) }},
	{"x + y <= x * y", "may be negative", func(b *builder) *Step { return b.bound(b.step(Cite, 0, "x = y")) }},
	{"x < x * x", "malformed", func(b *builder) *Step { return b.bound(b.step(Cite, 1, "x")) }},
	{"x * 2 = x + x", "", func(b *builder) *Step { return b.goal(b.lemma("a * 2 = a + a", "x")) }},
	{"x * 3 = x + x", "no identity", func(b *builder) *Step { return b.goal(b.lemma("a * 3 = a + a", "x")) }},
	{"x = 1", "no proof", func(b *builder) *Step {
		s := b.lemma("a = 1", "x")
		s.Lemma.Proof = nil
		return b.goal(s)
	}},
	{"$", "in its own proof", func(b *builder) *Step {
		s := b.lemma("$", "")
		s.Lemma.Proof.Root = s
		return s
	}},
	{"zero(x) = 0", "", zeroByInduction},
	{"zero(x) = 1", "no contradiction", func(b *builder) *Step { return b.induct("x", 0, "x", b.assume("0 = 1")) }},
	{"x = 1", "premise is missing", func(b *builder) *Step { return b.goal(b.induct("x", 0, "x")) }},
	{"x = 1", "no such part", func(b *builder) *Step { return b.goal(b.induct("", 0, "x")) }},
	{"x = 1", "no such part", func(b *builder) *Step { return b.goal(b.induct("x", -1, "x")) }},
	{"x + 1 = 0", "may be negative", func(b *builder) *Step { return b.induct("x", 0, "x = 1") }},
	{"0 < y |- x = y", "premise is missing", func(b *builder) *Step { return b.induct("x y", 1, "x + 1; 1", b.assume("0 = 1")) }},
	{"0 < x |- $", "premise is missing", func(b *builder) *Step { return b.induct("x", 0, "0", b.assume("0 = 1")) }},
	{"y = 0 |- x / y = 0", "", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "x / y", first)) }},
	{"y = 1 |- x / y = 0", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "x / y", first)) }},
	{"y * z <= x, x < y * z + y |- x / y = z", "", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "x / y; z", first, second)) }},
	{"y * z <= x |- x / y = z", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "x / y; z", first)) }},
	{"x < y * z + y |- x / y = z", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "x / y; z", first, first)) }},
	{"0 / 0 = 1", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "0 / 0; 1")) }},
	{"$", "premise is missing", func(b *builder) *Step { return b.negative(b.ring.Div(b.poly("0 = 1"), b.poly("1")), 1, "0 = 1") }},
	{"x % y + y * (x / y) = x", "", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "x % y")) }},
	{"x % y = x", "no contradiction", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "x % y")) }},
	{"$", "premise is missing", func(b *builder) *Step { return b.negative(b.ring.Mod(b.poly("0 = 1"), nil), 0, "") }},
	{"$", "premise is missing", func(b *builder) *Step { return b.negative(b.ring.Mod(b.poly("1"), b.poly("0 = 1")), 0, "") }},
	{"x ^ s(y) = x * x ^ y", "", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "x ^ s(y)")) }},
	{"0 ^ y = 0", "premise is missing", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "0 ^ y")) }},
	{"$", "premise is missing", func(b *builder) *Step { return b.negative(b.ring.Pow(b.poly("0 = 1"), b.poly("1")), 0, "") }},
	{"x <= y |- (if x <= y then 3 else z) = 3", "", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "(if x <= y then 3 else z)", first)) }},
	{"y < x |- (if x <= y then 3 else z) = z", "", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "(if x <= y then 3 else z)", first)) }},
	{"y <= x |- (if x <= y then 3 else z) = z", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "(if x <= y then 3 else z)", first)) }},
	{"x != y |- (if x = y then 3 else z) = 3", "not what the rule needs", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "(if x = y then 3 else z) + 0 = 0", first)) }},
	{"$", "premise is missing", func(b *builder) *Step {
		return b.negative(b.ring.If(polynomial.Constraint{}, b.poly("0 = 1"), nil), 1, "")
	}},
	{"x - y = x", "no operator", func(b *builder) *Step { return b.goal(b.step(Expand, 1, "x - y + 0")) }},
	{"2 * (x / 0) = 0", "no operator", func(b *builder) *Step { return b.goal(b.step(Expand, 0, "2 * (x / 0)")) }},
	{"x / y = x % y", "functions differ", func(b *builder) *Step { return b.goal(b.step(Congruence, 0, "x / y; x % y")) }},
	{"$", "no such rule", func(b *builder) *Step { return b.step(Expand+1, 0, "") }},
	{"$", "its own premises", func(b *builder) *Step {
		s := b.step(Cut, 0, "", nil)
		s.Premises[0] = s
		return s
	}},
	{"$", "malformed", func(b *builder) *Step { return b.step(Cut, 0, "", nil) }},
	{"$", "too deep", func(*builder) *Step {
		s := denial
		for range 300_000 {
			s = &Step{Rule: Cut, Premises: []*Step{s}}
		}
		return s
	}},
}

func (e example) check(t *testing.T) (root *Step, used []int, err error) {
	theory, lemmas := testlogic.Read(t, definitions+"lemma stated: "+e.sequent+";")
	b := &builder{T: t, ring: polynomial.Ring{Fuel: math.MaxInt}, vars: map[string]*logic.Var{}}
	for _, v := range lemmas[1].Vars() {
		b.vars[v.Name()] = v
	}
	root = e.root(b)
	used, err = NewChecker(theory).Check(lemmas[1].Sequent, lemmas[:1], &Proof{Root: root, Measure: b.measure})
	return root, used, err
}

func TestRules(t *testing.T) {
	accepted := map[Rule]bool{}
	var note func(*Step)
	note = func(s *Step) {
		accepted[s.Rule] = true
		for _, premise := range s.Premises {
			note(premise)
		}
	}
	for _, e := range examples {
		switch root, _, err := e.check(t); {
		case e.refusal == "" && err != nil:
			t.Errorf("%s: refused: %v", e.sequent, err)
		case e.refusal != "" && (err == nil || !strings.Contains(err.Error(), e.refusal)):
			t.Errorf("%s: got %v, want a refusal with %q", e.sequent, err, e.refusal)
		case err == nil && root != nil:
			note(root)
		}
	}
	for rule := range Expand + 1 {
		if !accepted[rule] {
			t.Errorf("no sound proof uses rule %d", rule)
		}
	}
}

// A found lemma that rests on the user's must say so each time that it is cited.
func TestUsedLemmasAreReported(t *testing.T) {
	theory, lemmas := testlogic.Read(t, "lemma given: $; lemma found: $;")
	found := &Lemma{Sequent: lemmas[1].Sequent, Proof: &Proof{Root: &Step{Rule: Cite}}}
	checker, proof := NewChecker(theory), &Proof{Root: &Step{Rule: Cite, Lemma: found}}
	if used, err := checker.Check(found.Sequent, lemmas[:1], proof); err != nil || !slices.Equal(used, []int{0}) {
		t.Errorf("got %v, %v", used, err)
	}
	if _, err := checker.Check(found.Sequent, nil, proof); err == nil {
		t.Error("the proof is accepted without the lemma that it rests on")
	}
}

func TestProofsWithoutSteps(t *testing.T) {
	for _, c := range []struct {
		sequent string
		given   []int
		sound   bool
	}{
		{"x < y, x != 3 |- y <= x && z = 0 || x < y && x != 3 && z = z", []int{0, 1}, true},
		{"x < y || z = 0 |- (x < y || z = 0) && true", []int{0}, true},
		{"x < y, x != 3 |- x < y && x != 3", []int{0}, false},
		{"x < y |- x < y && z = 0", []int{0}, false},
		{"x < y |- z = 0 && x < y", []int{0}, false},
		{"x < y |- y < x || false", []int{0}, false},
		{"x < y |- !(x < y)", []int{0}, false},
		{"x < y |- !(z = z)", []int{0}, false},
		{"x < y || z = 0 |- x < y", []int{0}, false},
		{"x < y |- x < y", []int{1}, false},
		{"x < y |- x < y", []int{-1}, false},
	} {
		theory, s := testlogic.Sequent(t, "", c.sequent)
		if _, err := NewChecker(theory).Check(s, nil, &Proof{Given: c.given}); (err == nil) != c.sound {
			t.Errorf("%s from %v: got %v", c.sequent, c.given, err)
		}
	}
}
