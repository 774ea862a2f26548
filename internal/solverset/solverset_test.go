package solverset

import (
	"slices"
	"strings"
	"testing"
)

func TestACommandIsSplitIntoWordsWithoutAShell(t *testing.T) {
	name, words, err := parseCommand(`mine="/opt/my solver" --mode=a 'b c' $HOME;`)
	if want := []string{"/opt/my solver", "--mode=a", "b c", "$HOME;"}; err != nil || name != "mine" || !slices.Equal(words, want) {
		t.Errorf("got %q, %q, %v", name, words, err)
	}
}

func TestABackslashEscapesExceptOnWindows(t *testing.T) {
	for _, c := range []struct {
		system, command string
		want            []string
	}{
		{"windows", `C:\tools\z3.exe -in`, []string{`C:\tools\z3.exe`, "-in"}},
		{"windows", `"C:\Program Files\O'Neil\z3.exe" \\host\share\ "D:\a b\" 'E:\c d'`,
			[]string{`C:\Program Files\O'Neil\z3.exe`, `\\host\share\`, `D:\a b\`, `E:\c d`}},
		{"linux", `/opt/my\ solver \"`, []string{"/opt/my solver", `"`}},
	} {
		if words, err := splitWords(c.command, c.system); err != nil || !slices.Equal(words, c.want) {
			t.Errorf("%s on %s: got %q, %v", c.command, c.system, words, err)
		}
	}
}

func TestABadCommandIsNamed(t *testing.T) {
	for command, want := range map[string]string{
		"z3 -in":           "NAME=COMMAND",
		"=z3":              "NAME=COMMAND",
		"a=":               "no command",
		"a=z3 'x":          "cannot be split",
		"a,b=z3":           "comma",
		"a\x1b=z3":         "cannot be printed",
		"z3=z3 -in":        "taken",
		"builtin=true":     "taken",
		"first=true":       "taken",
		"a=no-such-solver": "the solver a is missing",
	} {
		choice := Choice{Names: []string{"a"}, Commands: []string{"first=true", command}}
		if _, err := choice.Solvers(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", command, err, want)
		}
	}
}
