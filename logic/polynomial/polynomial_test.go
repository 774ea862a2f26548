package polynomial_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testlogic"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/polynomial"
)

const seeds = 500

// world is a random claim, read as polynomials, and a point to evaluate them at.
type world struct {
	*testing.T
	*testlogic.Random
	polynomial.Reader
	theory *logic.Theory
	claim  logic.Claim
	at     logic.Valuation
}

func eachWorld(t *testing.T, test func(w *world)) {
	for seed := range uint64(seeds) {
		w := &world{T: t, Random: testlogic.NewRandom(seed), Reader: polynomial.Reader{Ring: &polynomial.Ring{Fuel: math.MaxInt}}}
		w.Surface = seed%2 == 1
		const definitions = "fun f(a, b) = a * a - b;"
		leaves := []string{"x", "y", "z", "f(x, y)", "f(z - x, 2)", "18446744073709551616"}[:2+seed%5]
		claim := w.Random.Term(4, leaves...) + []string{"=", "<=", "<"}[seed%3] + w.Random.Term(3, leaves...)
		if seed%4 == 1 {
			claim += []string{" && x != y", " || x > y", " ==> x < 3"}[seed/4%3]
		}
		theory, s := testlogic.Sequent(t, definitions, claim)
		w.theory, w.claim, w.at = theory, s.Goal, w.Random.Values(s.Vars(), 6)
		test(w)
	}
}

func (w *world) evaluate(t *logic.Term) logic.Int {
	evaluator := logic.Evaluator{Theory: w.theory, Fuel: math.MaxInt}
	value, err := evaluator.Value(t, w.at)
	if err != nil {
		w.Fatal(err)
	}
	return value
}

// value is the meaning of a polynomial, written without the Ring.
func (w *world) value(p polynomial.Poly) (sum logic.Int) {
	for _, m := range p {
		product := m.Coefficient
		for _, a := range m.Atoms {
			product = product.Mul(w.atom(a))
		}
		sum = sum.Add(product)
	}
	return sum
}

func (w *world) atom(a *polynomial.Atom) logic.Int {
	switch a.Kind {
	case polynomial.Variable:
		return w.at[a.Var]
	case polynomial.Monus:
		return w.value(a.Args[0]).Monus(logic.Int{})
	case polynomial.Product:
		return w.value(a.Args[0]).Mul(w.value(a.Args[1]))
	case polynomial.Division:
		return w.value(a.Args[0]).Div(w.value(a.Args[1]))
	case polynomial.Remainder:
		return w.value(a.Args[0]).Mod(w.value(a.Args[1]))
	case polynomial.Power:
		return w.evaluate(logic.Pow(logic.Num(w.value(a.Args[0])), logic.Num(w.value(a.Args[1]))))
	case polynomial.IfZero, polynomial.IfNatural:
		if w.holds(a.Guard()) {
			return w.value(a.Args[1])
		}
		return w.value(a.Args[2])
	}
	return w.evaluate(logic.Call(a.Name, logic.Num(w.value(a.Args[0])), logic.Num(w.value(a.Args[1]))))
}

func (w *world) holds(c polynomial.Constraint) bool {
	sign := w.value(c.Poly).Sign()
	return [...]bool{polynomial.Zero: sign == 0, polynomial.NonZero: sign != 0, polynomial.NonNegative: sign >= 0}[c.Relation]
}

func TestNormalFormsKeepValues(t *testing.T) {
	eachWorld(t, func(w *world) {
		for _, term := range [...]*logic.Term{w.claim.Left, w.claim.Right} {
			p := w.Reader.Term(term)
			if have, want := w.value(p), w.evaluate(term); !have.Equal(want) {
				t.Errorf("%s is %s, and its normal form %s", term, want, have)
			}
			for i, m := range p {
				if m.Coefficient.Sign() <= 0 || i > 0 && polynomial.Order(p[i-1].Atoms, m.Atoms) <= 0 {
					t.Errorf("monomial %d of %s is out of order or not positive", i, term)
				}
			}
		}
	})
}

func TestConstraintsKeepTruth(t *testing.T) {
	eachWorld(t, func(w *world) {
		c, holds := w.Claim(w.claim), w.evaluate(w.claim.Left).Equal(w.evaluate(w.claim.Right))
		if w.holds(c) != holds || w.holds(w.Ring.Not(c)) == holds {
			t.Errorf("%s or its negation is misread", w.claim)
		}
		scaled := w.Ring.Shift(w.Ring.Mul(polynomial.Constant(logic.NewInt(int64(w.IntN(9)-4))), c.Poly), int64(w.IntN(9)-4))
		for _, relation := range [...]polynomial.Relation{polynomial.Zero, polynomial.NonZero, polynomial.NonNegative} {
			c := polynomial.Constraint{Poly: scaled, Relation: relation}
			if holds := w.holds(c); w.holds(w.Ring.Cut(c)) != holds || c.True() && !holds || c.False() && holds {
				t.Errorf("a cut or a test of signs is wrong on a multiple of %s", w.claim)
			}
		}
	})
}

func TestReplaceIsSubstitution(t *testing.T) {
	eachWorld(t, func(w *world) {
		for _, v := range (logic.Sequent{Goal: w.claim}).Vars() {
			var substitution logic.Substitution
			if w.Surface && w.evaluate(w.claim.Right).BitLen() > 6 {
				continue // it may become an exponent
			}
			substitution.Bind(v, w.claim.Right)
			replaced := w.Ring.Replace(w.Reader.Term(w.claim.Left), w.Ring.Var(v).Atom(), w.Reader.Term(w.claim.Right))
			if !w.value(replaced).Equal(w.evaluate(substitution.Term(w.claim.Left))) {
				t.Errorf("replacing %s in %s by %s", v.Name(), w.claim.Left, w.claim.Right)
			}
		}
	})
}

func TestSmallIdentityAgreesWithNormalForms(t *testing.T) {
	identities := 0
	for seed := range uint64(seeds) {
		r := testlogic.NewRandom(seed)
		parts := strings.NewReplacer("A", r.Term(2, "x", "y"), "B", r.Term(1, "x", "z"), "C", r.Term(1, "y", "2147483647"))
		_, s := testlogic.Sequent(t, "", parts.Replace([]string{"A * (B + C) = C * A + A * B", "A * s(B) = A + B * A", "A + B = B + C", "A * B = A * C"}[seed%4]))
		reader := polynomial.Reader{Ring: &polynomial.Ring{Fuel: math.MaxInt}}
		if polynomial.SmallIdentity(s.Goal) {
			if identities++; !reader.Term(s.Goal.Left).Equal(reader.Term(s.Goal.Right)) {
				t.Errorf("%s is no identity", s)
			}
		}
	}
	if identities < seeds/4 {
		t.Errorf("only %d identities were seen", identities)
	}
}

func TestSmallIdentityDoesNotOverflow(t *testing.T) {
	power := func(base string, n int) string { return strings.Join(slices.Repeat([]string{base}, n), " * ") }
	for _, claim := range []string{
		"65536 * 65536 * 65536 * 65536 * x = 0",
		"4294967296 * 4294967296 = 0",
		"18446744073709551616 = 0",
		"0 * x + (" + power("x", 16) + ") * (" + power("x", 16) + ") = y",
		"a + b + c + d + e + f + g + h + i + j + k + l + m = a + b + c + d + e + f + g + h + i + j + k + l + n",
	} {
		if _, s := testlogic.Sequent(t, "", claim); polynomial.SmallIdentity(s.Goal) {
			t.Errorf("%s is taken for an identity", claim)
		}
	}
}

func TestFuelEndsAnExpansion(t *testing.T) {
	_, s := testlogic.Sequent(t, "", strings.Repeat("(a + b + c + d + e + f) * ", 60)+"1 = 0")
	reader := polynomial.Reader{Ring: &polynomial.Ring{Fuel: 1000}}
	if err := polynomial.Try(func() { reader.Claim(s.Goal) }); !errors.Is(err, polynomial.ErrOutOfFuel) {
		t.Errorf("got %v", err)
	}
}

func TestHugePowersStayAtoms(t *testing.T) {
	for _, power := range []string{"2 ^ 18446744073709551616", "2 ^ 9223372036854775807", "(2 ^ 1000) ^ 100000", "(x + 1) ^ 1000000", "0 ^ x"} {
		_, s := testlogic.Sequent(t, "", power+" = 0")
		reader := polynomial.Reader{Ring: &polynomial.Ring{Fuel: 1000}}
		if a := reader.Term(s.Goal.Left).Atom(); a == nil || a.Kind != polynomial.Power {
			t.Errorf("%s is no power", power)
		}
	}
}
