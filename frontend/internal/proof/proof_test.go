package proof_test

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/internal/write/outline"
	"github.com/loopw/loopw/internal/write/sml"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
)

func write(t testing.TB, p *derivation.Program) string {
	t.Helper()
	text, err := frontend.WriteProof(p)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// accepted returns the derivation in text, or nil and why the reader or the kernel refuses it.
func accepted(text string) (*derivation.Program, string) {
	unit := reading.Full.ReadProof(source.Input{Path: "test.proof", Data: []byte(text)})
	if unit.Errors != nil {
		return nil, unit.Sources.Render(unit.Errors[0], false)
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		return nil, err.Error()
	}
	return unit.Derivation, ""
}

// statements spells the obligations with their variables numbered in order, so that
// two variables that were made one show, and mere spelling does not.
func statements(p *derivation.Program) string {
	var b strings.Builder
	for _, s := range p.Obligations[:min(len(p.Obligations), 200)] {
		names := map[*logic.Var]string{}
		b.WriteString(logic.Printer{Name: func(v *logic.Var) string {
			if names[v] == "" {
				names[v] = strings.Repeat("v", len(names)+1)
			}
			return names[v]
		}}.Sequent(s) + "\n")
	}
	return b.String()
}

// roundTrip holds that p's proof reads back as the same program with the same obligations,
// which both checkers accept.
func roundTrip(t *testing.T, p *derivation.Program) string {
	t.Helper()
	text := write(t, p)
	again, refusal := accepted(text)
	if again == nil {
		t.Fatalf("%s\n%.5000s", refusal, text)
	}
	testprogram.Translate(t, again)
	if string(outline.Erased(again)) != string(outline.Erased(p)) || statements(again) != statements(p) {
		t.Fatalf("the proof reads back as another:\n%.5000s", text)
	}
	return text
}

func suite(t testing.TB) (programs []string) {
	paths, _ := filepath.Glob(testenv.Repository(t, "testdata", "suite", "[cor]*", "*.loop"))
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		programs = append(programs, string(text))
	}
	if len(programs) == 0 {
		t.Fatal("the suite is missing")
	}
	return programs
}

// namesakes has binders that share their names, inside types and out, and names that are words of the format.
const namesakes = `fun end(by, _, _) = by;
	cst f = proc({x} in with:nat(x), G:proc({x} in nat(x); {x} out nat(x), ~proc({x} in nat(x); out fresh)); {x} out gives:nat(x)) {
		var exit := *;
		G(with; gives, exit);
		cst as = G :> proc({y} in nat(y + 0); {x} out nat(x), ~proc({y} in nat(y + x * 0); out fresh));
		for x := 0 until gives { cst set = G; { }{x}gives:nat(x); }{y}gives:nat(y);
		var lemma := with;
	};
	lemma obligation: end(x, x, y) = x;`

func TestProofsReadBack(t *testing.T) {
	t.Parallel()
	programs := append(suite(t), "", namesakes)
	for seed := range uint64(100) {
		programs = append(programs, programgen.Program(seed))
		if mutant := programgen.Mutant(programs[seed%40], seed); reading.Full.Infer(source.Input{Data: []byte(mutant)}).Errors == nil {
			programs = append(programs, mutant)
		}
	}
	for _, program := range programs {
		roundTrip(t, testprogram.Derive(t, program))
	}
}

func TestLargeProofsAreLinear(t *testing.T) {
	t.Parallel()
	for _, shape := range testprogram.Shapes() {
		n := min(shape.Size, 2000)
		if text := roundTrip(t, testprogram.Derive(t, shape.Text(n))); len(text) > 1000*n {
			t.Errorf("%s: the proof has %d bytes at size %d", shape.Name, len(text), n)
		}
	}
}

func TestProofThatCouldNotBeReadIsNotWritten(t *testing.T) {
	t.Parallel()
	name := strings.Repeat("n", 100_000)
	p := testprogram.Derive(t, "var X := 0; {}{"+name+"}X:nat("+name+");"+strings.Repeat("inc(X);", 400))
	if _, err := frontend.WriteProof(p); err == nil || !strings.Contains(err.Error(), "32 MiB") {
		t.Error(err)
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	t.Parallel()
	for _, text := range []string{fixture(t), extendedFixture(t)} {
		for end := range len(strings.TrimSpace(text)) {
			if p, refusal := accepted(text[:end]); p != nil || !strings.Contains(refusal, "error: rule ") {
				t.Fatalf("cut to %d bytes: %s", end, refusal)
			}
		}
	}
}

func TestEveryLostOrDoubledLineIsRefused(t *testing.T) {
	t.Parallel()
	for _, program := range suite(t) {
		lines := strings.SplitAfter(write(t, testprogram.Derive(t, program)), "\n")
		for i, line := range lines {
			before, after := strings.Join(lines[:i], ""), strings.Join(lines[i+1:], "")
			for _, edited := range []string{before + after, before + line + line + after} {
				if p, _ := accepted(edited); p != nil && strings.TrimSpace(line) != "" {
					t.Fatalf("accepted, with line %d lost or doubled:\n%s", i+1, edited)
				}
			}
		}
	}
}

// Solvers instantiate the variables of lemmas and clauses, so none may be a goal's.
func TestLemmasAndClausesHaveVariablesOfTheirOwn(t *testing.T) {
	p, refusal := accepted(fixture(t))
	if p == nil {
		t.Fatal(refusal)
	}
	if lemma, goal := p.Obligations[0].Vars()[0], p.Obligations[3].Vars()[0]; lemma == goal || lemma.Name() != goal.Name() {
		t.Errorf("the lemma has %s and the goal %s", lemma.Name(), goal.Name())
	}
	p, _ = accepted(framed("fun f(0, x) = x | f(s(_), x) = x;\n"))
	if clauses := p.Theory.Functions()[0].Clauses; clauses[0].Body == clauses[1].Body {
		t.Error("two clauses share a variable")
	}
}

// FuzzProof holds that the reader never panics, and that what the kernel accepts passes
// the functional checker, prints in every form, and reads back the same.
func FuzzProof(f *testing.F) {
	f.Add(fixture(f))
	f.Add(extendedFixture(f))
	for _, program := range suite(f) {
		f.Add(write(f, testprogram.Derive(f, program)))
	}
	for _, file := range forgeries(f) {
		f.Add(regexp.MustCompile(`//.*`).ReplaceAllString(framed(string(file.Data)), ""))
	}
	f.Fuzz(func(t *testing.T, text string) { refusedOrWhole(t, text) })
}

func refusedOrWhole(t *testing.T, text string) (whole bool) {
	p, refusal := accepted(text)
	if strings.Contains(refusal, "runtime error") && strings.HasPrefix(refusal, "rule ") {
		t.Fatalf("the reader left a hole in the derivation: %s", refusal)
	}
	if p != nil {
		sml.Program(testprogram.Translate(t, p))
		outline.Listing(p, false)
		roundTrip(t, p)
	}
	return p != nil
}

var edits = flag.Int("edits", 600, "proofs in which to put one word for another")

// Putting one word for another over a stretch of text makes variables collide, as changing bytes seldom does.
func TestProofsWithOneWordForAnother(t *testing.T) {
	t.Parallel()
	random, word := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`\w+(#\d+)?`)
	var proofs []string
	for _, program := range append(suite(t), namesakes) {
		proofs = append(proofs, write(t, testprogram.Derive(t, program)))
	}
	whole := 0
	for range *edits {
		text := proofs[random.IntN(len(proofs))]
		words := slices.DeleteFunc(word.FindAllString(text, -1), func(w string) bool { return len(w) > 2 && !strings.Contains(w, "#") })
		from, to, start := words[random.IntN(len(words))], words[random.IntN(len(words))], random.IntN(2)*random.IntN(len(text))
		edited := text[:start] + word.ReplaceAllStringFunc(text[start:], func(w string) string {
			if w == from {
				return to
			}
			return w
		})
		if edited != text && refusedOrWhole(t, edited) {
			whole++
		}
	}
	if t.Logf("%d of %d edited proofs pass the kernel", whole, *edits); whole == 0 {
		t.Error("no edit gets as far as the functional checker")
	}
}
