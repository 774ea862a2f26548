package source

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/loopw/loopw/logic"
)

func TestEncodingsRoundTrip(t *testing.T) {
	const text = "var café := 1;\r\n"
	for _, saved := range []Encoding{UTF8, UTF8WithMark, UTF16LittleEndian, UTF16BigEndian, Windows1252} {
		data, _ := saved.Encode(text)
		if got, detected, err := Decode(data); got != text || detected != saved || err != nil {
			t.Errorf("encoding %d: got %q as %d, %v", saved, got, detected, err)
		}
		if saved == UTF16LittleEndian || saved == UTF16BigEndian {
			if got, _, _ := Decode(data[2:]); got != text {
				t.Errorf("encoding %d without its mark: got %q", saved, got)
			}
		}
	}
	if _, _, err := Decode([]byte("\x7fELF\x02\x01\x01\x00\x00")); !errors.Is(err, ErrBinary) {
		t.Errorf("a binary file gives %v", err)
	}
}

func TestTheCodeDecidesAGuessedEncoding(t *testing.T) {
	for data, want := range map[string]string{
		"x·y // caf\xe9":             "x·y // café",
		"/* \xe9\xe8\xe0 */ x·y":     "/* éèà */ x·y",
		"x·y\xa0= y·x":               "x·y\u00a0= y·x",
		"x // é \xe9":                "x // é é",
		"x\xb7y // \xc9\x92":         "x·y // É’",
		"\xc9\x92 := \xe9;":          "É’ := é;",
		"\"a//\xe9\"; \xe9 \xc9\x92": "\"a//é\"; é É’",
	} {
		if got, _, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", data, got, err, want)
		}
	}
}

func TestPosition(t *testing.T) {
	for before, want := range map[string]string{
		"":                                    "f:1:1",
		"a\nb\r\nc\rd":                        "f:4:2",
		"\t\u00a0":                            "f:1:3",
		"e\u0301é𝑥":                           "f:1:4",
		"\n" + strings.Repeat("e\u0301", 999): "f:2:1000",
	} {
		var set Set
		set.AddText("theory", "\n\n")
		file := set.AddText("f", before+"x\n")
		if got := set.Position(file.Base + logic.Pos(len(before))).String(); got != want {
			t.Errorf("after %.20q: got %s, want %s", before, got, want)
		}
	}
}

func TestRenderLinesUpAndCannotSteerATerminal(t *testing.T) {
	const text = "\t数 e\u0301 bad /* \x1b[2J \u009b \u202e */"
	var set Set
	start := set.AddText("a\x1b.loop", text).Base + logic.Pos(strings.Index(text, "bad"))
	got := set.Render(Diagnostic{Code: Syntax, Span: logic.Span{Start: start, End: start + 3}, Message: "no \x07", Hint: "\x1b]0;"}, false)
	want := "a�.loop:1:6: error: no �\n" +
		"   1 |     数 e\u0301 bad /* �[2J � � */\n" +
		"     |          ^^^\n" +
		"   hint: �]0;\n"
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestRenderCutsALongLine(t *testing.T) {
	var set Set
	file := set.AddText("f", strings.Repeat("é", 100_000))
	got := set.Render(Diagnostic{Code: Syntax, Span: logic.Span{Start: file.Base + 100_000, End: file.End()}}, false)
	if len(got) > 1000 || strings.Count(got, "...") != 2 || strings.Contains(got, "�") {
		t.Errorf("got %s", got)
	}
}

func TestDidYouMean(t *testing.T) {
	for name, want := range map[string]string{"Totl": "did you mean Total?", "x": "did you mean X?", "Y": "", "quotient": ""} {
		if got := DidYouMean(name, slices.Values([]string{"X", "Total", "Rest"})); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}
