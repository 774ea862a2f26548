package direct_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/frontend/internal/direct"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/reduce"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
	"github.com/loopw/loopw/logic/kernel"
	"github.com/loopw/loopw/obligations"
)

var (
	first    = flag.Uint64("first-seed", 0, "the seed to start from")
	seeds    = flag.Uint64("seeds", 36, "generated programs to run")
	smlSeeds = flag.Int("sml-seeds", 5, "generated programs to run under SML/NJ too")
	keep     = flag.String("keep", "", "a folder for the programs that fail")
)

const maxSteps = 50_000

// trial is a valid program, with what became of its runs.
type trial struct {
	*testing.T
	name, text string
	tree       *syntax.File
	unit       *frontend.Unit
	term       *functional.Program
	output     string
}

func (t *trial) fail(format string, args ...any) {
	t.Helper()
	t.Errorf("%s: %s", t.name, fmt.Sprintf(format, args...))
	if *keep != "" {
		if err := os.WriteFile(filepath.Join(*keep, t.name+".loop"), []byte(t.text), 0o600); err != nil {
			t.Error(err)
		}
	}
}

// read reports whether the program is valid. Then both checkers must accept it.
func read(test *testing.T, name, text string) (t *trial, valid bool) {
	input := source.Input{Path: name, Data: []byte(text)}
	t = &trial{T: test, name: name, text: text, unit: reading.Full.Infer(input)}
	if t.unit.Errors != nil {
		return t, false
	}
	file, _ := new(source.Set).Add(input)
	t.tree, _ = syntax.Parse(file)
	_, err := kernel.Check(t.unit.Derivation)
	if err == nil {
		t.term, err = functional.Translate(t.unit.Derivation)
	}
	if err == nil {
		err = functional.Check(t.term)
	}
	if err != nil {
		t.fail("%v", err)
	}
	return t, err == nil
}

func tooLong(err error) bool {
	return errors.Is(err, running.ErrStepLimit) || errors.Is(err, logic.ErrHugePower) || errors.Is(err, direct.ErrLimit)
}

// compute compares the values, and reports whether the runs ended.
func (t *trial) compute() bool {
	want, wantErr := direct.Run(t.tree, maxSteps, false)
	results, err := interpret.Run(t.Context(), t.unit.Derivation, maxSteps)
	t.output = running.Lines(results)
	switch {
	case tooLong(err) || tooLong(wantErr) || errors.Is(err, running.ErrExhausted):
		return false
	case t.output != want || (err == nil) != (wantErr == nil):
		t.fail("the interpreter gives\n%s%v\nand the direct run\n%s%v", t.output, err, want, wantErr)
	}
	evaluated, evaluatorErr := reduce.Evaluate(t.Context(), t.term, 0)
	if got := running.Lines(evaluated); got != t.output || (err == nil) != (evaluatorErr == nil) {
		t.fail("the interpreter gives\n%s%v\nand the evaluator\n%s%v", t.output, err, got, evaluatorErr)
	}
	return err == nil
}

// check compares the checking runs, and returns what shows the program false, if anything does.
func (t *trial) check() error {
	_, wantErr := direct.Run(t.tree, maxSteps, true)
	_, err := interpret.Prepare(t.unit.Derivation, interpret.Stated(t.unit.Obligations)).Run(t.Context(), 20*maxSteps)
	broken, isBroken := errors.AsType[*interpret.Broken](err)
	switch {
	case tooLong(err) && tooLong(wantErr):
		return nil
	case tooLong(err):
		return wantErr
	case err == nil && wantErr != nil && !tooLong(wantErr):
		t.fail("the checking run passes, but %v", wantErr)
		return wantErr
	case isBroken && wantErr == nil && isClause(t.unit.Obligations[broken.Obligation-1].Origin):
		t.fail("every clause holds, but the checking run says that %s", t.unit.Obligations[broken.Obligation-1].Origin.Denied("does not"))
	}
	return err
}

func isClause(o obligations.Origin) bool {
	return o.Cause >= obligations.Promise && o.Cause <= obligations.Measure
}

// audit tests what elaboration adds too, which only the program's own claims may break.
func (t *trial) audit() {
	checks := &interpret.Checks{Test: func(int) bool { return true }}
	program := interpret.Prepare(t.unit.Derivation, checks)
	if _, err := program.Run(t.Context(), 100*maxSteps); err != nil || len(program.Untested()) > 0 {
		t.fail("a run that tests every obligation gives %v, and leaves out %v", err, program.Untested())
	}
}

// guessedBytes bounds the lies for which invariants are looked for, since failing takes long.
const guessedBytes = 1000

func verdicts(t *testing.T, options loopw.Options) func(*trial) loopw.Verdict {
	options.Solvers, options.Jobs = []string{"builtin"}, 1
	certifier, err := loopw.New(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(certifier.Close)
	return func(p *trial) loopw.Verdict {
		report := certifier.CertifyText(t.Context(), "generated.loop", []byte(p.text))
		if report.Err != nil {
			p.fail("%v", report.Err)
		}
		return report.Verdict
	}
}

func generated(t *testing.T, seed uint64, faulty bool) (*trial, bool) {
	p, valid := read(t, fmt.Sprint("seed", seed), programgen.Surface(seed, faulty))
	if p.unit.Errors != nil {
		p.fail("%s", p.unit.Sources.Render(p.unit.Errors[0], false))
	}
	return p, valid
}

func TestEveryWayOfRunningAgrees(t *testing.T) {
	t.Parallel()
	var terms []*functional.Program
	var ended []*trial
	for seed := *first; seed < *first+*seeds; seed++ {
		if p, valid := generated(t, seed, false); valid && p.compute() {
			if err := p.check(); err != nil {
				p.fail("a true program breaks a claim: %v", err)
			}
			p.audit()
			ended, terms = append(ended, p), append(terms, p.term)
		}
	}
	if t.Logf("%d of %d programs ended within the limit", len(ended), *seeds); 10*uint64(len(ended)) < 8**seeds {
		t.Error("too many programs run for too long")
	}
	for i, got := range testprogram.RunSML(t, terms[:min(len(terms), *smlSeeds)]...) {
		if got != ended[i].output {
			ended[i].fail("the interpreter gives\n%sand SML/NJ\n%s", ended[i].output, got)
		}
	}
}

func TestTrueProgramsAreCertified(t *testing.T) {
	t.Parallel()
	verdict := verdicts(t, loopw.Options{Timeout: time.Minute})
	for seed := *first; seed < *first+*seeds/6; seed++ {
		if p, valid := generated(t, seed, false); valid {
			if got := verdict(p); got != loopw.Certified {
				p.fail("it is %s", got)
			}
		}
	}
}

// Whatever is valid runs alike in every way, and is not certified if a run shows it false.
func TestNoCertifiedMutantBreaksAClaim(t *testing.T) {
	t.Parallel()
	originals, _ := filepath.Glob(testenv.Repository(t, "testdata", "surface", "contracts", "certified", "*.loop"))
	generics, _ := filepath.Glob(testenv.Repository(t, "testdata", "surface", "generics", "certified", "*.loop"))
	originals = append(originals, generics...)
	guessing, plain := verdicts(t, loopw.Options{}), verdicts(t, loopw.Options{NoGuess: true})
	valid, liars := 0, 0
	for seed := 6 * *first; seed < 6*(*first+*seeds); seed++ {
		var text string
		switch seed % 6 {
		case 0:
			text = programgen.Surface(seed, seed%12 == 0)
		case 1:
			text = programgen.Mutant(programgen.Surface(seed, false), seed)
		default:
			original, err := os.ReadFile(originals[seed/6%uint64(len(originals))])
			if err != nil {
				t.Fatal(err)
			}
			text = programgen.Mutant(string(original), seed)
		}
		p, ok := read(t, fmt.Sprint("mutant", seed), text)
		if !ok {
			continue
		}
		valid++
		p.compute()
		if lie := p.check(); lie != nil {
			verdict := guessing
			if len(text) > guessedBytes {
				verdict = plain
			}
			if liars++; verdict(p) == loopw.Certified {
				p.fail("it is certified, though %v", lie)
			}
		}
	}
	if t.Logf("of %d mutants, %d are valid and %d broke a claim", 6**seeds, valid, liars); liars == 0 {
		t.Error("no slip showed in a run")
	}
}
