package builtin_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
	"github.com/loopw/loopw/solvers/smt"
)

var theories = flag.Uint64("theories", 12, "random theories for each property")

// trialSteps keeps the few problems that stay open from taking most of the time.
const trialSteps = 1_500_000

// trial is a random problem with the prover's answer.
type trial struct {
	*testlogic.Random
	solvers.Problem
	theory *logic.Theory
	answer solvers.Answer
	name   string
}

// eachTrial solves random problems, of which most have definitions. Each may use those that were proved before it.
func eachTrial(t *testing.T, firstSeed uint64, test func(trial)) {
	const sequents = 12
	for seed := firstSeed; seed < firstSeed+*theories; seed++ {
		r := testlogic.NewRandom(seed)
		r.Surface = seed%2 == 1
		definitions := r.Definitions(int(seed % 3))
		text := definitions
		for i := range sequents {
			text += fmt.Sprintf("lemma l%d: %s;\n", i, r.Sequent())
		}
		theory, lemmas := testlogic.Read(t, text)
		session := builtin.New().Session(theory)
		var proved []*logic.Lemma
		for _, lemma := range lemmas {
			problem := solvers.Problem{Sequent: lemma.Sequent, Lemmas: proved, Steps: trialSteps}
			answer := solve(t, theory, session, problem)
			if answer.Outcome == solvers.Proved {
				proved = append(proved, lemma)
			}
			test(trial{r, problem, theory, answer, fmt.Sprintf("seed %d: %s%s", seed, definitions, lemma.Sequent)})
		}
	}
}

func TestNothingProvedIsRefutedByEvaluation(t *testing.T) {
	t.Parallel()
	outcomes, total := map[solvers.Outcome]int{}, 0
	eachTrial(t, 0, func(x trial) {
		outcomes[x.answer.Outcome]++
		total++
		for i := 0; i < 100 && x.answer.Outcome == solvers.Proved; i++ {
			evaluator := logic.Evaluator{Theory: x.theory, Fuel: 5000}
			if refutes, _ := evaluator.Refutes(x.Problem.Sequent, x.Values(x.Vars(), 2+i/8)); refutes {
				t.Fatalf("%s is proved and false", x.name)
			}
		}
	})
	proved, refuted := outcomes[solvers.Proved], outcomes[solvers.Counterexample]
	if min(proved, refuted) < total/5 || proved+refuted < total*9/10 {
		t.Errorf("of %d problems, %d are proved and %d refuted", total, proved, refuted)
	}
}

func TestAgreesWithZ3(t *testing.T) {
	t.Parallel()
	z3 := smt.Z3(testenv.Program(t, "z3"))
	defer z3.Close()
	opposite := map[solvers.Outcome]solvers.Outcome{solvers.Asserted: solvers.Counterexample, solvers.Counterexample: solvers.Proved}
	answered := uint64(0)
	eachTrial(t, 1000, func(x trial) {
		if x.answer.Proof == nil && x.answer.Values == nil {
			return
		}
		patience := 100 * time.Millisecond // Z3 may never answer what takes induction
		if len(x.theory.Functions()) == 0 {
			patience = 2 * time.Second
		}
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		if wrong, settled := opposite[z3.Session(x.theory).Solve(ctx, x.Problem).Outcome]; settled {
			if answered++; x.answer.Outcome == wrong {
				t.Errorf("%s: the solvers disagree", x.name)
			}
		}
	})
	if answered < *theories {
		t.Errorf("Z3 answered only %d times", answered)
	}
}

// steps lists the steps of a proof, each once.
func steps(root *certificate.Step) []*certificate.Step {
	list, seen := []*certificate.Step{root}, map[*certificate.Step]bool{}
	for i := 0; i < len(list); i++ {
		for _, premise := range list[i].Premises {
			if !seen[premise] {
				seen[premise], list = true, append(list, premise)
			}
		}
	}
	return list
}

// corrupt changes one field of the step.
func corrupt(r *testlogic.Random, step *certificate.Step, others []*certificate.Step) {
	other := others[r.IntN(len(others))]
	step.Premises, step.Polys = slices.Clone(step.Premises), slices.Clone(step.Polys)
	switch choice := r.IntN(5); {
	case choice == 0 && len(step.Premises) > 0:
		step.Premises[r.IntN(len(step.Premises))] = other
	case choice == 1 && len(step.Premises) > 0:
		step.Premises = step.Premises[1:]
	case choice == 2 && len(step.Polys) > 0:
		i := r.IntN(len(step.Polys))
		step.Polys[i] = append(slices.Clip(step.Polys[i]), polynomial.Monomial{Coefficient: logic.NewInt(int64(r.IntN(5) - 2))})
	case choice == 3:
		step.Rule = other.Rule
	default:
		step.Index += 2*r.IntN(2) - 1
	}
}

// A corrupted proof may still be sound, so it is offered for a sequent that is
// close to its own and false.
func TestNoCorruptedProofShowsWhatIsFalse(t *testing.T) {
	t.Parallel()
	offered := uint64(0)
	eachTrial(t, 2000, func(x trial) {
		if x.answer.Proof == nil || x.answer.Proof.Root == nil {
			return
		}
		altered := logic.Sequent{Goal: x.Goal}
		for _, claim := range x.Hypotheses.List() {
			altered.Hypotheses = altered.Hypotheses.With(logic.Claim{Left: logic.Pred(claim.Left), Right: claim.Right})
		}
		altered.Goal.Left = logic.Succ(x.Goal.Left)
		if solve(t, x.theory, builtin.New().Session(x.theory), solvers.Problem{Sequent: altered, Steps: trialSteps}).Outcome != solvers.Counterexample {
			return
		}
		all := steps(x.answer.Proof.Root)
		for range 40 {
			step := all[x.IntN(len(all))]
			original := *step
			corrupt(x.Random, step, all)
			if _, err := certificate.NewChecker(x.theory).Check(altered, x.Lemmas, x.answer.Proof); err == nil {
				t.Fatalf("%s: a corrupted proof is accepted for %s", x.name, altered)
			}
			*step = original
			offered++
		}
	})
	if offered < 40**theories {
		t.Errorf("only %d proofs were offered", offered)
	}
}
