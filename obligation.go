package loopw

import (
	"iter"

	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/builtin"
)

// Status is what is known of an obligation: "proved", "refuted" or "open".
type Status string

// Obligation is something that a program relies on, and what became of it.
// Two variables of one name are written x and x#2.
type Obligation struct {
	ID int `json:"id"`
	Place
	// Origin says why it arose, as in "the loop body keeps the invariant of Z".
	Origin string `json:"origin"`
	// Hypotheses are the newest 128, and Omitted counts the rest.
	Hypotheses []string `json:"hypotheses"`
	Omitted    int      `json:"hypotheses_omitted,omitempty"`
	Goal       string   `json:"goal"`
	Status     Status   `json:"status"`
	// Solver is the one that proved or refuted it.
	Solver string `json:"solver,omitempty"`
	// OnWord is true of a proof that rests on an SMT solver's word.
	OnWord bool `json:"on_word,omitempty"`
	// Counterexample gives each variable a value, and Sides are then those of the goal.
	Counterexample map[string]string `json:"counterexample,omitzero"`
	Sides          []string          `json:"sides,omitempty"`
	// Call, unless nil, meets its procedure's requirements and breaks the obligation.
	Call *Call `json:"call,omitempty"`
	// Reason says why it is open, and Stuck at which subgoal the search stopped.
	Reason string `json:"reason,omitempty"`
	Stuck  string `json:"stuck,omitempty"`

	sequent logic.Sequent
	result  *dispatch.Result
}

// Call is a call of a top-level procedure, with those of its arguments that are numbers.
type Call struct {
	Procedure string   `json:"procedure"`
	Arguments []string `json:"arguments"`
}

// Obligations yields the file's obligations by number, with those of what it imports.
// Of the standard library's lemmas, it has only those that a proof rests on.
func (r *Report) Obligations() iter.Seq[Obligation] {
	return func(yield func(Obligation) bool) {
		for i := range r.results {
			if r.results[i].Status != dispatch.Unneeded && !yield(r.obligation(i)) {
				return
			}
		}
	}
}

func (r *Report) obligation(i int) Obligation {
	from, result := &r.obligations[i], &r.results[i]
	names := logic.DistinctNames()
	if result.Status != dispatch.Proved {
		names = findings.Names(from.Sequent)
	}
	o := Obligation{ID: from.Number, Place: r.place(from.Span), Origin: r.sources.Written(from.Origin.String()),
		Status: Status(result.Status.String()), Solver: result.Solver, OnWord: result.OnWord, sequent: from.Sequent, result: result}
	o.Hypotheses, o.Omitted, o.Goal = findings.Spell(from.Sequent, names)
	switch result.Status {
	case dispatch.Refuted:
		o.Counterexample = map[string]string{}
		if sides, compares := findings.Sides(from.Goal, *result, r.theory); compares {
			o.Sides = []string{sides[0].String(), sides[1].String()}
		}
		for _, v := range from.Vars() {
			o.Counterexample[names(v)] = result.Values[v].String()
		}
		if run := r.runs[from.Number]; run.Procedure != "" {
			o.Call = &Call{run.Procedure, []string{}}
			for _, n := range run.Arguments {
				o.Call.Arguments = append(o.Call.Arguments, n.String())
			}
		}
	case dispatch.Open:
		o.Reason = findings.Reason(from.Sequent, *result, r.theory)
		if stuck := result.Stuck(); stuck != nil {
			o.Stuck = logic.Printer{Name: logic.DistinctNames(), Limit: findings.ListedLength}.Sequent(*stuck)
		}
	case dispatch.Proved, dispatch.Unneeded:
	}
	return o
}

// Explanation returns the proof for a person, or "" if the obligation is not proved.
// It may be "" too without Options.Explain.
func (o Obligation) Explanation() string {
	switch {
	case o.result == nil || o.result.Status != dispatch.Proved || o.result.Proof == nil && o.Solver == solverset.Builtin:
		return ""
	case o.result.Proof == nil:
		return "taken on the word of " + o.Solver
	case o.result.Attempt == nil:
		return builtin.Explain(solvers.Problem{Sequent: o.sequent}, o.result.Proof)
	}
	return builtin.Explain(o.result.Problem, o.result.Proof)
}
