package running_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic/kernel"
)

func proofOf(t *testing.T, program string) string {
	t.Helper()
	text, err := frontend.WriteProof(testprogram.Derive(t, program))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func proofVerdicts(t *testing.T) func(proof string) loopw.Verdict {
	certifier, path := newCertifier(t), filepath.Join(t.TempDir(), "generated.proof")
	return func(proof string) loopw.Verdict {
		if err := os.WriteFile(path, []byte(proof), 0o600); err != nil {
			t.Fatal(err)
		}
		report := slices.Collect(certifier.Check(t.Context(), path))[0]
		if report.Err != nil {
			t.Errorf("%v\n%s", report.Err, proof)
		}
		return report.Verdict
	}
}

// Each program goes through its proof, as it does on the way to loopw check -fprint.
func TestProofsOfTheSurfaceRunUnderSML(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob(testenv.Repository(t, "testdata", "surface", "contracts", "certified", "*.loop"))
	generics, _ := filepath.Glob(testenv.Repository(t, "testdata", "surface", "generics", "certified", "*.loop"))
	var runs []run
	for _, path := range append(paths, generics...) {
		text := read(t, path)
		r := mustRun(t, filepath.Base(path), text, runLines(text)...)
		r.term = testprogram.Translate(t, reading.Full.ReadProof(source.Input{Data: []byte(proofOf(t, text))}).Derivation)
		runs = append(runs, r)
	}
	if len(runs) == 0 {
		t.Fatal("there is no program")
	}
	checkSML(t, runs)
}

func TestProofsOfGeneratedProgramsAreCertified(t *testing.T) {
	t.Parallel()
	verdict := proofVerdicts(t)
	for seed := range *seeds / 4 {
		if got := verdict(proofOf(t, programgen.Program(seed))); got != loopw.Certified {
			t.Errorf("seed %d is %s", seed, got)
		}
	}
}

// The proof of a faulty program, as it is or with a slip, is not certified if its run shows it false.
func TestProofsThatLieAreNotCertified(t *testing.T) {
	t.Parallel()
	const edits = 4
	verdict, refused, liars := proofVerdicts(t), 0, 0
	for seed := range *seeds / 2 {
		original := proofOf(t, programgen.Faulty(seed))
		for edit := range uint64(edits) {
			text := original
			if edit > 0 {
				text = programgen.Mutant(original, edits*seed+edit)
			}
			p := frontend.ReadProof(source.Input{Data: []byte(text)}).Derivation
			if _, err := kernel.Check(p); err != nil {
				refused++
				continue
			}
			results, err := interpret.Run(t.Context(), p, 100_000)
			r := run{theory: p.Theory, term: testprogram.Translate(t, p), results: results}
			if errors.Is(err, running.ErrStepLimit) || err == nil && falseType(r) == "" {
				continue
			}
			if liars++; verdict(text) == loopw.Certified {
				t.Errorf("certified, though its run shows it false:\n%s", text)
			}
		}
	}
	if t.Logf("%d proofs broke a rule, and %d ended falsely", refused, liars); liars == 0 || refused == 0 {
		t.Error("the edits show nothing")
	}
}
