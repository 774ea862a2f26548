package smt

import (
	"slices"
	"strings"
	"testing"
)

func TestCustomSplitsWordsWithoutAShell(t *testing.T) {
	spec, err := Custom(`mine="/opt/my solver" --mode=a 'b c' $HOME;`)
	if want := []string{"--mode=a", "b c", "$HOME;"}; err != nil || spec.Name != "mine" || spec.Program != "/opt/my solver" || !slices.Equal(spec.args, want) {
		t.Errorf("got %+v, %v", spec, err)
	}
}

func TestCustomNamesTheFault(t *testing.T) {
	for definition, want := range map[string]string{
		"z3 -in":       "NAME=COMMAND",
		"=z3":          "NAME=COMMAND",
		"a=":           "no command",
		"a=z3 'x":      "cannot be split",
		"a,b=z3":       "comma",
		"a\x1b=z3":     "cannot be printed",
		"z3=z3 -in":    "taken",
		"builtin=true": "taken",
	} {
		if _, err := Custom(definition); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", definition, err, want)
		}
	}
}
