package results

import (
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// fixturePath holds made-up measurements in format 1, which every release must read.
const fixturePath = "../../testdata/format1.json"

func fixture(t *testing.T) *Results {
	t.Helper()
	results, err := Load(fixturePath)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var text bytes.Buffer
	if err := write(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func save(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFormat1IsWrittenAsItIsRead(t *testing.T) {
	want, _ := os.ReadFile(fixturePath)
	if got := written(t, fixture(t).WriteJSON); got != strings.ReplaceAll(string(want), "\r", "") {
		t.Errorf("got\n%s", got)
	}
}

func TestLoadNamesTheFault(t *testing.T) {
	good := written(t, fixture(t).WriteJSON)
	for text, want := range map[string]string{
		"":                           "not the output of loopw bench",
		`{"files": []}`:              "names no format",
		`{"format": 2, "files": 17}`: "use a newer one",
		good[:len(good)/2]:           "not the output of loopw bench",
		strings.Replace(good, `"solver": "z3"`, `"solver": "other"`, 1): "not those of its solvers",
	} {
		if _, err := Load(save(t, filepath.Join(t.TempDir(), "r.json"), text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", text, err, want)
		}
	}
}

func TestTable(t *testing.T) {
	const want = `easy: 2 obligations
  solver       proved  refuted  open  alone    median     total     PAR-2
  builtin           2        0     0      1   2.00 ms   4.00 ms   2.00 ms
  z3                1        0     1      0   50.0 ms  100.0 ms    2.00 s
  best of all       2        0     0      -   2.00 ms   4.00 ms   2.00 ms

hard: 2 obligations
  solver       proved  refuted  open  alone    median     total     PAR-2
  builtin           0        1     1      0    1.25 s    2.50 s    2.25 s
  z3                1        1     0      1  250.0 ms  500.0 ms  250.0 ms
  best of all       1        1     0      -  250.0 ms  500.0 ms  250.0 ms

all folders: 4 obligations
  solver       proved  refuted  open  alone    median     total     PAR-2
  builtin           2        1     1      1  251.5 ms    2.50 s    1.13 s
  z3                2        1     1      1  145.0 ms  600.0 ms    1.13 s
  best of all       3        1     0      -  101.5 ms  504.0 ms  126.0 ms

builtin v0.1.0
z3 4.8.12, start-up 20.0 ms (not in the times)
time limit 2 s, 1 run of each, 1 job
Example, 2 cores, linux/amd64
`
	if got := written(t, fixture(t).WriteTable); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestTheMedianRunCountsOpenAsSlowest(t *testing.T) {
	var m Measurement
	for _, step := range []struct {
		run     Trial
		status  Status
		seconds float64
	}{
		{Trial{Status: Proved, Seconds: 4}, Proved, 4},
		{Trial{Status: Proved, Seconds: 2}, Proved, 3},
		{Trial{Status: Open, Seconds: 1}, Proved, 4},
		{Trial{Status: Open, Seconds: 1}, Open, 1},
	} {
		if m.Add(step.run); m.Status != step.status || m.Seconds != step.seconds {
			t.Errorf("got %+v, want %s in %g", m, step.status, step.seconds)
		}
	}
}

// answer replaces a measurement of the fixture.
func (r *Results) answer(file, problem, solver int, status Status, seconds float64) {
	m := &r.Files[file].Problems[problem].Measurements[solver]
	m.Runs = nil
	m.Add(Trial{Status: status, Seconds: seconds})
}

func TestContradictionsComeFirst(t *testing.T) {
	r := fixture(t)
	if r.Faults() != nil || r.Troubled() {
		t.Fatalf("the fixture has the faults %q", r.Faults())
	}
	r.answer(0, 1, 1, Refuted, 1)
	r.answer(1, 0, 1, Proved, 1)
	const want = `CONTRADICTIONS (4)
  easy/a.loop:3:1 #2: proved by builtin, but refuted by z3
  easy/a.loop:3:1 #2: refuted by z3, but the file is expected to be certified
  hard/b.loop:2:1 #1: proved by z3, but refuted by builtin
  hard/b.loop: z3 proved every obligation, but the file is expected to be refuted
`
	if got := written(t, r.WriteTable); !strings.HasPrefix(got, want) || len(r.Faults()) != 4 {
		t.Errorf("got\n%s", got)
	}
}

func TestCompare(t *testing.T) {
	r := fixture(t)
	r.answer(0, 0, 0, Proved, 0.005) // five times as long, but within the noise
	r.answer(0, 1, 0, Open, 2)
	r.answer(0, 1, 1, Proved, 1)
	r.answer(1, 0, 1, Refuted, 0.9)
	slices.Reverse(r.Files[1].Problems)
	c, err := r.Compare(fixture(t))
	const want = `
lost (1)
  easy/a.loop:3:1 #2: builtin: was proved in 3.00 ms, now open in 2.00 s

gained (1)
  easy/a.loop:3:1 #2: z3: was open in 90.0 ms, now proved in 1.00 s

slowed (1)
  hard/b.loop:2:1 #1: z3: was refuted in 200.0 ms, now refuted in 900.0 ms

compared 8: 1 gained, 1 lost, 1 slowed
`
	if err != nil || c.String() != want {
		t.Errorf("got %+v, %v", c, err)
	}
	r.Files[0].Path, r.Files[1].Path = "other.loop", "another.loop"
	if _, err := r.Compare(fixture(t)); err == nil {
		t.Error("results with nothing in common pass the comparison")
	}
}

func TestCSVHoldsEveryRunAsText(t *testing.T) {
	r := fixture(t)
	r.Files[0].Path, r.Solvers[0].Version = "=1+1,\"x\"\n.loop", " @v"
	r.Files[0].Problems[0].Measurements[0].Add(Trial{Status: Open, Seconds: 2, Reason: "-why"})
	rows, err := csv.NewReader(strings.NewReader(written(t, r.WriteCSV))).ReadAll()
	want := []string{"'=1+1,\"x\"\n.loop", "1", "2", "1", "x + 0 = x", "certified", "builtin", "2", "open", "2", "'-why", "' @v", "0", "2", "Example, 2 cores, linux/amd64"}
	if err != nil || len(rows) != 10 || !slices.Equal(rows[2], want) {
		t.Errorf("got %q, %v", rows, err)
	}
}
