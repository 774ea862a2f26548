package obligationlist

import (
	"strings"
	"testing"
)

func TestStemsArePlainAndDistinct(t *testing.T) {
	var x Exporter
	for _, c := range [][2]string{
		{"a/add.loop", "add"},
		{"b/ADD.loop", "ADD~2"},
		{"add~2.loop", "add~2~2"},
		{"add.loop", "add~3"},
		{"<stdin>", "stdin"},
		{"my é.v2.loop", "my é.v2"},
		{"n=3.loop", "n_3"},
		{"n\n3.loop", "n_3~2"},
		{"-rf.loop", "_rf"},
		{".loop", "_"},
		{strings.Repeat("x", 250) + ".loop", strings.Repeat("x", 50)},
	} {
		if got := x.stem(c[0]); got != c[1] {
			t.Errorf("%q has the stem %q, want %q", c[0], got, c[1])
		}
	}
}
