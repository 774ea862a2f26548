package running_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/reduce"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

var (
	seeds    = flag.Uint64("seeds", 200, "generated programs to run")
	smlSeeds = flag.Int("sml-seeds", 12, "generated programs to run under SML/NJ too")
)

// run is a program on which the interpreter and the evaluator have agreed.
type run struct {
	name    string
	theory  *logic.Theory
	term    *functional.Program
	results []running.Result
	output  string
}

func runBoth(t *testing.T, name, text string, maxSteps int64) (run, error) {
	t.Helper()
	p := testprogram.Derive(t, text)
	r := run{name: name, theory: p.Theory, term: testprogram.Translate(t, p)}
	var err error
	if r.results, err = interpret.Run(t.Context(), p, maxSteps); err != nil {
		return r, err
	}
	r.output = running.Lines(r.results)
	evaluated, err := reduce.Evaluate(t.Context(), r.term, 0)
	if got := running.Lines(evaluated); err != nil || got != r.output {
		t.Fatalf("%s: the interpreter gives\n%sand the evaluator\n%s%v", name, r.output, got, err)
	}
	return r, nil
}

func mustRun(t *testing.T, name, text string, lines ...string) run {
	t.Helper()
	r, err := runBoth(t, name, text, 0)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	for _, line := range lines {
		if !strings.Contains("\n"+r.output, "\n"+line+"\n") {
			t.Errorf("%s: want %s, got\n%s", name, line, r.output)
		}
	}
	return r
}

func checkSML(t *testing.T, runs []run) {
	t.Run("SML", func(t *testing.T) {
		terms := make([]*functional.Program, len(runs))
		for i, r := range runs {
			terms[i] = r.term
		}
		for i, got := range testprogram.RunSML(t, terms...) {
			if got != runs[i].output {
				t.Errorf("%s: the interpreter gives\n%sand SML/NJ\n%s", runs[i].name, runs[i].output, got)
			}
		}
	})
}

// read returns a program after its theory, if it has one.
func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	theory, _ := os.ReadFile(strings.TrimSuffix(path, ".loop") + ".theory")
	return string(theory) + string(text)
}

func runLines(text string) (lines []string) {
	for _, match := range regexp.MustCompile(`(?m)^// run: (.*\S)`).FindAllStringSubmatch(text, -1) {
		lines = append(lines, match[1])
	}
	return lines
}

func TestRunLines(t *testing.T) {
	t.Parallel()
	suite, _ := filepath.Glob(testenv.Repository(t, "testdata", "suite", "certified", "*.loop"))
	own, _ := filepath.Glob("testdata/*.loop")
	var runs []run
	met := 0
	for _, path := range append(suite, own...) {
		text := read(t, path)
		lines := runLines(text)
		runs, met = append(runs, mustRun(t, filepath.Base(path), text, lines...)), met+len(lines)
	}
	if len(suite) == 0 || met == 0 {
		t.Fatal("the suite has no run lines")
	}
	checkSML(t, runs)
}

// The procedure a needs a continuation of type ~A, which it never calls: were it to,
// Z would be 0.
const shiftResetDriver = `
	var Z := *;
	Abort: {
		var outermost := proc(in Answer:A; out F:$) { jump(Abort, 0)F:$; };
		a(outermost; Z, outermost);
	}{z}Z:nat(z);`

func TestTheReportsPrograms(t *testing.T) {
	t.Parallel()
	program := func(name string) string { return read(t, testenv.Shared(t, "reference", name+".loop")) }
	checkSML(t, []run{
		mustRun(t, "add", program("add"), "N = 8"),
		mustRun(t, "ack", program("ack")+"var N := *; ack(2, 3; N);", "N = 8"),
		mustRun(t, "negation", program("negation")),
		mustRun(t, "shift/reset", program("shift_reset")),
		mustRun(t, "shift/reset, driven", program("shift_reset")+shiftResetDriver, "Z = 5"),
	})
}

func TestGeneratedPrograms(t *testing.T) {
	t.Parallel()
	var runs []run
	for seed := range *seeds {
		r, err := runBoth(t, fmt.Sprint("seed ", seed), programgen.Program(seed), 100_000)
		if errors.Is(err, running.ErrStepLimit) {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", r.name, err)
		}
		if lie, unknown := judgeTypes(r); lie != "" || unknown > 0 {
			t.Errorf("%s: %d types have no value, and this one is false: %s", r.name, unknown, lie)
		}
		runs = append(runs, r)
	}
	t.Logf("%d of %d programs ended within the limit", len(runs), *seeds)
	if 10*uint64(len(runs)) < 9**seeds {
		t.Error("too many programs run for too long")
	}
	checkSML(t, runs[:min(len(runs), *smlSeeds)])
}

func falseType(r run) string {
	lie, _ := judgeTypes(r)
	return lie
}

// judgeTypes describes a top-level variable whose type is false of its value, if one
// is, and counts the types that hold a variable whose value the run does not show.
func judgeTypes(r run) (lie string, unknown int) {
	var shown logic.Substitution
	for i, variable := range r.term.Results {
		if nat, ok := variable.Type.(logic.Nat); ok && nat.Term.Var() != nil {
			shown.Bind(nat.Term.Var(), logic.Num(r.results[i].Number))
		}
	}
	for i, variable := range r.term.Results {
		kind, claim := running.Star, logic.Falsehood()
		switch typ := variable.Type.(type) {
		case *logic.Proc:
			kind, claim = running.Procedure, logic.Truth()
		case logic.Nat:
			kind, claim = running.Number, shown.Claim(logic.Claim{Left: typ.Term, Right: logic.Num(r.results[i].Number)})
		case logic.Claim:
			claim = shown.Claim(typ)
		}
		evaluator := logic.Evaluator{Theory: r.theory, Fuel: 1 << 20}
		refuted, err := evaluator.Refutes(logic.Sequent{Goal: claim}, nil)
		if err != nil || !claim.Left.Closed() || !claim.Right.Closed() {
			unknown++
		} else if refuted || kind != r.results[i].Kind {
			lie = fmt.Sprintf("%s has the type %s", r.results[i], logic.Printer{}.Type(variable.Type))
		}
	}
	return lie, unknown
}
