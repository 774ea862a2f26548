package proof_test

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

func TestVersion2OpensForEver(t *testing.T) {
	report := check(t, extendedFixture(t))
	if report.Verdict != loopw.Certified {
		t.Fatalf("%s: %v", report.Verdict, report.Diagnostics)
	}
	p := report.Proof()
	results, err := interpret.Run(t.Context(), p, 0)
	if got := running.Lines(results); err != nil || got != "true = 3\nX = 2\n" {
		t.Errorf("it runs to\n%s%v", got, err)
	}
	if advice := p.Advice[2]; advice.Measure[0].Var() != p.Obligations[1].Vars()[0] {
		t.Errorf("the advice %v is not about the variables of its lemma", advice)
	}
	again := roundTrip(t, p)
	for _, kept := range []string{"decreases n - i = if", "decreases n by square, again(n := n - 1);", "%given:(d > 0)", "for %round'1:nat(round)", "] exhausted;", "if (1 < X <= 5 || !(true) where"} {
		if !strings.Contains(again, kept) {
			t.Errorf("%q is lost:\n%s", kept, again)
		}
	}
}

func TestVersion1HasNothingOfVersion2(t *testing.T) {
	for _, goal := range []string{"x / 2 = x", "x % 2 = x", "x ^ 2 = x", "x != 1", "x > 1", "0 < x < 2", "x = 0 || x = 1", "true", "x = x by l", "(if x = 0 then 2 else 3) = 2"} {
		text := strings.Replace(framed("lemma l by #1;\nobligation #1: |- GOAL;\n"), "GOAL", goal, 1)
		if p, _ := accepted(text); p != nil {
			t.Errorf("version 1 takes %s", goal)
		}
		if p, refusal := accepted(strings.Replace(text, "version 1", "version 2", 1)); p == nil {
			t.Error(refusal)
		} else if again := write(t, p); !strings.HasPrefix(again, "loopw proof version 2\n") {
			t.Errorf("it is written as\n%s", again)
		}
	}
	if text := roundTrip(t, testprogram.Derive(t, "fun if(true) = true; lemma l: if(false) = false;")); !strings.HasPrefix(text, firstLine) || strings.Contains(text, `\`) {
		t.Errorf("a program of the core is written as\n%s", text)
	}
}

// surface has a name of its own for each that elaboration is tempted to use.
const surface = `fun steps(i, n) decreases n - i = if i < n then s(steps(i + 2, n)) else 0;
	cst f = proc(in round:nat, true:nat; out bound:nat) requires round != 0 ensures bound >= 0 {
		bound := (if round > true then 1 else 0) + steps(0, round);
		while 0 < bound && !(bound = true) decreases bound { bound := bound / 2; if bound = round { return; }; };
		for i := 2 until round { bound := bound + i ^ 2; };
	};
	f(3, 1; var R);`

func TestTheSurfaceReadsBack(t *testing.T) {
	t.Parallel()
	if report := check(t, roundTrip(t, testprogram.Derive(t, surface))); report.Verdict != loopw.Certified {
		t.Errorf("%s: %v", report.Verdict, report.Diagnostics)
	}
	paths, _ := filepath.Glob(testenv.Shared(t, "surface", "contracts") + "/[cor]*/*.loop")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		roundTrip(t, testprogram.Derive(t, string(text)))
	}
}

// claims makes random claims in every notation, with names that are words of the format.
type claims struct {
	*rand.Rand
	leaves []*logic.Term
}

func (c *claims) term(depth int) *logic.Term {
	if depth <= 0 {
		return c.leaves[c.IntN(len(c.leaves))]
	}
	part := func() *logic.Term { return c.term(depth - 1 - c.IntN(2)) }
	switch choice := c.IntN(11); choice {
	case 6:
		return logic.SuccN(part(), logic.NewInt(c.Int64N(6)))
	case 7:
		return logic.Call("if", part())
	case 8:
		return logic.If(c.condition(depth-1), part(), part())
	case 9:
		return c.condition(depth - 1)
	case 10:
		shared := part()
		return logic.Add(shared, shared)
	default:
		return [...]func(t, u *logic.Term) *logic.Term{logic.Add, logic.Sub, logic.Mul, logic.Div, logic.Mod, logic.Pow}[choice](part(), part())
	}
}

func (c *claims) condition(depth int) *logic.Term {
	part := func() *logic.Term { return c.condition(depth - 1) }
	switch choice := c.IntN(9); {
	case depth <= 0 || choice > 5:
		return logic.Compare(c.term(depth), logic.Relation(c.IntN(7)), c.term(depth))
	case choice == 3:
		return logic.Not(part())
	case choice == 4:
		return logic.Boolean(c.IntN(2) == 0)
	case choice == 5:
		middle := c.term(depth)
		return logic.Chain(logic.Compare(c.term(depth), logic.RelAbove, middle), logic.Compare(middle, logic.RelAtLeast, c.term(depth)))
	default:
		return [...]func(c, d *logic.Term) *logic.Term{logic.And, logic.Or, logic.Implies}[choice](part(), part())
	}
}

func TestClaimsReadBackAsTheyAre(t *testing.T) {
	c := claims{Rand: rand.New(rand.NewPCG(1, 1)), leaves: []*logic.Term{logic.Zero(), logic.Succ(logic.Zero())}}
	for _, name := range []string{"s", "if", "true", "then", "by"} {
		c.leaves = append(c.leaves, logic.NewVar(name, logic.Span{}).Term())
	}
	for i := range 2000 {
		goal := logic.Holds(c.condition(i % 5))
		if i%7 == 0 { // as substitution leaves x = 1, which logic.Relate would not
			goal = logic.Claim{Left: c.condition(i % 5), Right: c.leaves[1]}
		}
		stated := logic.Sequent{Hypotheses: logic.FactsOf(goal), Goal: goal}
		text := write(t, &derivation.Program{Theory: &logic.Theory{}, Steps: []derivation.Step{&derivation.Lemma{Name: "l", By: 1}}, Obligations: []logic.Sequent{stated}})
		p, refusal := accepted(text)
		if p == nil {
			t.Fatalf("%s\n%s", refusal, text)
		}
		var original logic.Substitution
		for n, v := range p.Obligations[0].Vars() {
			original.Bind(v, stated.Vars()[n].Term())
		}
		whole := logic.Printer{Limit: 1 << 20}
		if read := original.Claim(p.Obligations[0].Goal); !read.Equal(goal) || whole.Claim(read) != whole.Claim(goal) {
			t.Fatalf("%s reads back as %s:\n%s", whole.Claim(goal), whole.Claim(read), text)
		}
	}
}

func TestGenericsReadBack(t *testing.T) {
	t.Parallel()
	if report := check(t, roundTrip(t, testprogram.Derive(t, generics(t)))); report.Verdict != loopw.Certified {
		t.Errorf("%s: %v", report.Verdict, report.Diagnostics)
	}
}

func generics(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile(testenv.Repository(t, "testdata", "surface", "generics", "certified", "every_form.loop"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
