package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/loopw/loopw"
)

func TestHover(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", addition+doubling+"lemma l: twice(a) = g(a);\ncst M = N :> nat(6);")
	c.expect("a.loop", "open", "refuted")
	for marked, want := range map[string]string{
		"‸Z := X":    "out parameter Z: nat(x)",
		"Z := X‸":    "in parameter X: nat(x)",
		"inc(‸Z)":    "out parameter Z: nat(s(x + i))",
		"for ‸i":     "loop index i: nat(i)",
		"3; ‸N":      "variable N: nat(2 + 3)",
		"*/ ‸}":      "proved by builtin: the loop body keeps the invariant of Z\ni < y |- s(x + i) = x + s(i)",
		"l: ‸twice(": strings.TrimSuffix(doubling, ";\n") + "\n\nopen: not proved that lemma l holds",
		"= ‸g(":      "function g, which has no definition\n\nopen: ",
		"N ‸:>":      `refuted: N does not have the type after ":>"`,
	} {
		if got := c.hover(marked); !strings.HasPrefix(got, want) {
			t.Errorf("at %q:\ngot  %q\nwant %q", marked, got, want)
		}
	}
	equal(t, ask[*hover](c, "hover", "a.loop", "v‸ar N"), nil)

	c.write("a.loop", "cst = ;\n"+addition)
	equal(t, c.hover("inc(‸Z)"), "out parameter Z: nat(s(x + i))")
}

func TestMarkdownStaysText(t *testing.T) {
	c := connect(t, loopw.Options{})
	c.initialise(capable)
	c.write("a.loop", "fun f(n) = /*\n```\n*/ n;")
	equal(t, c.hover("‸f(n)"), "``````text\nfun f(n) = /*\n```\n*/ n\n``````")
}

func TestDefinition(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", addition+"cst N = N :> nat(twice(g(1)));\ncst M = N;\n"+doubling)
	for from, to := range map[string]string{
		"‸add(2":     "cst ‸add",
		"inc(‸Z)":    "out ‸Z",
		"}‸Z":        "out ‸Z",
		"‸x + i":     "{‸x, y}",
		"x + ‸i":     "for ‸i",
		"= ‸N :>":    "var ‸N",
		"M = N‸":     "cst ‸N",
		"nat(‸twice": "fun ‸twice",
	} {
		if got := ask[location](c, "definition", "a.loop", from); got.URI != c.uri("a.loop") || got.Range.Start != c.at("a.loop", to) {
			t.Errorf("from %q: got %+v, want %q", from, got, to)
		}
	}
	equal(t, ask[*location](c, "definition", "a.loop", "‸g(1)"), nil)
}

const outlined = `cst f = proc(in X:nat(1); out Z:nat(1)) {
  K: { cst C = X; Z := C; }Z:nat(1);
};
var N := 1;
var N := 2;
lemma l: a = a;
` + doubling

func TestSymbolTree(t *testing.T) {
	c := connect(t, loopw.Options{})
	c.initialise(capable)
	c.save("a.theory", "lemma elsewhere: a = a;")
	c.write("a.loop", outlined)
	var spell func([]documentSymbol) string
	spell = func(symbols []documentSymbol) (text string) {
		for _, s := range symbols {
			text += fmt.Sprintf("(%s %d%s)", s.Name, s.Kind, spell(s.Children))
		}
		return text
	}
	symbols := ask[[]documentSymbol](c, "documentSymbol", "a.loop", "")
	equal(t, spell(symbols), "(f 12(K 20(C 14)))(N 13)(l 7)(twice 25)")
	equal(t, symbols[0].Range, textRange{End: position{2, 1}})
	equal(t, symbols[0].SelectionRange, textRange{position{0, 4}, position{0, 5}})
	equal(t, symbols[0].Detail, "proc(in nat(1); out nat(1))")
}

func TestSymbolList(t *testing.T) {
	c := start(t, loopw.Options{})
	c.write("a.loop", outlined+"cst broken = ")
	var names []string
	for _, s := range ask[[]symbolInformation](c, "documentSymbol", "a.loop", "") {
		names = append(names, s.Container+"/"+s.Name)
	}
	contains(t, strings.Join(names, " "), "/f f/K K/C /N /l /twice")
}

func TestFormatting(t *testing.T) {
	c := start(t, loopw.Options{})
	for before, after := range map[string]string{
		"cst A = 1;\ncst   B=2; // 😀\ncst C = 3;\n": "cst A = 1;\ncst B = 2; // 😀\ncst C = 3;\n",
		"\ufeffcst A=1;\r\n\r\n\r\n/*😀*/":           "\ufeffcst A = 1;\r\n\r\n/*😀*/\r\n",
		"cst A = 1;\n":                              "cst A = 1;\n",
		"cst   A = ;":                               "cst   A = ;",
	} {
		c.write("a.loop", before)
		got, edits := before, ask[[]textEdit](c, "formatting", "a.loop", "")
		for _, edit := range edits {
			got = contentChange{&edit.Range, edit.NewText}.applied(got)
		}
		equal(t, got, after)
		equal(t, len(edits) == 0, before == after)
	}
}

func TestPositions(t *testing.T) {
	random, pieces := rand.New(rand.NewPCG(1, 2)), []string{"a", "é", "€", "😀", "\t", "x\n", "\r\n", "\rx"}
	var content string
	var marks []mark
	for at := (position{}); len(content) < 5000; {
		marks = append(marks, mark{len(content), at})
		piece := pieces[random.IntN(5)]
		if random.IntN(200) == 0 {
			piece = pieces[5+random.IntN(3)]
		}
		if end := strings.LastIndexAny(piece, "\r\n"); end >= 0 {
			at = position{at.Line + 1, len(piece) - end - 1}
		} else {
			at.Character += len(utf16.Encode([]rune(piece)))
		}
		content += piece
	}
	long := newText(content)
	for _, m := range marks {
		equal(t, long.position(m.offset), m.position)
		equal(t, long.offset(m.position), m.offset)
	}
	short := newText("😀\r\nb")
	for at, want := range map[position]int{{0, 1}: 0, {0, 99}: 4, {1, 99}: 7, {9, 0}: 7, {-1, -1}: 0} {
		equal(t, short.offset(at), want)
	}
}

func TestLifecycle(t *testing.T) {
	c := connect(t, loopw.Options{})
	fails := func(method, params string, code int64) {
		t.Helper()
		err := c.conn.Call(t.Context(), method, json.RawMessage(params), nil)
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); !ok || refusal.Code != code {
			t.Errorf("%s %s: got %v, want the code %d", method, params, err, code)
		}
	}
	fails("textDocument/hover", `{}`, codeNotInitialised)
	c.initialise(capable)
	fails("initialize", capable, jsonrpc2.CodeInvalidRequest)
	fails("textDocument/codeLens", `{}`, jsonrpc2.CodeMethodNotFound)
	fails("textDocument/hover", `{"position": 3}`, jsonrpc2.CodeInvalidParams)
	fails("textDocument/hover", `{"textDocument": {"uri": "file:///closed.loop"}}`, jsonrpc2.CodeInvalidParams)
	c.notify("$/cancelRequest", json.RawMessage(`{"id": 1}`))
	if err := c.conn.Call(t.Context(), "shutdown", nil, nil); err != nil {
		t.Fatal(err)
	}
	fails("textDocument/hover", `{}`, jsonrpc2.CodeInvalidRequest)
	c.notify("exit", nil)
	equal(t, <-c.served, nil)
}

func TestSymbolsHaveOnlyTheKindsThatTheClientTakes(t *testing.T) {
	for offer, want := range map[string]string{
		`{}`:                            "[12 7 13 14]",
		`{"valueSet": [7, 13, 20, 25]}`: "[25 7 13 20]",
		`{"valueSet": [5]}`:             "[5 5 5 5]",
	} {
		t.Run(offer, func(t *testing.T) {
			c := connect(t, loopw.Options{})
			c.initialise(`{"capabilities": {"textDocument": {"documentSymbol": {"symbolKind": ` + offer + `}}}}`)
			c.write("a.loop", "fun f(n) = n; lemma l: f(0) = 0; var X := 0; K: { inc(X); }X:nat(1);")
			var kinds []symbolKind
			for _, symbol := range ask[[]symbolInformation](c, "documentSymbol", "a.loop", "‸fun") {
				kinds = append(kinds, symbol.Kind)
			}
			equal(t, fmt.Sprint(kinds), want)
		})
	}
}
