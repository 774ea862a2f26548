package guess_test

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/guess"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/sketch"
	"github.com/loopw/loopw/internal/source"
)

func certify(t *testing.T, text string, options loopw.Options) *loopw.Report {
	t.Helper()
	options.Solvers, options.Timeout = []string{"builtin"}, 10*time.Minute
	certifier, err := loopw.New(options)
	if err != nil {
		t.Fatal(err)
	}
	defer certifier.Close()
	report := certifier.CertifyText(t.Context(), "a.loop", []byte(text))
	if report.Err != nil {
		t.Fatal(report.Err)
	}
	return report
}

func messages(report *loopw.Report) (text string) {
	for _, d := range report.Diagnostics {
		text += d.Text(false)
	}
	return text
}

func read(t *testing.T, names ...string) (text string) {
	t.Helper()
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join("testdata", name+".loop"))
		if err != nil {
			t.Fatal(err)
		}
		text += string(data)
	}
	return text
}

// Each program needs a guess, and what is found stands by itself once it is written down.
func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.loop")
	if len(paths) == 0 {
		t.Fatal("there is no program")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".loop")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			report := certify(t, read(t, name), loopw.Options{})
			if report.Verdict != loopw.Certified || len(report.Inferred) == 0 {
				t.Fatalf("it is %s, with %+v\n%s", report.Verdict, report.Inferred, messages(report))
			}
			if again := certify(t, report.Annotated(), loopw.Options{NoGuess: true}); again.Verdict != loopw.Certified {
				t.Errorf("once annotated it is %s\n%s\n%s", again.Verdict, report.Annotated(), messages(again))
			}
		})
	}
}

func TestOnlyWhatIsNeededIsKept(t *testing.T) {
	for name, want := range map[string][]string{
		"begun":           {"invariant Odd = 2 * i + 1"},
		"parameter":       {"invariant 2 * i <= R"},
		"annotated_while": {"decreases R"},
		"skipping":        {"invariant C = (i + 1) / 2"},
	} {
		if got := certify(t, read(t, name), loopw.Options{}).Inferred[0].Clauses(); !slices.Equal(got, want) {
			t.Errorf("%s has %q, want %q", name, got, want)
		}
	}
}

func TestJobsChangeNothing(t *testing.T) {
	text := read(t, "nested", "two_programs", "closure", "in_branch")
	one, many := certify(t, text, loopw.Options{Jobs: 1}), certify(t, text, loopw.Options{Jobs: 8})
	if one.Verdict != loopw.Certified || !reflect.DeepEqual(one.Inferred, many.Inferred) {
		t.Errorf("one job gives %s and %+v, and many %+v", one.Verdict, one.Inferred, many.Inferred)
	}
}

func TestAnUnchangedProcedureIsRecalled(t *testing.T) {
	var guesser guess.Guesser
	find := func(text string, searches int) []string {
		t.Helper()
		found, err := guesser.Find(t.Context(), reading.Full.Infer(source.Input{Data: []byte(text)}), func(*sketch.Loop) bool { return true }, 1)
		if err != nil || guesser.Searches() != searches {
			t.Fatalf("%d searches, want %d: %v", guesser.Searches(), searches, err)
		}
		return strings.Fields(found.Request().Definitions)
	}
	text := read(t, "skipping", "two_programs")
	find(text, 2)
	find("// Every place has moved.\n"+text, 2)
	find(strings.Replace(text, "(N + 1) / 2", "N - N / 2", 1), 3)
	// The functions are named after the procedure, so another name needs others.
	if words := find(strings.Replace(text, "both", "pair", 1), 4); !strings.HasPrefix(words[1], "pair_") {
		t.Errorf("the definitions are %q", words)
	}
}

func TestRefutedOnlyByARun(t *testing.T) {
	const count = "cst count = proc(in N:nat; out C:nat) %s {\n C := 0; for i := 0 until N %s };\n"
	program := func(contract, loop string) string {
		return strings.Replace(strings.Replace(count, "%s", contract, 1), "%s", loop, 1)
	}
	for _, test := range []struct {
		name, text string
		verdict    loopw.Verdict
		arguments  []string
		message    string
	}{
		{"late", program("ensures C = N", "{ if i != 250 { inc(C); }; };"), loopw.Refuted, []string{"251"}, "loopw run --check a.loop --call count 251"},
		{"required", program("requires N % 1000 = 777 ensures C < 700", "{ inc(C); };"), loopw.Refuted, []string{"777"}, "does not ensure C < 700"},
		{"invariant", program("", "invariant C < 3 { inc(C); };"), loopw.Refuted, []string{"3"}, "does not keep its invariant C < 3"},
		{"apart from the loop", program("ensures N < 5", "{ inc(C); };"), loopw.Refuted, []string{"5"}, "--call count 5"},
		{"too weak", program("ensures C = N", "invariant C <= i { inc(C); };"), loopw.Open, nil, "the invariants allow this"},
		{"endless", "var X := 1; while 0 < X { inc(X); }; assert X = 7;", loopw.Open, nil, "not proved that the loop ends"},
		{"top level", "var X := 0; while X < 9 { X := X + 2; }; assert X = 9;", loopw.Refuted, nil, "loopw run --check a.loop\n"},
		{"through a caller", `cst often = proc(in F:proc(in X:nat; out Y:nat), N:nat; out R:nat) ensures R <= N { R := 0; for i := 0 until N { F(R; R); }; };
			cst user = proc(in K:nat; out R:nat) { often(proc(in X:nat; out Y:nat) { Y := X + 2; }, K; R); };`, loopw.Refuted, []string{"1"}, "--call user 1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			t.Parallel()
			report := certify(t, test.text, loopw.Options{NoGuess: true})
			var arguments []string
			for o := range report.Obligations() {
				if o.Call != nil {
					arguments = o.Call.Arguments
				}
			}
			if report.Verdict != test.verdict || !slices.Equal(arguments, test.arguments) || !strings.Contains(messages(report), test.message) {
				t.Errorf("it is %s by %q\n%s", report.Verdict, arguments, messages(report))
			}
		})
	}
}

func TestAnnotationLeavesTheRestAsItIs(t *testing.T) {
	const before = "cst p = proc(in N:nat; out R:nat) ensures R = N {\r\n\tR := 0; var K := N;\r\n\twhile K != 0 // down\r\n\t  decreases K { dec(K); inc(R); };\r\n};\r\n"
	want := strings.Replace(before, "\t  decreases", "\t    invariant K + R = N\r\n\t    decreases", 1)
	if got := certify(t, before, loopw.Options{}).Annotated(); got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestANewFunctionTakesNoNameOfTheProgram(t *testing.T) {
	report := certify(t, read(t, "two_programs")+"lemma free: both_1_A(0) = 3;\n", loopw.Options{})
	if report.Verdict != loopw.Open || !strings.Contains(messages(report), "both_1_A has no definition") || report.Tally.Open != 1 {
		t.Errorf("it is %s\n%s", report.Verdict, messages(report))
	}
}
