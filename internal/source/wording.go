package source

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Count returns "1 file" or "2 files".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// Contrast returns two notes that line up what was found and what was wanted.
func Contrast(foundLabel, found, wantedLabel, wanted string) []string {
	room := max(Cells(foundLabel), Cells(wantedLabel), len("wanted")) + 3
	return []string{
		foundLabel + strings.Repeat(" ", room-Cells(foundLabel)) + found,
		wantedLabel + strings.Repeat(" ", room-Cells(wantedLabel)) + wanted,
	}
}

// DidYouMean returns a hint with the candidate that name most likely misspells,
// or "" if none is near.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	const longest = 64
	length := utf8.RuneCountInString(name)
	if length > longest {
		return ""
	}
	// Any two short names are near each other, so those may differ in case only.
	reach := 0
	if length >= 3 {
		reach = (length + 2) / 3
	}
	best, nearest, folded := "", reach+1, strings.ToLower(name)
	for candidate := range candidates {
		if candidate == name || len(candidate) > 4*longest {
			continue
		}
		distance := levenshtein.ComputeDistance(folded, strings.ToLower(candidate))
		if distance < nearest || distance == nearest && candidate < best {
			best, nearest = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "?"
}
