package main

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// tally counts the valid mutants of a set. One is wrong if some call breaks a claim of it.
type tally struct{ made, wrong, shown, certified int }

func (b *bench) mutants() error {
	fmt.Println("| set | mutants | wrong | refuted by a call that fails | wrong and certified |\n|---|--:|--:|--:|--:|")
	var total tally
	for _, set := range b.sets {
		paths, err := b.paths(set)
		if err != nil {
			return err
		}
		before := total
		for _, path := range paths {
			if err := b.mutate(path, &total); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			}
		}
		fmt.Printf("| %s | %d | %d | %d | %d |\n", set, total.made-before.made, total.wrong-before.wrong, total.shown-before.shown, total.certified-before.certified)
	}
	fmt.Printf("\nIn all, %d of %d wrong mutants are refuted by a call: %.1f%%.\n", total.shown, total.wrong, 100*float64(total.shown)/float64(max(total.wrong, 1)))
	if total.certified > 0 {
		return errors.New("a wrong mutant is certified")
	}
	return nil
}

func (b *bench) mutate(path string, t *tally) error {
	input, err := load.Read(path)
	if err != nil {
		return err
	}
	seed := fnv.New64()
	seed.Write([]byte(filepath.Base(path)))
	random := rand.New(rand.NewPCG(seed.Sum64(), 0))
	for made, tries := 0, 0; made < b.mutantsOf && tries < 100*b.mutantsOf; tries++ {
		text, change := mutant(string(input.Data), random)
		unit := reading.Full.Infer(source.Input{Path: path, Data: []byte(text)})
		if unit.Errors != nil || text == string(input.Data) {
			continue
		}
		made, t.made = made+1, t.made+1
		file, err := b.certify([]byte(text))
		if err != nil {
			return err
		}
		switch {
		case slices.ContainsFunc(file.Obligations, func(o struct{ Call *loopw.Call }) bool { return o.Call != nil && fails(unit, *o.Call) }):
			t.wrong, t.shown = t.wrong+1, t.shown+1
		case file.Status == loopw.Refuted || failsSomewhere(unit, random):
			fmt.Printf("<!-- %s, with %s, is %s and has no call that fails -->\n", filepath.Base(path), change, file.Status)
			if t.wrong++; file.Status == loopw.Certified {
				t.certified++
			}
		}
	}
	return nil
}

// kindred are the tokens that may stand for each other.
var kindred = [][]string{{"+", "-", "*", "/", "%"}, {"<", "<=", ">", ">=", "=", "!="}, {"&&", "||"}, {"inc", "dec"}}

// mutant replaces one token outside the comments: a numeral by its neighbour, a name by another, or an operator.
func mutant(text string, random *rand.Rand) (changed, change string) {
	places := regexp.MustCompile(`//.*|==>|:=|[<>!]=|&&|\|\||\w+|[-+*/%<>=]`).FindAllStringIndex(text, -1)
	pick := func() (int, string) { at := places[random.IntN(len(places))]; return at[0], text[at[0]:at[1]] }
	at, token := pick()
	other := token
	if n, err := strconv.Atoi(token); err == nil {
		other = strconv.Itoa(max(n+2*random.IntN(2)-1, 0))
	} else if kin := slices.IndexFunc(kindred, func(kin []string) bool { return slices.Contains(kin, token) }); kin >= 0 {
		other = kindred[kin][random.IntN(len(kindred[kin]))]
	} else if !strings.HasPrefix(token, "//") {
		_, other = pick()
	}
	return text[:at] + other + text[at+len(token):], fmt.Sprintf("%s for %s in line %d", other, token, 1+strings.Count(text[:at], "\n"))
}

func broken(err error) bool {
	_, is := errors.AsType[*interpret.Broken](err)
	return is
}

// fails is what "loopw run --check --call" does.
func fails(unit *frontend.Unit, call loopw.Call) bool {
	_, err := interpret.Prepare(unit.Derivation, interpret.Stated(unit.Obligations)).Call(context.Background(), 100_000_000, call.Procedure, call.Arguments)
	return broken(err)
}

// failsSomewhere is a second opinion, from uniform random arguments below ever larger bounds.
func failsSomewhere(unit *frontend.Unit, random *rand.Rand) bool {
	const stepsForBound, stepsForCall, costOfCall = 500_000, 250_000, 100
	ctx := context.Background()
	for _, step := range unit.Derivation.Steps {
		constant, ok := step.(*derivation.Constant)
		if !ok {
			continue
		}
		procedure, err := interpret.PrepareProcedure(ctx, unit.Derivation, constant.Name, interpret.Stated(unit.Obligations), stepsForCall)
		for _, bound := range []int64{4, 12, 40, 150, 1000, 20_000} {
			for left := int64(stepsForBound); err == nil && left > 0; left -= procedure.Steps() + costOfCall {
				numbers := make([]logic.Int, procedure.Arity)
				for i := range numbers {
					numbers[i] = logic.NewInt(random.Int64N(bound))
				}
				if _, err := procedure.Call(ctx, stepsForCall, numbers...); broken(err) {
					return true
				}
			}
		}
	}
	return false
}
