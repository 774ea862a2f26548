package proof_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/logic/derivation"
)

// runOtt has Ott parse each rule in exactly one way, and returns how many it found good.
func runOtt(t *testing.T, text string) (good int, output string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "test.loop.ott")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), testenv.Program(t, "ott"), "-picky_multiple_parses", "true", path).CombinedOutput()
	if counts := regexp.MustCompile(`rules: +(\d+) good +0 bad`).FindSubmatch(out); err == nil && counts != nil {
		good, _ = strconv.Atoi(string(counts[1]))
	}
	return good, string(out)
}

func TestOttAcceptsEveryRule(t *testing.T) {
	t.Parallel()
	everyForm, _ := accepted(fixture(t))
	extended, _ := accepted(extendedFixture(t))
	shared := "var X := 0; {}{x}X:nat(x);" + strings.Repeat("inc(X); dec(X);", 20) + repeated(6, "cst E = * :> (x <= x + %[1]d);") +
		"cst f = proc(in K:" + strings.Repeat("~", 20) + "A; out Z:nat(" + strings.Repeat("9", 90) + " * 0)) { cst L = K; Z := 0; };"
	for name, p := range map[string]*derivation.Program{
		"every form": everyForm,
		"version 2":  extended,
		"generics":   testprogram.Derive(t, generics(t)),
		"empty":      testprogram.Derive(t, ""),
		"namesakes":  testprogram.Derive(t, namesakes),
		"names":      testprogram.Derive(t, "var _1 := 0; var Term := _1; var größe_中' := Term; var holds := 1; var p := holds;"),
		"shared":     testprogram.Derive(t, shared),
		"generated":  testprogram.Derive(t, programgen.Program(1)),
	} {
		data, err := frontend.WriteOtt(p)
		if err != nil {
			t.Fatal(err)
		}
		text := string(data)
		if good, output := runOtt(t, text); good != strings.Count(text, "-------- :: ") || good == 0 {
			t.Errorf("%s: %s", name, output)
		}
		if name != "names" {
			continue
		}
		if !strings.Contains(text, `var "größe_中'" := "Term":nat(0)`) {
			t.Errorf("a name is lost:\n%s", text)
		}
		if good, _ := runOtt(t, strings.ReplaceAll(text, `:= "Term"`, `:= := "Term"`)); good != 0 {
			t.Error("the grammar accepts anything")
		}
	}
}
