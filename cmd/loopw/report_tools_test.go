package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testenv"
)

// workshop is a folder with copies of some programs, in which to run the tools.
type workshop struct {
	*testing.T
	folder string
}

func newWorkshop(t *testing.T, from string) workshop {
	w := workshop{t, t.TempDir()}
	if err := os.CopyFS(w.folder, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
	return w
}

func (w workshop) run(code int, program string, args ...string) string {
	w.Helper()
	command := exec.CommandContext(w.Context(), program, args...)
	command.Dir = w.folder
	out, err := command.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || command.ProcessState.ExitCode() != code {
		w.Fatalf("%s %v: %v, want exit code %d\n%s", program, args, err, code, out)
	}
	return string(out)
}

func (w workshop) read(name string) string {
	w.Helper()
	text, err := os.ReadFile(filepath.Join(w.folder, name))
	if err != nil {
		w.Fatal(err)
	}
	return string(text)
}

func (w workshop) stems() (stems []string) {
	paths, _ := filepath.Glob(filepath.Join(w.folder, "*.loop"))
	for _, path := range paths {
		stems = append(stems, stem(filepath.Base(path), ".loop"))
	}
	if len(stems) == 0 {
		w.Fatal("there is no program")
	}
	return stems
}

// throughBothTools takes each program through infer, check and SML/NJ, which must print what run does.
func (w workshop) throughBothTools() {
	if out := w.run(0, "loopW", "-pprint", ".") + w.run(0, "loopWc", "-fprint", "."); out != "" {
		w.Errorf("the tools print %s", out)
	}
	w.Run("SML", func(t *testing.T) {
		w, compiler := workshop{t, w.folder}, testenv.SML(t)
		// Starting SML/NJ is slow, so one process runs all, and only the last program ends it.
		const keepGoing = `val Last = Report; fun Report vs = List.app (fn (n, v) => print ("\n" ^ n ^ " = " ^ v ^ "\n")) vs`
		stems := w.stems()
		files, want := []string{"lib.sml", "keep.sml"}, ""
		for i, name := range stems {
			if i == len(stems)-1 {
				files = append(files, "last.sml")
			}
			files, want = append(files, name+".sml"), want+w.run(0, "loopw", "run", name+".loop")
		}
		for name, text := range map[string]string{"keep.sml": keepGoing, "last.sml": "val Report = Last"} {
			if err := os.WriteFile(filepath.Join(w.folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		out := w.run(0, compiler, files...)
		if got := strings.Join(regexp.MustCompile(`(?m)^\S+ = \S+\n`).FindAllString(out, -1), ""); got != want || want == "" {
			t.Errorf("SML/NJ prints\n%s\nand loopw run\n%s", out, want)
		}
	})
}

func TestCertifiedProgramsGoThroughBothTools(t *testing.T) {
	t.Parallel()
	newWorkshop(t, testenv.Repository(t, "testdata", "suite", "certified")).throughBothTools()
}

func TestTheReportsProgramsGoThroughBothTools(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t, testenv.Shared(t, "reference"))
	w.throughBothTools()
	if got, want := w.read("add.typ"), regexp.MustCompile(`(?m) +$`).ReplaceAllString(w.read("add.typ.expected"), ""); got != want {
		t.Errorf("add.typ is\n%swant\n%s", got, want)
	}
	// The report's SML has other line breaks, and prints nothing.
	squeezed := func(name string) string { return strings.Join(strings.Fields(w.read(name)), "") }
	if got := strings.Replace(squeezed("add.sml"), `Report[("N",ShowNatN)]`, "()", 1); got != squeezed("add.sml.expected") {
		t.Errorf("add.sml is\n%s", w.read("add.sml"))
	}
}

func TestRefutedProgramsFailCheck(t *testing.T) {
	t.Parallel()
	w := newWorkshop(t, testenv.Repository(t, "testdata", "suite", "refuted"))
	w.run(0, "loopW", "-pprint", ".")
	out := w.run(1, "loopWc", "-q", ".")
	for _, name := range w.stems() {
		if !regexp.MustCompile(`(?m)^` + name + `.proof:\d+:\d+: refuted: rule [a-z ]+: `).MatchString(out) {
			t.Errorf("%s is not refuted:\n%s", name, out)
		}
	}
}
