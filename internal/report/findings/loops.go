package findings

import (
	"regexp"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
)

// Run is a call of a top-level procedure with numbers or, without a Procedure, a run of the top level.
type Run struct {
	Procedure string
	Arguments []logic.Int
}

// Command returns the command line that makes the run, for a POSIX shell.
func (r Run) Command(path string, theories []string) string {
	words := []string{"loopw", "run", "--check"}
	for _, theory := range theories {
		words = append(words, "--theory", theory)
	}
	if path == load.StandardName {
		path = load.Standard
	} else if strings.HasPrefix(path, "-") && path != load.Standard {
		path = "./" + path
	}
	if words = append(words, path); r.Procedure != "" {
		words = append(words, "--call", r.Procedure)
	}
	for _, n := range r.Arguments {
		words = append(words, n.String())
	}
	plain := regexp.MustCompile(`^[\pL\pN_./:@%+=,-]+$`)
	for i, word := range words {
		if !plain.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(words, " ")
}

// Shown explains an obligation that the command shows to be false.
func Shown(o obligations.Obligation, result dispatch.Result, theory *logic.Theory, command string) source.Diagnostic {
	d := Diagnose(o, result, theory)
	d.Notes = append(d.Notes, "to see it: "+command)
	return d
}

// Doubt is an obligation that better invariants might prove.
type Doubt struct {
	// Loops are those on whose invariants it depends, the nearest first.
	Loops []*sketch.Loop
	// Found is what was guessed for the program's loops. It is nil if nothing was sought.
	Found map[logic.Pos]sketch.Guess
}

// shownLoops bounds those that one message tells of.
const shownLoops = 4

// Diagnose explains the obligation, which no run has broken. If the result refutes it,
// that is at a state which the invariants allow.
func (d Doubt) Diagnose(o obligations.Obligation, result dispatch.Result, theory *logic.Theory, sources *source.Set) source.Diagnostic {
	if o.Origin.Cause == obligations.Termination {
		found := Diagnose(o, dispatch.Result{}, theory)
		if d.Found != nil {
			found.Notes = append(found.Notes, "no variable, no difference that its conditions compare, and no sum of these was proved to fall")
		}
		return found
	}
	found := Diagnose(o, result, theory)
	var notes []string
	likely := false
	loops := slices.Clone(d.Loops[:min(len(d.Loops), shownLoops)])
	slices.Reverse(loops)
	for _, loop := range loops {
		place := "the loop at " + sources.Place(loop.Span.Start, o.Span.Start)
		if invariants := d.Found[loop.Span.Start].Invariants; invariants != nil {
			notes = append(notes, "found for "+place+":")
			for _, invariant := range invariants {
				notes = append(notes, "    invariant "+invariant)
			}
		} else if d.Found != nil {
			notes = append(notes, "no invariant was found for "+place)
		}
		for _, invariant := range d.Found[loop.Span.Start].Likely {
			notes, likely = append(notes, "true in the runs that were tried, but neither proved nor refuted: "+invariant), true
		}
	}
	if result.Status == dispatch.Refuted {
		found.Code, found.Message = source.Open, "not proved that "+o.Origin.String()
		notes = append(notes, "the invariants allow this, though no run that was tried gets there:")
		for i := range found.Notes {
			found.Notes[i] = "    " + found.Notes[i]
		}
	}
	if found.Notes = append(notes, found.Notes...); len(loops) > 0 && (result.Status == dispatch.Refuted || found.Hint == "") {
		found.Related = append(found.Related, source.Related{Span: logic.Span{Start: d.Loops[0].Body.Start, End: d.Loops[0].Body.Start + 1}, Message: `an "invariant" would go before the brace`})
		found.Hint = "state what holds each time round the loop, and is enough for this claim; loopw adds what it can"
	}
	if likely {
		found.Hint = `if that is right, write it as an "invariant", to see which lemma its proof lacks`
	}
	return found
}
