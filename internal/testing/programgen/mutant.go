package programgen

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// kindred are the operators and keywords that may stand for each other.
var kindred = [][]string{
	{" + ", " - ", " * ", " / ", " % "},
	{" < ", " <= ", " > ", " >= ", " != ", " = "},
	{" && ", " || ", " ==> "},
	{"break", "continue", "return"},
	{"inc", "dec"},
}

// Mutant returns text with one slip: a name or a numeral replaced by one that stands
// near it, everywhere in a line or just once, an operator or an exit replaced by another, or else a line
// left out or repeated.
// It may be invalid, false, or as good as before.
func Mutant(text string, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1))
	lines := strings.SplitAfter(text, "\n")
	at := random.IntN(len(lines))
	word := regexp.MustCompile(`\b(?:[A-Z]\w*|[a-z]\d*|\d+)\b`)
	own := word.FindAllStringIndex(lines[at], -1)
	signs := regexp.MustCompile(` (?:[-+*/%<>]|[<>!]=|&&|\|\||==>) |\b(?:break|continue|return|inc|dec)\b`).FindAllStringIndex(lines[at], -1)
	switch choice := random.IntN(10); {
	case choice >= 8 && signs != nil:
		line, place := lines[at], signs[random.IntN(len(signs))]
		kin := kindred[slices.IndexFunc(kindred, func(kin []string) bool { return slices.Contains(kin, line[place[0]:place[1]]) })]
		lines[at] = line[:place[0]] + kin[random.IntN(len(kin))] + line[place[1]:]
	case len(own) == 0 || choice == 0:
		lines[at] = ""
	case choice == 1:
		lines[at] += lines[at]
	default:
		const reach = 12
		near := word.FindAllString(strings.Join(lines[max(at-reach, 0):at+1], ""), -1)
		line, place, other := lines[at], own[random.IntN(len(own))], near[random.IntN(len(near))]
		if lines[at] = line[:place[0]] + other + line[place[1]:]; choice == 2 {
			lines[at] = strings.ReplaceAll(line, line[place[0]:place[1]], other)
		}
	}
	return strings.Join(lines, "")
}
