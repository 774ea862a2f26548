package guess

import "github.com/loopw/loopw/internal/guess/ways"

// stage is one line of the strategy.
type stage struct {
	purpose string
	way     ways.Way
	// then says what is done once the stage has made its proposals.
	then action
}

type action uint8

const (
	collect action = iota // nothing yet
	attempt               // try what is left, with all the proposals so far
	isolate               // the same, and then once more with this stage's and the bounds alone
)

// strategy is run from the top until everything is proved. Of two proposals that
// serve equally well, the earlier is taken.
var strategy = []stage{
	{"linear equations", ways.Linear, collect},
	{"bounds by a constant or a name", ways.Bounds, collect},
	{"the claims, with a name for a term", ways.Claims, attempt},

	{"polynomial equations", ways.Polynomial, collect},
	{"equations with calls and powers", ways.Calls, attempt},

	{"claims that are one off, or count down", ways.NearClaims, collect},
	{"equations between all the names", ways.Quadratic, collect},
	{"bounds by sums and products", ways.Sums, collect},
	{"remainders", ways.Remainders, attempt},

	{"powers of a constant", ways.Scales, collect},
	{"what holds under a condition", ways.Cases(ways.Linear, ways.Bounds, ways.Claims), collect},
	{"the goals, under the conditions that lead to them", ways.Outcomes, attempt},
	{"polynomial equations under a condition", ways.Cases(ways.Polynomial, ways.Calls), attempt},

	{"a function for each variable of a while", ways.Tails, collect},
	{"a function for each variable of a loop that counts", ways.Recurrences, isolate},
}

// Budgets, in the prover's steps. Running the clauses and solving for equations count too.
const (
	// budget is for one procedure.
	budget = 14_000_000
	// exploring is for running its loops, and proofSteps for one question to the prover.
	exploring, proofSteps = 400_000, 1_500_000
	// tidying is for dropping what is not needed, or else for finding what to tell the user.
	tidying = 3_000_000
)
