package dispatch_test

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

func statusesOf(results []dispatch.Result) (statuses []dispatch.Status) {
	for _, result := range results {
		statuses = append(statuses, result.Status)
	}
	return statuses
}

func expectStatuses(t *testing.T, results []dispatch.Result, want ...dispatch.Status) {
	t.Helper()
	if got := statusesOf(results); !slices.Equal(got, want) {
		t.Errorf("the statuses are %v, want %v", got, want)
	}
}

// library makes a library of so many obligations, and a program of one more.
func library(lemmas int) []derivation.File {
	return []derivation.File{{End: lemmas, Library: true}, {End: lemmas + 1, Imports: []int{0}}}
}

func TestAFalseLemmaOfTheLibraryProvesNothing(t *testing.T) {
	const text = "lemma a: f(x) = 0; lemma b: g(x) = 0; lemma c: f(x) * 2 = 0; lemma mine: f(1) * 2 = 0;"
	results := dispatcher(builtin.New()).DischargeAdvised(t.Context(), checked(t, text), nil, library(3)...)
	if results[3].Status != dispatch.Open || results[0].Status != dispatch.Open || results[1].Status != dispatch.Unneeded || results[2].Status == dispatch.Proved {
		t.Errorf("the statuses are %v", statusesOf(results))
	}
}

func TestASolversWordNeedsEveryLemmaOfTheLibrary(t *testing.T) {
	d := dispatcher(oracle{func(_ context.Context, p solvers.Problem) solvers.Answer {
		if len(p.Lemmas) == 0 {
			return solvers.Answer{}
		}
		return solvers.Answer{Outcome: solvers.Asserted}
	}})
	d.Library = []solvers.Solver{builtin.New()}
	results := d.DischargeAdvised(t.Context(), checked(t, "lemma a: x <= x + 1; lemma b: x <= 2 * x; lemma mine: f(1) = 0;"), nil, library(2)...)
	expectStatuses(t, results, dispatch.Proved, dispatch.Proved, dispatch.Proved)
	results = d.DischargeAdvised(t.Context(), checked(t, "lemma a: x <= x + 1; lemma b: x = 0; lemma mine: f(1) = 0;"), nil, library(2)...)
	expectStatuses(t, results, dispatch.Proved, dispatch.Refuted, dispatch.Open)
}

func TestTheLibraryCostsNoProof(t *testing.T) {
	var calls atomic.Int64
	crowded := standIn(func(ctx context.Context, p solvers.Problem) solvers.Answer {
		if len(p.Lemmas) > 0 {
			return solvers.Answer{Outcome: solvers.OutOfTime}
		}
		return counted(&calls)(ctx, p)
	})
	results := dispatcher(crowded).DischargeAdvised(t.Context(), checked(t, "lemma a: x <= x + 1; lemma mine: x <= 2 * x;"), nil, library(1)...)
	expectStatuses(t, results, dispatch.Unneeded, dispatch.Proved)
}

func TestAnImportedFileIsSolvedOnce(t *testing.T) {
	var calls atomic.Int64
	d := dispatcher(counted(&calls))
	const shared = "lemma a: x <= x + 1; lemma b: x <= x + 2;"
	d.DischargeAdvised(t.Context(), checked(t, shared), nil)
	results := d.DischargeAdvised(t.Context(), checked(t, "fun f(n) = n; lemma sibling: x <= 2 * x;"+shared), nil,
		derivation.File{End: 1}, derivation.File{End: 3}, derivation.File{End: 3, Imports: []int{0, 1}})
	if expectStatuses(t, results, dispatch.Proved, dispatch.Proved, dispatch.Proved); calls.Load() != 3 {
		t.Errorf("%d problems are solved, want 3", calls.Load())
	}
}

func TestADefinitionFarDownTellsObligationsApart(t *testing.T) {
	d := dispatcher(builtin.New())
	const rest = "fun g(0) = 0 | g(s(n)) = h(n); fun h(0) = k(0) | h(s(n)) = g(n); fun f(n) = g(1); lemma l: f(x) = 0;"
	expectStatuses(t, d.Discharge(t.Context(), checked(t, "fun k(n) = 0;"+rest)), dispatch.Proved)
	expectStatuses(t, d.Discharge(t.Context(), checked(t, "fun k(n) = 1;"+rest)), dispatch.Refuted)
}

// A proof file may say anything of its files.
func TestFilesOutOfOrderHideNothing(t *testing.T) {
	for _, files := range [][]derivation.File{
		{{End: 1, Imports: []int{1}}, {End: 2, Imports: []int{0}}},
		{{End: 2, Imports: []int{0}}},
		{{End: 1}},
		{{End: 2}, {End: 0}, {End: 2, Imports: []int{0}}},
		{{End: 3}},
		{{End: 2, Imports: []int{-1}}},
	} {
		results := dispatcher(builtin.New()).DischargeAdvised(t.Context(), checked(t, "lemma a: f(x) = 0; lemma b: f(x) = 0;"), nil, files...)
		if expectStatuses(t, results, dispatch.Open, dispatch.Open); results[1].Attempt == nil {
			t.Errorf("with %v, an obligation is not tried", files)
		}
	}
}
