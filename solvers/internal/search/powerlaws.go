package search

import (
	"sync"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/polynomial"
)

// powerLaw names a law of powers. The checker knows none: each is a lemma, proved by
// induction when it is first cited, from those that come before it.
type powerLaw int

const (
	oneToThe powerLaw = iota
	positivePower
	sumOfExponents
	productOfBases
	towerOfPowers
	bernoulli
	largerBase
	sumOfBases
	congruentBases
	powerLawCount
)

// statement returns the law, with c as the exponent for the induction.
func (law powerLaw) statement(a, b, c, d *logic.Term) logic.Sequent {
	one, sum := logic.Succ(logic.Zero()), logic.Add(a, b)
	equal := func(t, u *logic.Term) logic.Sequent { return logic.Sequent{Goal: logic.Relate(t, logic.RelEqual, u)} }
	atMost := func(t, u *logic.Term) logic.Sequent { return logic.Sequent{Goal: logic.Relate(t, logic.RelAtMost, u)} }
	switch pow := logic.Pow; law {
	case oneToThe:
		return equal(pow(one, c), one)
	case positivePower:
		return atMost(one, pow(logic.Succ(a), c))
	case sumOfExponents:
		return equal(pow(a, logic.Add(b, c)), logic.Mul(pow(a, b), pow(a, c)))
	case productOfBases:
		return equal(pow(logic.Mul(a, b), c), logic.Mul(pow(a, c), pow(b, c)))
	case towerOfPowers:
		return equal(pow(pow(a, b), c), pow(a, logic.Mul(b, c)))
	case bernoulli:
		return atMost(logic.Succ(logic.Mul(c, a)), pow(logic.Succ(a), c))
	case largerBase:
		return atMost(pow(a, c), pow(sum, c))
	case sumOfBases:
		s := atMost(logic.Add(pow(a, c), pow(b, c)), pow(sum, c))
		s.Hypotheses = logic.FactsOf(logic.Relate(one, logic.RelAtMost, c))
		return s
	default:
		return equal(logic.Mod(pow(logic.Add(a, logic.Mul(b, d)), c), d), logic.Mod(pow(a, c), d))
	}
}

// provedLaw is a law of powers with the variables a, b, c and d of its statement.
type provedLaw struct {
	once sync.Once
	vars [4]*logic.Var
	*trigger
}

var provedLaws [powerLawCount]provedLaw

// proved returns the law as a lemma. Its proof is the same for every problem, and no budget pays for it.
func (law powerLaw) proved() *provedLaw {
	const steps = 1_000_000
	l := &provedLaws[law]
	l.once.Do(func() {
		for i, name := range [...]string{"a", "b", "c", "d"} {
			l.vars[i] = logic.NewVar(name, logic.Span{})
		}
		s := law.statement(l.vars[0].Term(), l.vars[1].Term(), l.vars[2].Term(), l.vars[3].Term())
		result := Run(Task{Theory: new(logic.Theory), Sequent: s, Measure: []*logic.Term{l.vars[2].Term()},
			Effort: Effort{Depth: 2, Width: 1}, Cases: l.vars[2:3], Steps: steps, barredLaws: powerLawCount - law})
		l.trigger = &trigger{Law: &Law{Sequent: s, Lemma: &certificate.Lemma{Sequent: s, Proof: result.Proof}}, vars: s.Vars()}
	})
	return l
}

func (p *prover) knows(law powerLaw) bool {
	return law < powerLawCount-p.barredLaws && law.proved().Lemma.Proof != nil
}

// citePower returns the law at values for a, b, c and d.
func (p *prover) citePower(law powerLaw, a, b, c, d poly, premises ...*fact) *fact {
	l := law.proved()
	at := &polynomial.Reader{Ring: &p.Ring, Values: map[*logic.Var]poly{l.vars[0]: a, l.vars[1]: b, l.vars[2]: c, l.vars[3]: d}}
	return p.cite(l.trigger, at, 0, premises)
}
