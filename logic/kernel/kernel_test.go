package kernel_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	d "github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/kernel"
)

// derive returns a derivation that the kernel accepts.
func derive(t *testing.T, text string) *d.Program {
	t.Helper()
	unit := reading.Full.Infer(source.Input{Path: "test.loop", Data: []byte(text)})
	if unit.Errors != nil {
		t.Fatal(unit.Sources.Render(unit.Errors[0], false))
	}
	if _, err := kernel.Check(unit.Derivation); err != nil {
		t.Fatalf("before any corruption: %v", err)
	}
	return unit.Derivation
}

// all returns the parts of a derivation of one type, in the order of its fields, each once.
func all[Part any](p *d.Program) (parts []*Part) {
	seen := map[*Part]bool{}
	var walk func(reflect.Value)
	walk = func(v reflect.Value) {
		switch v.Kind() {
		case reflect.Pointer, reflect.Interface:
			walk(v.Elem())
		case reflect.Slice:
			for i := range v.Len() {
				walk(v.Index(i))
			}
		case reflect.Struct:
			if !strings.HasSuffix(v.Type().PkgPath(), "/derivation") {
				return
			}
			if part, ok := v.Addr().Interface().(*Part); ok && !seen[part] {
				seen[part], parts = true, append(parts, part)
			}
			for i := range v.NumField() {
				walk(v.Field(i))
			}
		default:
		}
	}
	walk(reflect.ValueOf(p))
	return parts
}

func first[Part any](p *d.Program) *Part { return all[Part](p)[0] }

func last[Part any](p *d.Program) *Part {
	parts := all[Part](p)
	return parts[len(parts)-1]
}

func num(n int64) *logic.Term      { return logic.Num(logic.NewInt(n)) }
func nat(t *logic.Term) logic.Type { return logic.Nat{Term: t} }
func stray() *logic.Var            { return logic.NewVar("stray", logic.Span{}) }

func refusal(t *testing.T, p *d.Program) kernel.Error {
	t.Helper()
	checked, err := kernel.Check(p)
	refused, ok := errors.AsType[*kernel.Error](err)
	if !ok || checked.Valid() {
		t.Fatalf("the kernel accepts the corrupted derivation (error %v)", err)
	}
	return *refused
}

func suite(t *testing.T, test func(t *testing.T, text string)) {
	paths, _ := filepath.Glob(testenv.Repository(t, "testdata", "suite", "certified", "*.loop"))
	if len(paths) == 0 {
		t.Fatal("the suite is missing")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, string(text)) })
	}
}

// Each "by #n" of the suite is corrupted in each way, one at a time.
func TestEveryCitationIsChecked(t *testing.T) {
	suite(t, func(t *testing.T, text string) {
		p := derive(t, text)
		for _, conversion := range all[d.Conversion](p) {
			cited := conversion.By
			for i, n := range cited {
				original := p.Obligations[n-1]
				goal, facts := original.Goal, original.Hypotheses
				for _, forged := range []logic.Sequent{
					{Hypotheses: facts, Goal: logic.Claim{Left: logic.Succ(goal.Left), Right: goal.Right}},
					{Hypotheses: facts, Goal: logic.Claim{Left: goal.Left, Right: logic.Succ(goal.Right)}},
					{Hypotheses: facts.With(logic.Claim{Left: num(7), Right: num(8)}), Goal: goal},
					{Hypotheses: logic.FactsOf(append([]logic.Claim{{Left: num(7), Right: num(8)}}, facts.List()...)...), Goal: goal},
				} {
					p.Obligations[n-1] = forged
					refusal(t, p)
				}
				p.Obligations[n-1] = original
				for _, other := range []int{0, n + 1, n - 1} {
					cited[i] = other
					refusal(t, p)
				}
				cited[i] = n
				conversion.By = slices.Concat(cited[:i], cited[i+1:])
				if message := refusal(t, p).Message; strings.HasPrefix(message, "no step cites") {
					t.Errorf("without #%d, its conversion still passes", n)
				}
				conversion.By = cited
			}
		}
	})
}

// Each type that a derivation of the suite states is replaced, one at a time.
func TestEveryStatedTypeIsChecked(t *testing.T) {
	suite(t, func(t *testing.T, text string) {
		p := derive(t, text)
		var stated []*logic.Type
		for _, use := range all[d.Use](p) {
			stated = append(stated, &use.Has)
		}
		for _, conversion := range all[d.Conversion](p) {
			stated = append(stated, &conversion.To)
		}
		for _, typed := range all[d.Typed](p) {
			stated = append(stated, &typed.Type)
		}
		for _, loop := range all[d.Loop](p) {
			for i := range loop.After {
				stated = append(stated, &loop.After[i])
			}
		}
		for _, place := range stated {
			original := *place
			for _, forged := range []logic.Type{nil, nat(num(987654321)), logic.TypeVar{Name: "Forged"}} {
				*place = forged
				refusal(t, p)
			}
			*place = original
		}
	})
}

func TestOnlyCheckMakesAValidResult(t *testing.T) {
	if new(kernel.Checked).Valid() || (*kernel.Checked)(nil).Valid() {
		t.Error("a zero value is valid")
	}
	refusal(t, nil)
	refusal(t, new(d.Program))
}

func TestResultIsACopy(t *testing.T) {
	p := derive(t, "lemma wrong: 0 = 1;")
	checked, _ := kernel.Check(p)
	p.Obligations[0].Goal = logic.Truth()
	if name, _ := checked.Lemma(1); name != "wrong" || checked.Len() != 1 || checked.Obligation(1).Goal.Trivial() {
		t.Errorf("the checked obligation changed to %s", checked.Obligation(1))
	}
}

func TestPartsAreCheckedAsOne(t *testing.T) {
	p := derive(t, "cst A = 1 :> nat(0 + 1); cst B = A :> nat(1 + 0);")
	head := &d.Program{Theory: p.Theory, Steps: p.Steps[:1], Obligations: p.Obligations[:1]}
	tail := &d.Program{Theory: p.Theory, Steps: p.Steps[1:], Obligations: p.Obligations[1:]}
	if checked, err := kernel.CheckParts(slices.Values([]*d.Program{head, tail})); err != nil || checked.Len() != 2 {
		t.Fatal(err)
	}
	foreign := &d.Program{Theory: new(logic.Theory), Steps: tail.Steps, Obligations: tail.Obligations}
	for _, parts := range [][]*d.Program{nil, {tail}, {tail, head}, {head, head}, {head, foreign}} {
		if _, err := kernel.CheckParts(slices.Values(parts)); err == nil {
			t.Errorf("the kernel accepts %v", parts)
		}
	}
}
