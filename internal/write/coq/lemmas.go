package coq

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
)

// lemma is a sequent that Coq has a proof of, for all values of its parameters.
type lemma struct {
	name string
	parameters
	logic.Sequent
	// core is the same with variables for its shared terms, which its first hypotheses define.
	// Where there are no cuts, it is the lemma itself.
	core *lemma
	cuts []cut
}

// state returns a lemma, the scope of its parameters, and the sentence that states it.
func (f *file) state(name string, sequent logic.Sequent, whole bool, first ...*logic.Var) (*lemma, *scope, string) {
	s := f.newScope()
	s.whole = whole
	for _, v := range first {
		s.variable(v)
	}
	var claims []string
	for _, hypothesis := range sequent.Hypotheses.List() {
		claims = append(claims, s.claim(hypothesis, implicationLevel-1))
	}
	text := strings.Join(append(claims, s.claim(sequent.Goal, anyLevel)), " -> ")
	if len(s.vars) > 0 {
		text = "forall " + strings.Join(each(s.vars, s.variable), " ") + " : nat, " + text
	}
	l := &lemma{name: name, parameters: s.parameters, Sequent: sequent}
	l.core, s.closed = l, true
	return l, s, name + s.functionBinders() + " :\n  " + text
}

// prove writes a lemma and its proof, after all that this rests on. The heading comes before its name.
func (f *file) prove(heading, name string, sequent logic.Sequent, proved Proved, numbers []int) *lemma {
	l, s, statement := f.state(name, sequent, false)
	c := cutter{sharing: &f.sharing}
	hypotheses, goal := each(sequent.Hypotheses.List(), c.claim), c.claim(sequent.Goal)
	measure := each(proved.Proof.Measure, func(t *logic.Term) *logic.Term { return c.term(t, true) })
	if l.cuts = c.cuts; len(l.cuts) == 0 {
		f.sentences("%s %s.\nProof.\n  %s\nQed.", heading, statement, s.argue(l, proved, numbers, measure))
		return l
	}
	vars, args := slices.Clone(l.vars), s.arguments(l.parameters)
	var equations []logic.Claim
	var same []string
	for _, cut := range l.cuts {
		vars, equations = append(vars, cut.variable), append(equations, logic.Claim{Left: cut.variable.Term(), Right: cut.body})
		args, same = append(args, s.atom(cut.term)), append(same, apply("B.same", s.atom(cut.term)))
	}
	core, inner, coreStatement := f.state(f.global(name+"_core"), logic.Sequent{Hypotheses: logic.FactsOf(append(equations, hypotheses...)...), Goal: goal}, true, vars...)
	l.core = core
	f.sentences("Local Lemma %s.\nProof.\n  %s\nQed.", coreStatement, inner.argue(l, proved, numbers, measure))
	args = append(each(core.funcs, s.function), args[len(l.funcs):]...)
	f.sentences("%s %s.\nProof.\n  exact %s.\nQed.", heading, statement,
		abstraction(numberBinders(each(l.vars, s.variable)), apply(core.name, append(args, same...)...)))
	return l
}

// argue returns the proof of l's core. The certificate knows its hypotheses by the numbers, if there are any.
func (s *scope) argue(l *lemma, proved Proved, numbers []int, measure []*logic.Term) string {
	if proved.Proof.Root != nil {
		return s.replay(l, proved, numbers, measure)
	}
	var given logic.TermMap[string]
	names := each(l.core.vars, s.variable)
	for _, hypothesis := range l.core.Hypotheses.List() {
		names = append(names, s.local("H"))
		given.Set(hypothesis.Key(), s.asEquality(hypothesis, names[len(names)-1]))
	}
	goal := l.core.Goal.Condition()
	proof, evident := s.evident(goal, &given)
	if !evident { // an identity of polynomials, whose denial is a contradiction
		proved.Proof = &certificate.Proof{Root: &certificate.Step{Rule: certificate.Denial}}
		return s.replay(l, proved, numbers, nil)
	}
	return introduce(names) + "exact " + apply("T.shown", s.propositionReading(goal), proof) + "."
}

func introduce(names []string) string {
	if len(names) == 0 {
		return ""
	}
	return "intros " + strings.Join(names, " ") + ". "
}

// helper returns the lemma for a sequent that the program does not state, and writes it if it is new.
func (f *file) helper(name string, sequent logic.Sequent, proof *certificate.Proof, from Proved) *lemma {
	if f.helpers[sequent] == nil {
		from.Sequent, from.Proof = sequent, proof
		f.helpers[sequent] = f.prove("Local Lemma", f.global(name), sequent, from, nil)
	}
	return f.helpers[sequent]
}

// use is an obligation as the program cites it: a lemma, with its parameters and claims in the obligation's own variables.
// One that is evident from its hypotheses has no name, and is proved in its place.
type use struct {
	name string
	parameters
	logic.Sequent
}

// obligation writes obligation n, with only the hypotheses that its proof uses, so that a constant depends on no more than it must.
func (f *file) obligation(n int, own logic.Sequent, proved Proved) use {
	numbers := hypothesesUsed(proved)
	stated, own := keeping(proved.Sequent, numbers), keeping(own, numbers)
	if certificate.Evident(own.Goal, func(c logic.Claim) bool { return slices.ContainsFunc(own.Hypotheses.List(), c.Equal) }) {
		return use{Sequent: own}
	}
	l := f.prove(comment(proved.Origin)+"\nLemma", f.global("obligation_"+strconv.Itoa(n)), stated, proved, numbers)
	var renaming logic.Substitution
	renaming.BindAll(stated.Vars(), each(own.Vars(), (*logic.Var).Term))
	return use{l.name, parameters{l.funcs, each(l.vars, func(v *logic.Var) *logic.Var { return renaming.Lookup(v).Var() })}, own}
}

// hypothesesUsed returns the numbers of those that a proof needs, in order.
func hypothesesUsed(proved Proved) []int {
	used := map[int]bool{}
	for _, i := range proved.Proof.Given {
		used[i] = true
	}
	for _, step := range inOrder(proved.Proof.Root) {
		if step.Rule == certificate.Hypothesis {
			used[step.Index] = true
		}
		for i := 0; step.Rule == certificate.Induct && i < proved.Hypotheses.Len(); i++ {
			used[i] = true
		}
	}
	return append([]int{}, slices.Sorted(maps.Keys(used))...)
}

func keeping(s logic.Sequent, numbers []int) logic.Sequent {
	return logic.Sequent{Hypotheses: logic.FactsOf(each(numbers, s.Hypotheses.At)...), Goal: s.Goal}
}

// inOrder returns the steps that a root rests on, each after its premises.
func inOrder(root *certificate.Step) (steps []*certificate.Step) {
	seen := map[*certificate.Step]bool{nil: true}
	var visit func(*certificate.Step)
	visit = func(step *certificate.Step) {
		if !seen[step] {
			seen[step] = true
			for _, premise := range step.Premises {
				visit(premise)
			}
			steps = append(steps, step)
		}
	}
	visit(root)
	return steps
}
