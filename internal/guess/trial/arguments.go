package trial

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/guess/model"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

const (
	// smallest is how many tuples are tried in order, before any other.
	smallest = 40
	// maxNumbers bounds those that are taken from the text and from counterexamples.
	maxNumbers = 40
	// maxRepeats ends a pass that draws nothing new.
	maxRepeats = 200
	// solvingTurns is for how many draws of a pass the requirements are also solved.
	solvingTurns = 400
)

// arguments supplies the tuples with which to call one procedure.
type arguments struct {
	arity int
	// suggested come from counterexamples.
	suggested [][]logic.Int
	numbers   []logic.Int
	random    *rand.Rand

	// The finder solves the requirements, for the terms that are the parameters.
	finder       *model.Finder
	requirements []*logic.Term
	parameters   []*logic.Term

	// settled has the tuples that a longer run would not change, and met those that meet the requirements.
	settled map[string]bool
	met     [][]logic.Int
}

func (t *trial) newArguments(subject *derivation.Constant, procedure *interpret.Procedure) *arguments {
	a := &arguments{arity: procedure.Arity, random: rand.New(rand.NewPCG(1, 2)), settled: map[string]bool{}}
	note := func(n logic.Int) {
		if n.BitLen() > 1 && n.BitLen() < 128 && len(a.numbers) < maxNumbers && !slices.ContainsFunc(a.numbers, n.Equal) {
			a.numbers = append(a.numbers, n)
		}
	}
	text := t.unit.Sources.File(subject.Span.Start).Slice(subject.Span)
	for _, digits := range regexp.MustCompile(`\b[0-9][0-9_]*`).FindAllString(text, -1) {
		n, _ := logic.ParseInt(strings.ReplaceAll(digits, "_", ""))
		note(n)
	}
	for _, typ := range procedure.Source.Signature.In {
		switch typ := typ.(type) {
		case logic.Claim:
			a.requirements = append(a.requirements, typ.Condition())
		case logic.Nat:
			a.parameters = append(a.parameters, typ.Term)
		default:
			a.parameters = append(a.parameters, logic.Zero())
		}
	}
	a.finder = model.NewFinder(t.unit.Derivation.Theory, slices.Clone(a.numbers))
	for _, n := range slices.Sorted(maps.Keys(t.suspects)) {
		if suspect := t.suspects[n]; suspect.Owner == subject.Name.Text && suspect.Values != nil && len(a.suggested) < maxNumbers {
			if tuple := a.finder.State(a.parameters, suspect.Values); tuple != nil {
				a.suggested = append(a.suggested, tuple)
			}
			for _, v := range t.unit.Obligations[n-1].Vars() {
				note(suspect.Values[v])
			}
		}
	}
	for _, parameter := range a.parameters { // so that each gets a value
		a.requirements = append(a.requirements, logic.Compare(logic.Zero(), logic.RelAtMost, parameter))
	}
	return a
}

// all yields the smallest tuples, those that were suggested, and then random ones without end.
func (a *arguments) all(bits int) iter.Seq[[]logic.Int] {
	return func(yield func([]logic.Int) bool) {
		tried, repeats := map[string]bool{}, 0
		offer := func(tuple []logic.Int) bool {
			key := fmt.Sprint(tuple)
			if repeats++; tuple == nil || tried[key] || a.settled[key] {
				return repeats < maxRepeats
			}
			tried[key], repeats = true, 0
			return yield(tuple)
		}
		for _, tuple := range slices.Concat(ascending(a.arity, smallest), a.suggested) {
			if !offer(tuple) {
				return
			}
		}
		for turn := 0; offer(a.draw(turn, bits)); {
			turn++
		}
	}
}

func (a *arguments) record(tuple []logic.Int, err error) {
	if !errors.Is(err, running.ErrStepLimit) {
		a.settled[fmt.Sprint(tuple)] = true
	}
	if err == nil {
		a.met = append(a.met, tuple)
	}
}

// ascending returns the first tuples in the order of their sums.
func ascending(arity, count int) (list [][]logic.Int) {
	var fill func(tuple []logic.Int, sum int64)
	fill = func(tuple []logic.Int, sum int64) {
		if len(tuple) == arity-1 {
			list = append(list, append(slices.Clone(tuple), logic.NewInt(sum)))
			return
		}
		for n := int64(0); n <= sum && len(list) < count; n++ {
			fill(append(tuple, logic.NewInt(n)), sum-n)
		}
	}
	for sum := int64(0); len(list) < count; sum++ {
		fill(nil, sum)
	}
	return list
}

// draw takes turns between a solution of the requirements, a change to a tuple that met them, and a new tuple.
func (a *arguments) draw(turn, bits int) []logic.Int {
	if turn%4 == 0 && len(a.requirements) > a.arity && turn < solvingTurns {
		if found := a.finder.Examples(a.requirements, 1+turn/4%6, 6, nil); found != nil {
			return a.finder.State(a.parameters, found[len(found)-1])
		}
	}
	if turn%2 == 1 && len(a.met) > 0 {
		tuple := slices.Clone(a.met[a.random.IntN(len(a.met))])
		tuple[a.random.IntN(a.arity)] = a.number(bits)
		return tuple
	}
	tuple := make([]logic.Int, a.arity)
	for k := range tuple {
		tuple[k] = a.number(bits)
	}
	return tuple
}

// number is near one of the text's or the product of two, or all ones in binary, or else random.
func (a *arguments) number(bits int) logic.Int {
	pick := func() logic.Int { return a.numbers[a.random.IntN(len(a.numbers))] }
	near := func(n logic.Int) logic.Int { return n.Add(logic.NewInt(a.random.Int64N(4))).Monus(logic.NewInt(1)) }
	switch kind := a.random.IntN(16); {
	case kind < 4 && a.numbers != nil:
		return near(pick())
	case kind == 4 && a.numbers != nil:
		return near(pick().Mul(pick()))
	case kind == 5:
		ones, _ := logic.NewInt(2).Pow(logic.NewInt(a.random.Int64N(min(5*int64(bits), 60))))
		return near(ones).Monus(logic.NewInt(1))
	}
	return logic.NewInt(a.random.Int64N(2 << a.random.IntN(bits)))
}
