package programgen

import (
	"math/rand/v2"
	"regexp"
	"strings"
)

// Mutant returns text with one slip: a name or a numeral replaced by one that stands
// near it, everywhere in a line or just once, or else a line left out or repeated.
// It may be invalid, false, or as good as before.
func Mutant(text string, seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 1))
	lines := strings.SplitAfter(text, "\n")
	at := random.IntN(len(lines))
	word := regexp.MustCompile(`\b(?:[A-Z]\w*|[a-z]\d*|\d+)\b`)
	own := word.FindAllStringIndex(lines[at], -1)
	switch choice := random.IntN(8); {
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
