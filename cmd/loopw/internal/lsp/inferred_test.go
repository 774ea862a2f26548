package lsp

import (
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw"
)

const countdown = `cst double = proc(in N:nat; out R:nat) ensures R = 2 * N {
    R := 0;
    var Left := N;
    while 0 < Left {
        R := R + 2;
        dec(Left);
    };
};
`

func askInLines[Result any](c *client, method string, first, last int) (result Result) {
	c.Helper()
	params := c.params("a.loop")
	params.Range = textRange{position{Line: first}, position{Line: last}}
	if err := c.conn.Call(c.Context(), "textDocument/"+method, params, &result); err != nil {
		c.Fatalf("%s: %v", method, err)
	}
	return result
}

func TestInferredClausesAreShownAndInserted(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", countdown)
	hints := askInLines[[]inlayHint](c, "inlayHint", 0, 8)
	if len(hints) != 1 {
		t.Fatalf("the hints are %+v", hints)
	}
	equal(t, hints[0].Label, "invariant R + 2 * Left = 2 * N  decreases Left")
	equal(t, hints[0].Position, c.at("a.loop", "Left‸ {"))
	equal(t, len(askInLines[[]inlayHint](c, "inlayHint", 5, 8)), 0)
	c.expect("a.loop")
	if slices.ContainsFunc(slices.Concat(c.history("a.loop")...), func(d diagnostic) bool { return d.Code != string(pending) }) {
		t.Errorf("the program was blamed before its invariant was found: %+v", c.history("a.loop"))
	}
	contains(t, c.hover("ensures R ‸= 2"), "proved: double ensures R = 2 * N")

	equal(t, len(askInLines[[]codeAction](c, "codeAction", 1, 1)), 0)
	edit := askInLines[[]codeAction](c, "codeAction", 4, 4)[0].Edit.Changes[c.uri("a.loop")][0]
	c.write("a.loop", contentChange{&edit.Range, edit.NewText}.applied(countdown))
	contains(t, c.texts["a.loop"], "Left\n        invariant R + 2 * Left = 2 * N\n        decreases Left\n    {\n")
	equal(t, len(askInLines[[]inlayHint](c, "inlayHint", 0, 12)), 0)
	c.expect("a.loop")
}

func TestARunRefutesInTheEditor(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", strings.Replace(countdown, "R + 2", "R + 3", 1))
	contains(t, c.expect("a.loop", "refuted")[0].Message, "--call double 1")
	contains(t, c.hover("ensures R ‸= 2"), "--call double 1")
}
