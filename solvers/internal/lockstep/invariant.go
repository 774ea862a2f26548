package lockstep

import (
	"maps"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
)

// starts are the rounds from which guesses may hold. The values of the counter before them are cases apart.
var starts = [...]int{0, 1, 2, 4}

// prove tries the guesses from each start that has new ones.
func (y *system) prove(reach Reach) *certificate.Lemma {
	tried := map[string]bool{}
	for _, start := range starts {
		if !y.working() || start > 1 && start*y.stride > maxStride {
			break
		}
		guesses, key := y.guesses(start, reach), ""
		for _, g := range guesses {
			key += logic.Printer{Limit: 500}.Sequent(logic.Sequent{Goal: g.Claim})
		}
		if tried[key] {
			continue
		}
		tried[key] = true
		if lemma := y.proveFrom(start, guesses); lemma != nil {
			return lemma
		}
	}
	return nil
}

// induction is the search for the candidates that hold together by induction on the round.
type induction struct {
	*Prover
	// The base is at round = 0, and the step at round = previous + 1.
	round, previous *logic.Var
	candidates      []*candidate
}

// candidate is a guess in terms of calls.
type candidate struct {
	guess
	dropped    bool
	base, step *argument
}

// argument is a lemma, and the candidates among its hypotheses.
type argument struct {
	*certificate.Lemma
	needs []*candidate
}

func (a *argument) stands() bool {
	return a != nil && !slices.ContainsFunc(a.needs, func(c *candidate) bool { return c.dropped })
}

// stated returns the claim without its witness.
func (g guess) stated() logic.Claim {
	var s logic.Substitution
	if g.witness != nil {
		s.Bind(g.witness, g.value)
	}
	return s.Claim(g.Claim)
}

// argue proves a goal from some hypotheses and the candidates at a round, or returns nil.
func (in *induction) argue(hypotheses []logic.Claim, round *logic.Var, goal logic.Claim) *argument {
	var at logic.Substitution
	at.Bind(in.round, round.Term())
	given := len(hypotheses)
	alive := slices.DeleteFunc(slices.Clone(in.candidates), func(c *candidate) bool { return c.dropped })
	for _, c := range alive {
		hypotheses = append(hypotheses, at.Claim(c.Claim))
	}
	lemma, used := in.deduce(hypotheses, goal)
	if lemma == nil {
		return nil
	}
	a := &argument{Lemma: lemma}
	for _, i := range used {
		if i >= given {
			a.needs = append(a.needs, alive[i-given])
		}
	}
	return a
}

// cite returns the argument with the values of its witnesses, at a round.
func (in *induction) cite(a *argument, round *logic.Var) search.Citation {
	at := map[*logic.Var]*logic.Term{}
	for _, c := range a.needs {
		if c.witness != nil {
			at[c.witness] = substitute(c.value, in.round, round.Term())
		}
	}
	return search.Citation{Lemma: a.Lemma, At: at}
}

// establish proves the conjunction of some candidates and of those that their steps need.
// If a round does not keep one, it drops that one and returns nil.
func (in *induction) establish(wanted []*candidate) *certificate.Lemma {
	var conjunction *logic.Term
	var bases, steps search.Citations
	var done []*candidate
	for i := 0; i < len(wanted); i++ {
		c := wanted[i]
		if slices.Contains(done, c) {
			continue
		}
		if !c.step.stands() {
			c.step = in.argue([]logic.Claim{{Left: in.round.Term(), Right: plus(in.previous.Term(), 1)}}, in.previous, c.stated())
		}
		if c.step != nil && c.base == nil {
			if lemma, _ := in.deduce([]logic.Claim{{Left: in.round.Term(), Right: logic.Zero()}}, c.stated()); lemma != nil {
				c.base = &argument{Lemma: lemma}
			}
		}
		if c.step == nil || c.base == nil {
			c.dropped = true
			return nil
		}
		done, wanted = append(done, c), append(wanted, c.step.needs...)
		bases, steps = append(bases, search.Citation{Lemma: c.base.Lemma}), append(steps, in.cite(c.step, in.previous))
		if conjunction == nil {
			conjunction = c.stated().Condition()
		} else {
			conjunction = logic.And(conjunction, c.stated().Condition())
		}
	}
	lemma := search.Composer{Steps: &in.Steps}.ByInduction(logic.Holds(conjunction), in.round, in.previous, bases, steps)
	if lemma == nil {
		wanted[0].dropped = true
	}
	return lemma
}

// proveFrom proves the sequent from those of the guesses that it needs, and those by induction.
func (y *system) proveFrom(start int, guesses []guess) *certificate.Lemma {
	in := &induction{Prover: y.Prover, round: y.round, previous: variable("k")}
	round := plus(y.round.Term(), start)
	calls := y.at(round)
	for _, g := range guesses {
		if g.Claim = calls.Claim(g.Claim); g.witness != nil {
			g.value = calls.Term(g.value)
		}
		in.candidates = append(in.candidates, &candidate{guess: g})
	}
	classes := make([]*argument, y.stride)
	for y.working() {
		var wanted []*candidate
		for r := range classes {
			if !classes[r].stands() {
				if classes[r] = in.argue(y.class(start, r), y.round, y.sequent.Goal); classes[r] == nil {
					return nil
				}
			}
			wanted = append(wanted, classes[r].needs...)
		}
		if len(wanted) == 0 {
			return y.conclude(in, start, nil, classes)
		} else if invariant := in.establish(wanted); invariant != nil {
			return y.conclude(in, start, invariant, classes)
		}
	}
	return nil
}

// class returns what is known at one remainder of the counter, besides the candidates.
func (y *system) class(start, r int) []logic.Claim {
	hypotheses := []logic.Claim{{Left: y.counter.Term(), Right: plus(times(y.stride, y.round.Term()), start*y.stride+r)}}
	for _, v := range y.parameters {
		if argument := y.arguments[v]; argument != nil {
			hypotheses = append(hypotheses, logic.Claim{Left: v.Term(), Right: substitute(argument, y.round, plus(y.round.Term(), start))})
		}
	}
	return append(hypotheses, y.sequent.Hypotheses.List()...)
}

// conclude puts the proof together from the classes, and the values of the counter below them.
func (y *system) conclude(in *induction, start int, invariant *certificate.Lemma, classes []*argument) *certificate.Lemma {
	var cases []search.Citations
	for n := range start * y.stride {
		lemma, _ := y.deduce(append([]logic.Claim{{Left: y.counter.Term(), Right: numeral(n)}}, y.sequent.Hypotheses.List()...), y.sequent.Goal)
		if lemma == nil {
			return nil
		}
		cases = append(cases, search.Citations{{Lemma: lemma}})
	}
	var values logic.Substitution
	parameters := map[*logic.Var]*logic.Term{}
	for v, argument := range y.arguments {
		parameters[v] = substitute(argument, y.round, plus(y.round.Term(), start))
		values.Bind(v, parameters[v])
	}
	for _, class := range classes {
		var chain search.Citations
		if invariant != nil {
			chain = append(chain, search.Citation{Lemma: invariant, At: parameters})
		}
		instance := in.cite(class, y.round)
		for witness, value := range instance.At {
			instance.At[witness] = values.Term(value)
		}
		maps.Copy(instance.At, parameters)
		cases = append(cases, append(chain, instance))
	}
	return search.Composer{Steps: &y.Steps}.ByRemainder(y.sequent, y.counter, y.round, start*y.stride, cases)
}
