package benchmarks

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/benchmarks/internal/families"
	"github.com/loopw/loopw/internal/testing/testenv"
)

// folder returns a new folder of programs, and keeps journals out of the user's cache.
func folder(t *testing.T, programs ...string) string {
	t.Helper()
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	dir := t.TempDir()
	for i, text := range programs {
		save(t, filepath.Join(dir, fmt.Sprintf("%02d.loop", i)), text)
	}
	return dir
}

func save(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func with(names ...string) Settings {
	return Settings{Options: loopw.Options{Solvers: names, Timeout: time.Minute}}
}

func plan(t *testing.T, dir string, settings Settings) *Campaign {
	t.Helper()
	campaign, err := Plan([]string{dir}, settings)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(campaign.Close)
	return campaign
}

// statuses returns the initial of each run, with a space after each problem.
func statuses(r *Results) (initials string) {
	for _, problem := range r.stored.Problems {
		for _, m := range problem.Measurements {
			for _, run := range m.Runs {
				initials += string(run.Status[0])
			}
		}
		initials += " "
	}
	return initials
}

const commutes = "lemma l: a + b = b + a;"

func TestASolverHasOnlyTheLemmasThatItProved(t *testing.T) {
	testenv.Program(t, "z3")
	testenv.Program(t, "cvc5")
	dir := folder(t, "fun d(0) = 0 | d(s(n)) = d(n) + 2; lemma k: d(n) = 2 * n; lemma l: d(a) = a + a;", "lemma wrong: 1 = 2; lemma l: a = 0;")
	settings := with("cvc5-ind", "z3")
	settings.Jobs = 2
	r := plan(t, dir, settings).Run(t.Context())
	if got := statuses(r); got != "po po rr rr " || !r.stored.Complete || r.Faults() != nil {
		t.Errorf("got %q, faults %q", got, r.Faults())
	}
	if z3 := r.stored.Solvers[1]; z3.StartupSeconds == 0 || z3.Version == "unknown" {
		t.Errorf("got %+v", z3)
	}
}

func TestASolverThatLiesIsAContradiction(t *testing.T) {
	settings := with("liar")
	settings.SolverCommands = []string{"liar=" + testenv.Program(t, "echo") + " unsat"}
	r := plan(t, folder(t, "// expect: refuted\nlemma l: a = 0;"), settings).Run(t.Context())
	if faults := r.Faults(); len(faults) != 1 || !strings.Contains(faults[0], "liar proved every obligation") || r.stored.Solvers[0].StartupSeconds != 0 {
		t.Errorf("got %q, %+v", faults, r.stored.Solvers)
	}
}

func TestABadFileDoesNotStopTheRun(t *testing.T) {
	r := plan(t, folder(t, "lemma", "// expect: invalid\nlemma", commutes), with("builtin")).Run(t.Context())
	if faults := r.Faults(); len(faults) != 1 || !strings.Contains(faults[0], "00.loop:1:") || statuses(r) != "p " || r.Troubled() {
		t.Errorf("got %q, faults %q", statuses(r), faults)
	}
	if r = plan(t, "missing.loop", with("builtin")).Run(t.Context()); !r.Troubled() {
		t.Error("a missing file is no trouble")
	}
}

func TestAnInterruptedRunResumes(t *testing.T) {
	dir := folder(t, commutes, commutes, "lemma l: stall(a) = a;")
	gate := filepath.Join(t.TempDir(), "gate")
	settings := with("slow")
	settings.Repeat = 2
	// It hangs the first time that it meets the last file.
	settings.SolverCommands = []string{fmt.Sprintf(`slow=%s -c 'while read -r line; do case $line in
		*stall*) [ -e "$0" ] || { : >"$0"; sleep 600; };; *get-info*|*check-sat*) echo unsat;; esac; done' %s`, testenv.Program(t, "sh"), gate)}
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		for _, err := os.Stat(gate); err != nil && ctx.Err() == nil; _, err = os.Stat(gate) {
			time.Sleep(5 * time.Millisecond)
		}
		interrupt()
	}()
	first := plan(t, dir, settings).Run(ctx)
	if first.stored.Complete || statuses(first) != "pp pp  " || !strings.Contains(written(t, first.WriteTable), "interrupted") {
		t.Fatalf("the first run has %q", statuses(first))
	}

	save(t, filepath.Join(dir, "01.loop"), "lemma edited: a = a + 0;")
	settings.Resume = true
	campaign := plan(t, dir, settings)
	second := campaign.Run(t.Context())
	seconds := func(r *Results) float64 { return r.stored.Files[0].Problems[0].Measurements[0].Seconds }
	if _, resumed, _ := campaign.Progress(); !second.stored.Complete || statuses(second) != "pp pp pp " || resumed != 2 || seconds(first) != seconds(second) {
		t.Errorf("the second run has %q, of which %d are resumed", statuses(second), resumed)
	}
	campaign.Discard()
	if left := plan(t, dir, settings).journal.earlier; len(left) != 0 {
		t.Errorf("still kept: %v", left)
	}
}

func TestAChangedImportIsMeasuredAgain(t *testing.T) {
	dir := folder(t, `import "lib.theory"; lemma l: f(a) = a;`)
	settings := with("builtin")
	settings.Resume = true
	for _, c := range []struct {
		library string
		resumed int
	}{{"fun f(n) = n;", 0}, {"fun f(n) = n;", 1}, {"fun f(n) = 0;", 0}} {
		save(t, filepath.Join(dir, "lib.theory"), c.library)
		campaign := plan(t, dir, settings)
		campaign.Run(t.Context())
		if _, resumed, _ := campaign.Progress(); resumed != c.resumed {
			t.Errorf("with %q, %d runs are resumed, want %d", c.library, resumed, c.resumed)
		}
	}
}

func TestShardsMergeIntoTheWhole(t *testing.T) {
	var programs []string
	for i := range 12 {
		programs = append(programs, fmt.Sprintf("lemma l: a + %d = %[1]d + a;", i))
	}
	dir := folder(t, programs...)
	run := func(part string, change func(*Results)) string {
		settings := with("builtin")
		settings.Shard = part
		r := plan(t, dir, settings).Run(t.Context())
		for _, problem := range r.stored.Problems {
			problem.Measurements[0].Seconds, problem.Measurements[0].Runs[0].Seconds = 1, 1
		}
		if change != nil {
			change(r)
		}
		return save(t, filepath.Join(t.TempDir(), "r.json"), written(t, r.WriteJSON))
	}
	one, two, three := run("1/3", nil), run("2/3", nil), run("3/3", nil)
	whole, _ := os.ReadFile(run("", nil))
	if merged, err := Merge([]string{three, one, two}); err != nil || written(t, merged.WriteJSON) != string(whole) {
		t.Errorf("got %+v, %v", merged, err)
	}
	for want, last := range map[string][]string{
		"shard 3/3 is missing":  nil,
		"shard 2/3 is repeated": {three, two},
		"one of 4 shards":       {run("3/4", nil)},
		"interrupted":           {run("3/3", func(r *Results) { r.stored.Complete = false })},
		"--timeout":             {run("3/3", func(r *Results) { r.stored.TimeoutSeconds++ })},
		"versions":              {run("3/3", func(r *Results) { r.stored.Solvers[0].Version = "other" })},
		"shared out":            {run("3/3", func(r *Results) { r.stored.Campaign = "other" })},
	} {
		if _, err := Merge(append([]string{one, two}, last...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPathThatIsNotUTF8IsFoundAgain(t *testing.T) {
	dir := folder(t)
	if err := os.WriteFile(filepath.Join(dir, "caf\xe9.loop"), []byte(commutes), 0o600); err != nil {
		t.Skipf("skipped: the file system refuses the name: %v", err)
	}
	r := plan(t, dir, with("builtin")).Run(t.Context())
	old, err := Load(save(t, filepath.Join(t.TempDir(), "r.json"), written(t, r.WriteJSON)))
	if err != nil {
		t.Fatal(err)
	}
	if changes, _, err := r.Compare(old); !strings.Contains(changes, "compared 1:") {
		t.Errorf("got %q, %v", changes, err)
	}
}

func TestOurProblemsAreAsTheyClaim(t *testing.T) {
	var programs []string
	for seed := range uint64(2) {
		for i, problem := range families.Generate(seed, []int{1, 3}) {
			if programs = append(programs, problem.Text); problem != families.Generate(seed, []int{1, 3})[i] {
				t.Fatalf("%s differs from run to run", problem.Path)
			}
		}
	}
	dir := folder(t, programs...)
	if err := os.CopyFS(dir, os.DirFS("problems")); err != nil {
		t.Fatal(err)
	}
	r := plan(t, dir, with("builtin")).Run(t.Context())
	if open := strings.Count(statuses(r), "o"); r.Faults() != nil || open > len(r.stored.Files)/2 {
		t.Errorf("got %q, faults %q", statuses(r), r.Faults())
	}
}
