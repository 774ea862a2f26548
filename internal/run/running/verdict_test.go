package running_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
)

func newCertifier(t *testing.T) *loopw.Certifier {
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(certifier.Close)
	return certifier
}

func verdicts(t *testing.T) func(text string) loopw.Verdict {
	certifier := newCertifier(t)
	return func(text string) loopw.Verdict {
		report := certifier.CertifyText(t.Context(), "generated.loop", []byte(text))
		if report.Err != nil {
			t.Errorf("%v\n%s", report.Err, text)
		}
		return report.Verdict
	}
}

func TestGeneratedProgramsAreCertified(t *testing.T) {
	t.Parallel()
	verdict := verdicts(t)
	for seed := range *seeds / 4 {
		if got := verdict(programgen.Program(seed)); got != loopw.Certified {
			t.Errorf("seed %d is %s", seed, got)
		}
	}
}

// A run that ends with a false type shows that some obligation is false.
func TestProgramsThatLieAreNotCertified(t *testing.T) {
	t.Parallel()
	verdict, liars := verdicts(t), 0
	for seed := range *seeds {
		text := programgen.Faulty(seed)
		r, err := runBoth(t, fmt.Sprint("seed ", seed), text, 100_000)
		if err != nil {
			continue
		}
		if lie := falseType(r); lie != "" {
			if liars++; verdict(text) == loopw.Certified {
				t.Errorf("%s is certified, though %s", r.name, lie)
			}
		}
	}
	if t.Logf("%d of %d programs ended with a false type", liars, *seeds); liars == 0 {
		t.Error("no fault showed in a run")
	}
}

// Whatever the inferencer accepts passes both checkers and runs alike both ways. If
// it is certified too, no jump's target returns and the final types are true.
func TestMutants(t *testing.T) {
	t.Parallel()
	verdict, invalid, liars := verdicts(t), 0, 0
	suite, _ := filepath.Glob(testenv.Repository(t, "testdata", "suite", "certified", "*.loop"))
	for seed := range 3 * *seeds {
		original := programgen.Program(seed)
		if seed%3 > 0 {
			original = read(t, suite[seed/3%uint64(len(suite))])
		}
		text := programgen.Mutant(original, seed)
		if frontend.Infer(source.Input{Data: []byte(text)}).Errors != nil {
			invalid++
			continue
		}
		r, err := runBoth(t, fmt.Sprint("seed ", seed), text, 100_000)
		if errors.Is(err, running.ErrStepLimit) || err == nil && falseType(r) == "" {
			continue
		}
		if liars++; verdict(text) == loopw.Certified {
			t.Errorf("%s is certified, though its run shows it false:\n%s", r.name, text)
		}
	}
	if t.Logf("of %d mutants, %d are invalid and %d ended falsely", 3**seeds, invalid, liars); liars == 0 {
		t.Error("no slip showed in a run")
	}
}
