package service

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/loopw/loopw"
)

func ask(t *testing.T, r request) (answer reply) {
	t.Helper()
	message, _ := json.Marshal(r)
	if err := json.Unmarshal(Answer(t.Context(), message), &answer); err != nil || answer.Error != "" {
		t.Fatalf("%s: %v %s", message, err, answer.Error)
	}
	return answer
}

func certified(t *testing.T, text string, want loopw.Verdict) *verdict {
	t.Helper()
	v := ask(t, request{Action: actionCertify, Text: text}).Certify
	if v.Verdict != want {
		t.Fatalf("%s\nis %s, want %s: %+v", text, v.Verdict, want, v.Faults)
	}
	return v
}

func divide(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../testdata/divide.loop")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// marked returns the text at a place, as JavaScript would cut it out.
func marked(text string, p place) string {
	return string(utf16.Decode(utf16.Encode([]rune(text))[p.Range.From:p.Range.To]))
}

func TestPlacesCountAsJavaScriptDoes(t *testing.T) {
	for _, start := range []string{"", "\ufeff", "/* é 𝒳 漢 */ ", "\ufeff// 🙂\n"} {
		text := start + "var X := Größe;"
		if got := marked(text, certified(t, text, loopw.Invalid).Faults[0].Place); got != "Größe" {
			t.Errorf("%q: the fault is marked at %q", text, got)
		}
	}
}

func TestInferredClausesCanBeInserted(t *testing.T) {
	text := divide(t)
	v := certified(t, text, loopw.Certified)
	if len(v.Loops) != 1 || len(v.Loops[0].Clauses) < 2 || !strings.HasPrefix(marked(text, v.Loops[0].Place), "while D <= R") {
		t.Fatalf("inferred: %+v", v.Loops)
	}
	for _, clause := range v.Loops[0].Clauses {
		if !strings.Contains(v.Annotated, clause) {
			t.Errorf("%q is shown, but not in\n%s", clause, v.Annotated)
		}
	}
	if again := certified(t, v.Annotated, loopw.Certified); len(again.Loops) > 0 {
		t.Errorf("inferred a second time: %+v", again.Loops)
	}
}

func TestTheFailingCallFails(t *testing.T) {
	for text, procedure := range map[string][]string{
		strings.Replace(divide(t), "D <= R", "D < R", 1):            {"divide"},
		"var X := 0; for i := 0 until 3 { inc(X); }; assert X = 4;": {},
	} {
		found := certified(t, text, loopw.Refuted).Faults[0]
		if found.Call == nil || !slices.Equal(found.Call[:min(len(found.Call), 1)], procedure) {
			t.Fatalf("%s\nhas the fault %+v", text, found)
		}
		ran := ask(t, request{Action: actionRun, Text: text, Call: found.Call, Check: true}).Run
		if !ran.Failed || !strings.Contains(ran.Text, found.Message) {
			t.Errorf("%q gives %+v, want %q", found.Call, ran, found.Message)
		}
	}
}

func TestEveryObligationIsExplained(t *testing.T) {
	v := certified(t, "lemma yes: x * y = y * x; lemma no: x < 3; lemma maybe: f(x) = 0;", loopw.Refuted)
	var got []loopw.Status
	for _, o := range v.Obligations {
		if got = append(got, o.Status); o.Explanation == "" {
			t.Errorf("no explanation: %+v", o)
		}
	}
	if !slices.Equal(got, []loopw.Status{"proved", "refuted", "open"}) || v.Obligations[1].Explanation != "false at x = 3" {
		t.Errorf("got %+v", v.Obligations)
	}
}

func TestALongListKeepsWhatFails(t *testing.T) {
	var text strings.Builder
	for i := range mostListed + 10 {
		fmt.Fprintf(&text, "lemma l%d: %[1]d = %[1]d;\n", i)
	}
	listed := certified(t, text.String()+"lemma last: 0 = 1;", loopw.Refuted).Obligations
	if len(listed) != mostListed+1 || listed[mostListed].Status != "refuted" {
		t.Errorf("%d are listed, the last as %s", len(listed), listed[len(listed)-1].Status)
	}
}

func TestOnlyTheLibraryCanBeImported(t *testing.T) {
	const library = `import "std/order"; var X := min(4, 3); assert X = 3;`
	for _, o := range certified(t, library, loopw.Certified).Obligations {
		if imported := o.Place.Range == nil; imported != (o.Fold == foldImported) {
			t.Errorf("wrongly folded: %+v", o)
		}
	}
	if ran := ask(t, request{Action: actionRun, Text: library}).Run; ran.Text != "X = 3\n" {
		t.Errorf("the run gives %+v", ran)
	}
	t.Chdir("../../../std")
	certified(t, `import "order.loop";`, loopw.Invalid)
}

func TestOutput(t *testing.T) {
	for _, c := range []struct {
		request
		want   string
		failed bool
	}{
		{request{Action: actionRun, Text: divide(t)}, "Quotient = 14\nRest = 2\n", false},
		{request{Action: actionRun, Text: divide(t), Call: []string{"divide", "9", "2"}}, "Q = 4\nR = 1\n", false},
		{request{Action: actionRun, Text: divide(t), Call: []string{"divid"}}, "divid", true},
		{request{Action: actionRun, Text: "assert 1 = 2;"}, "", false},
		{request{Action: actionRun, Text: "assert 1 = 2;", Check: true}, "playground.loop:1:1: refuted", true},
		{request{Action: actionRun, Text: "inc(X);"}, "playground.loop:1:5: error", true},
		{request{Action: actionFormat, Text: "var X:=1 ;"}, "var X := 1;\n", false},
		{request{Action: actionFormat, Text: "var X :="}, "error", true},
	} {
		answer := ask(t, c.request)
		got := cmp.Or(answer.Run, answer.Format)
		if got.Failed != c.failed || !strings.Contains(got.Text, c.want) {
			t.Errorf("%+v gives %+v, want %q", c.request, got, c.want)
		}
	}
}

func TestBadRequests(t *testing.T) {
	for message, want := range map[string]string{`{`: "cannot be read", `{"action":"prove"}`: "no action"} {
		if got := string(Answer(t.Context(), []byte(message))); !strings.HasPrefix(got, `{"error":`) || !strings.Contains(got, want) {
			t.Errorf("%s gives %s", message, got)
		}
	}
}
