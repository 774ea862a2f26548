package guess

import "github.com/loopw/loopw/internal/guess/ways"

// stage is one line of the strategy.
type stage struct {
	purpose string
	way     ways.Way
	kind    kind
	// then, unless zero, is the kinds of candidate with which to try what is left.
	then kind
	// when, unless nil, says whether the stage is worth its cost.
	when func(*search) bool
}

// kind sorts candidates by how much they say. Kinds are joined by |.
type kind uint8

const (
	equation kind = 1 << iota // the states satisfy it exactly
	claim                     // it is like something that the program says
	bound
	remark // any other
	exact  // it calls a function that was defined for it

	// again is no kind. It repeats a line for as long as that proposes something new.
	again

	plain = equation | claim | bound
	all   = plain | remark | exact
)

// strategy is run from the top until everything is proved. Of two proposals that
// serve equally well, the earlier is taken.
var strategy = []stage{
	{"linear equations", ways.Linear, equation, 0, nil},
	{"bounds by a constant or a name", ways.Bounds, bound, 0, nil},
	{"the claims, with a name for a term", ways.Claims, claim, plain, nil},

	{"polynomial equations", ways.Polynomial, equation, 0, nil},
	{"equations with calls and powers", ways.Calls, equation, plain, nil},
	{"recurrences, where nothing less is likely to do", ways.Recurrences, exact, exact, (*search).onlyCalculates},

	{"linear equations again, while induction fails at new states", ways.Relearnt, equation, plain | again, nil},
	{"claims that are one off, or count down", ways.NearClaims, claim, 0, nil},
	{"claims of where a written measure leads", ways.Forecasts, claim, 0, nil},
	{"equations between all the names", ways.Quadratic, equation, plain, nil},
	{"bounds by sums and products", ways.Sums, remark, 0, nil},
	{"remainders", ways.Remainders, remark, 0, nil},
	{"powers of a constant", ways.Scales, equation, plain | remark, nil},

	{"what holds under a condition", ways.Cases(ways.Linear, ways.Bounds, ways.Claims), remark, 0, nil},
	{"the goals, under the conditions that lead to them", ways.Outcomes, remark, plain | remark, nil},
	{"polynomial equations under a condition", ways.Cases(ways.Polynomial, ways.Calls), remark, plain | remark, nil},

	{"a function for each variable of a while", ways.Tails, exact, 0, nil},
	{"a function for each variable of a loop that counts", ways.Recurrences, exact, exact | bound, nil},
	{"those functions beside all the rest", nil, 0, all, nil},
}

// Budgets, in the prover's steps. Running the clauses and solving for equations count too.
const (
	// budget is for one procedure, and attemptSteps for one line of the strategy.
	budget, attemptSteps = 10_000_000, 3_500_000
	// exploring is for running its loops.
	exploring = 150_000
	// proofSteps is for one question to the prover, and glanceSteps for one about a bound or a remark.
	proofSteps, glanceSteps = 2_000_000, 150_000
	// lawSteps is for one about a short claim with a call, which may need laws of the function.
	lawSteps = 12_000_000
	// tidying is for dropping what is not needed, or else for finding what to tell the user.
	tidying = 2_000_000
)
