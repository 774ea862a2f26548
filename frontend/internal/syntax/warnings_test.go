package syntax

import (
	"regexp"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/source"
)

func utf16Of(t *testing.T, encoding source.Encoding, text string) string {
	data, err := encoding.Encode(text)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func warningsOf(data string) string {
	file, _ := new(source.Set).Add(source.Input{Path: "f", Data: []byte(data)})
	var lines []string
	for _, d := range Warnings(file) {
		lines = append(lines, file.Position(d.Span.Start).String()+" "+string(d.Code)+" "+d.Message)
	}
	return strings.Join(lines, "\n")
}

func TestWhatMisleadsGetsOneWarning(t *testing.T) {
	const claim = "lemma l: 0 = 1;"
	for data, want := range map[string]string{
		"":                            `1:1 empty`,
		"\ufeff \n// later\n":         `1:1 empty`,
		"X; // a\u2028" + claim:       `1:8 misleading-text U\+2028 .* end of a line`,
		"X; // a\u2029" + claim:       `1:8 misleading-text U\+2029`,
		"X; // a\u0085" + claim:       `1:8 misleading-text U\+0085 .* end of a line`,
		"X; // a\v" + claim:           `1:8 misleading-text U\+000B`,
		"X; // a\fb\n// c\f" + claim:  `1:8 misleading-text U\+000C`,
		"X; // \x1b[2K\n":             `1:7 misleading-text U\+001B .* terminal`,
		"X; /* \b */":                 `1:7 misleading-text U\+0008`,
		"X; /* \u2067 */":             `1:7 misleading-text U\+2067 .* order`,
		"import \"\u202eb.loop\";":    `1:9 misleading-text U\+202E in this string`,
		"X;\r\n// a\r" + claim + "\n": `2:5 misleading-text a lone CR`,
		"/* a\n" + claim + "/* */ X;": `2:16 misleading-text .* inside a comment`,
		"X; /* a /*/":                 `1:9 misleading-text .* inside a comment`,
		"x\xb7y \xe9":                 `1:2 guessed-encoding .*Windows-1252.* "·"`,
		"x·y // \xe9":                 `1:2 guessed-encoding .*as UTF-8.* "·"`,
		"\u0455(x)":                   `1:1 lookalike .* looks like s, but has U\+0455`,
		"\u0440(x)":                   `1:1 lookalike .* looks like p,`,
		"\U0001D460(x)":               `1:1 lookalike .* looks like s,`,
		"\uff53(x)":                   `1:1 lookalike .* looks like s,`,
		"v\u0430r X":                  `1:1 lookalike .* looks like var,`,
		"\u03b1ssert":                 `1:1 lookalike .* looks like assert,`,
		"\u0410 := \u0410; A":         `1:1 lookalike .* looks like A,`,
		"\u0391 := \u0410":            `1:6 lookalike .* has U\+0410`,
		"сумма := cумма":              `1:10 lookalike .* has U\+0063`,
		"\u03b1 a \u0430":             `1:5 lookalike .* looks like a,`,
		"\u00b5 \u03bc":               `1:3 lookalike .* has U\+03BC`,
		utf16Of(t, source.UTF16LittleEndian, "X; // a remark that is long")[2:] + "\n" + claim: `1:28 misleading-text .*ASCII text "\\nlemma`,
		utf16Of(t, source.UTF16BigEndian, "X; // a") + "\n" + claim + "\n":                     `1:8 misleading-text .*ASCII text "\\nlemma`,
	} {
		if got := warningsOf(data); !regexp.MustCompile(`^f:` + want + `.*$`).MatchString(got) {
			t.Errorf("%q: got %q, want %s", data, got, want)
		}
	}
}

func TestOrdinaryTextGetsNoWarning(t *testing.T) {
	for _, data := range []string{
		"α + a + ρ + ν + v + σ + o + γ + y + ι + i + Δx + λ + π + n",
		"сумма := итог + б + г + r + Число; 合計 := 数 + 값",
		"l1 + ll + I1 + rn + m + O0 + OO + é + e",
		"X;\r\nY;\nZ;\r\r\n",
		"X; // a\rY;\r",
		"X;\n\f\nY; // a\f\n",
		"X; // a /* b\n/* c */ /**/",
		"X; // caf\xe9",
		"X;\xa0// \u05e9\u05dc\u05d5\u05dd",
		utf16Of(t, source.UTF16LittleEndian, "X; // 主要的定理：上下两个数不相等。これは掛け算の性質を示す補題です"),
	} {
		if got := warningsOf(data); got != "" {
			t.Errorf("%q: %s", data, got)
		}
	}
}

func TestInvisibleCharactersInNamesAreErrors(t *testing.T) {
	for name, want := range map[string]string{
		"s\ufe0f": "U+FE0F", "\u3164": "U+3164", "a\u034fb": "U+034F", "a\U000e0100": "U+E0100", "\uffa0a": "U+FFA0", "a\u200d": "U+200D", "a\u00adb": "U+00AD",
	} {
		file := new(source.Set).AddText("f", "fun "+name+"(x) = x;")
		if _, errors := Parse(file); len(errors) != 1 || !strings.Contains(errors[0].Message, want) {
			t.Errorf("%+q: got %v", name, errors)
		}
		if d := Invisible(file); d == nil || !strings.Contains(d.Message, want) {
			t.Errorf("%+q in a proof: got %v", name, d)
		}
	}
}
