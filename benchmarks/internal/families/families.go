// Package families generates problems that grow with a parameter. Each is true
// by construction, and has a variant that is false by construction.
package families

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Problem is the text of one file, and its path below the folder of all.
type Problem struct{ Path, Text string }

// statement is a lemma whose conclusion is an equality, and whose hypotheses can be met.
type statement struct {
	definitions string
	hypotheses  []string
	left, right string
}

// Generate returns the problems of every family at each size, which is at
// least 1. One problem depends only on the seed, its family and its size.
func Generate(seed uint64, sizes []int) []Problem {
	var problems []Problem
	for _, family := range []struct {
		name     string
		generate func(*rand.Rand, int) statement
	}{{"polynomial", polynomial}, {"monus", monus}, {"chain", chain}, {"recursive", recursive}} {
		for _, size := range sizes {
			random := rand.New(rand.NewPCG(seed, uint64(size)))
			name := fmt.Sprintf("%s_%03d", family.name, size)
			s := family.generate(random, size)
			problems = append(problems, Problem{family.name + "/" + name + ".loop", s.text(name, "certified")})
			// The sides now differ, but only once a variable that nothing bounds is large.
			s.right = fmt.Sprintf("%s + (x0 - %d)", s.right, random.IntN(2*size))
			problems = append(problems, Problem{"false/" + name + ".loop", s.text(name, "refuted")})
		}
	}
	return problems
}

func (s statement) text(name, verdict string) string {
	premises := ""
	if len(s.hypotheses) > 0 {
		premises = strings.Join(s.hypotheses, ",\n  ") + "\n  |- "
	}
	return fmt.Sprintf("// expect: %s\n%slemma %s:\n  %s%s\n  = %s;\n", verdict, s.definitions, name, premises, s.left, s.right)
}

func shuffled(random *rand.Rand, items []string) []string {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items
}

// polynomial equates a product of two sums of size + 1 terms with its expansion.
func polynomial(random *rand.Rand, size int) statement {
	var sums [2][]string
	for i := range 2 * (size + 1) {
		sums[i%2] = append(sums[i%2], fmt.Sprintf("%d * x%d", 1+random.IntN(9), random.IntN(size+1)))
	}
	var products []string
	for _, a := range sums[0] {
		for _, b := range sums[1] {
			products = append(products, b+" * "+a)
		}
	}
	return statement{
		left:  "(" + strings.Join(sums[0], " + ") + ") * (" + strings.Join(sums[1], " + ") + ")",
		right: strings.Join(shuffled(random, products), " + "),
	}
}

// monus subtracts size + 1 terms one by one, and in another order all at once.
func monus(random *rand.Rand, size int) statement {
	var terms []string
	for i := 1; i <= size+1; i++ {
		term := fmt.Sprintf("x%d", i)
		if random.IntN(2) == 0 {
			term = fmt.Sprintf("(%s - x%d)", term, random.IntN(i))
		}
		terms = append(terms, term)
	}
	left := "x0 - " + strings.Join(terms, " - ")
	return statement{left: left, right: "x0 - (" + strings.Join(shuffled(random, terms), " + ") + ")"}
}

// chain hides a chain of 4 * size inequalities among as many that lead nowhere.
func chain(random *rand.Rand, size int) statement {
	var hypotheses []string
	length, gap := 4*size, 0
	for i := range length {
		step := random.IntN(3)
		gap += step
		hypotheses = append(hypotheses,
			fmt.Sprintf("x%d + %d <= x%d", i, step, i+1),
			fmt.Sprintf("y%d < x%d + y%d", i, random.IntN(length), i+1))
	}
	return statement{hypotheses: shuffled(random, hypotheses), left: fmt.Sprintf("x0 + %d - x%d", gap, length), right: "0"}
}

// recursive states the closed form of the last of size functions, each of
// which recurs and calls the one before.
func recursive(random *rand.Rand, size int) statement {
	var definitions strings.Builder
	slope, start := 1+random.IntN(3), 0 // the last function so far is slope * n + start
	fmt.Fprintf(&definitions, "fun f1(0) = 0 | f1(s(n)) = f1(n) + %d;\n", slope)
	for i := 2; i <= size; i++ {
		first, step := random.IntN(4), 1+random.IntN(3)
		fmt.Fprintf(&definitions, "fun f%d(0) = %d | f%[1]d(s(n)) = f%[1]d(n) + (f%[3]d(n) + %[4]d - %[5]d * n);\n", i, first, i-1, step, slope)
		slope, start = start+step, first
	}
	return statement{definitions: definitions.String(), left: fmt.Sprintf("f%d(x0)", size), right: fmt.Sprintf("%d * x0 + %d", slope, start)}
}
