//go:build linux

package smt

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

// standIn is a shell script in the place of a solver.
type standIn struct {
	solvers.Oracle
	log string
}

// newStandIn returns a solver that notes its process id and runs the script,
// in which "serve ACTION" echoes as a solver does and runs ACTION at check-sat.
func newStandIn(t *testing.T, script string) standIn {
	t.Helper()
	log := filepath.Join(t.TempDir(), "pids")
	if inherited := os.Getenv(logVariable); inherited != "" {
		log = inherited
	}
	const prelude = `echo $$ >>"$0"
serve() { while read -r line; do case $line in
	'(echo '*) line=${line#(echo }; echo "${line%)}";;
	'(check-sat)') eval "$1";;
esac; done; }
`
	s := standIn{newPool(spec{name: "it", program: testenv.Program(t, "sh"), args: []string{"-c", prelude + script, log}}), log}
	t.Cleanup(s.Close)
	return s
}

func (s standIn) pids() []int {
	text, _ := os.ReadFile(s.log)
	var pids []int
	for _, field := range strings.Fields(string(text)) {
		pid, _ := strconv.Atoi(field)
		pids = append(pids, pid)
	}
	return pids
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func (s standIn) awaitEnd(t *testing.T) {
	t.Helper()
	for _, pid := range s.pids() {
		eventually(t, "the solver has ended", func() bool {
			stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
			return err != nil || strings.Contains(string(stat), ") Z ")
		})
	}
}

// truism is x + 1 = s(x).
func truism() solvers.Problem {
	x := logic.NewVar("x", logic.Span{}).Term()
	return solvers.Problem{Sequent: logic.Sequent{Goal: logic.Claim{Left: logic.Add(x, number(1)), Right: logic.Succ(x)}}}
}

func TestAFaultySolverIsReplaced(t *testing.T) {
	for name, c := range map[string]struct {
		script  string
		outcome solvers.Outcome
		detail  string
	}{
		"exits":            {`echo no licence >&2; exit 3`, solvers.Failed, "ended without an answer (exit status 3): no licence"},
		"is killed":        {`serve 'kill -9 $$'`, solvers.Failed, "signal: killed"},
		"closes output":    {`exec sleep 600 >&-`, solvers.Failed, "ended without an answer"},
		"hangs":            {`exec sleep 600`, solvers.OutOfTime, "ran out of time"},
		"ignores signals":  {`trap '' TERM INT; sleep 600 & echo $! >>"$0"; wait`, solvers.OutOfTime, "ran out of time"},
		"floods stderr":    {`exec yes >&2`, solvers.OutOfTime, "ran out of time"},
		"prints garbage":   {`exec yes garbage`, solvers.Failed, "printed no verdict: garbage"},
		"prints one list":  {`echo '('; exec yes`, solvers.Failed, "output without end"},
		"prints zeros":     {`exec cat /dev/zero`, solvers.Failed, "not SMT-LIB"},
		"error then unsat": {`serve 'printf "(error \"bad \033[2J\")\nunsat\n"'`, solvers.Failed, "reported an error: bad [2J"},
		"unsat then error": {`serve 'echo unsat; echo "(error \"bad\")"'`, solvers.Failed, "reported an error: bad"},
		"two verdicts":     {`serve 'echo unsat; echo sat'`, solvers.Failed, "printed more after its verdict: sat"},
		"unsupported":      {`serve 'echo unsupported; echo unsat'`, solvers.Failed, "no verdict: unsupported"},
		"quoted verdict":   {`serve 'echo \"unsat\"'`, solvers.Failed, "no verdict"},
		"wrong model":      {`serve 'echo "sat ((x.1 5))"'`, solvers.Failed, "wrong model: the obligation holds"},
		"negative model":   {`serve 'echo "sat ((x.1 -5))"'`, solvers.Failed, "wrong model"},
		"short model":      {`serve 'echo "sat ()"'`, solvers.Failed, "wrong model"},
		"out of memory":    {`serve 'echo "(error \"out of memory\")"'`, solvers.OutOfMemory, "ran out of memory: out of memory"},
	} {
		t.Run(name, func(t *testing.T) {
			limit := generous
			if c.outcome == solvers.OutOfTime {
				limit = 200 * time.Millisecond
			}
			s := newStandIn(t, `[ -e "$0.mended" ] && serve 'echo unsat'; `+c.script)
			session := s.Session(&logic.Theory{})
			if answer := solve(t, session, truism(), limit); answer.Outcome != c.outcome || !strings.Contains(answer.Detail, c.detail) {
				t.Errorf("got %+v, want outcome %d and %q", answer, c.outcome, c.detail)
			}
			s.awaitEnd(t)
			if err := os.WriteFile(s.log+".mended", nil, 0o600); err != nil {
				t.Fatal(err)
			}
			if answer := solve(t, session, truism(), generous); answer.Outcome != solvers.Asserted {
				t.Errorf("the next problem got %+v", answer)
			}
		})
	}
}

func TestAStrayVerdictIsNotTheNextAnswer(t *testing.T) {
	for _, script := range []string{`serve 'echo unknown; echo unsat'`, `echo unknown; exec yes unsat`} {
		session := newStandIn(t, script).Session(&logic.Theory{})
		for range 3 {
			if answer := solve(t, session, truism(), generous); answer.Outcome != solvers.Unknown {
				t.Errorf("%s: got %+v", script, answer)
			}
		}
	}
}

func TestALateVerdictIsNotTheNextAnswer(t *testing.T) {
	// What it owes for one query comes after the echo of the next.
	session := newStandIn(t, `serve 'echo $owed unknown; owed=unsat'`).Session(&logic.Theory{})
	for _, want := range []solvers.Outcome{solvers.Unknown, solvers.Failed, solvers.Unknown} {
		if answer := solve(t, session, truism(), generous); answer.Outcome != want {
			t.Errorf("got %+v, want outcome %d", answer, want)
		}
	}
}

func TestASolverThatRefusesToResetIsStartedAnew(t *testing.T) {
	s := newStandIn(t, `while read -r line; do case $line in
		'(echo '*) line=${line#(echo }; echo "${line%)}";; '(reset)') echo unsupported;; '(check-sat)') echo unsat;; esac; done`)
	for i := range 3 {
		if answer := solve(t, s.Session(&logic.Theory{}), truism(), generous); answer.Outcome != solvers.Asserted || len(s.pids()) != i+1 {
			t.Errorf("got %+v from the processes %v", answer, s.pids())
		}
	}
}

func TestOneProcessIsStartedLateReusedAndEnded(t *testing.T) {
	s := newStandIn(t, "exec "+testenv.Program(t, "z3")+" -in")
	session := s.Session(&logic.Theory{})
	if len(s.Oracle.(*pool).running) != 0 {
		t.Error("a process runs before any problem")
	}
	for range 3 {
		solve(t, session, truism(), generous)
	}
	if version, err := s.Version(t.Context()); err != nil || !strings.Contains(version, ".") || len(s.pids()) != 1 {
		t.Fatalf("version %q, %v, from the processes %v", version, err, s.pids())
	}
	s.Close()
	s.awaitEnd(t)
	if answer := solve(t, session, truism(), generous); answer.Outcome != solvers.Failed || len(s.pids()) != 1 {
		t.Errorf("after Close: %+v", answer)
	}
}

func TestWarmingAsksOneQueryOfAProcessThatIsKept(t *testing.T) {
	kept := newStandIn(t, `serve 'echo 0 >>"$0.queries"; echo unknown'`)
	for range 3 {
		if !kept.Oracle.(*pool).Warm(t.Context()) {
			t.Error("no process waits")
		}
	}
	if queries, _ := os.ReadFile(kept.log + ".queries"); string(queries) != "0\n" || len(kept.pids()) != 1 {
		t.Errorf("the processes %v had the queries %q", kept.pids(), queries)
	}
	if newStandIn(t, "echo unknown").Oracle.(*pool).Warm(t.Context()) {
		t.Error("a process that has ended is said to wait")
	}
}

// cubes is a case of Fermat's last theorem, on which Z3 works without end.
func cubes() solvers.Problem {
	var cube [3]*logic.Term
	for i := range cube {
		x := logic.Succ(logic.NewVar("x", logic.Span{}).Term())
		cube[i] = logic.Mul(x, logic.Mul(x, x))
	}
	return solvers.Problem{Sequent: logic.Sequent{
		Hypotheses: logic.FactsOf(logic.Claim{Left: logic.Add(cube[0], cube[1]), Right: cube[2]}),
		Goal:       logic.Falsehood(),
	}}
}

func TestZ3KilledInMidQueryOrWhileIdle(t *testing.T) {
	s := newStandIn(t, "exec "+testenv.Program(t, "z3")+" -in")
	session := s.Session(&logic.Theory{})
	answers := make(chan solvers.Answer)
	go func() { answers <- solve(t, session, cubes(), generous) }()
	for i := range 2 {
		eventually(t, "Z3 runs", func() bool { return len(s.pids()) > i })
		time.Sleep(100 * time.Millisecond)
		if err := syscall.Kill(s.pids()[i], syscall.SIGKILL); err != nil {
			t.Fatal(err)
		}
		if i == 0 {
			if answer := <-answers; answer.Outcome != solvers.Failed || !strings.Contains(answer.Detail, "killed") {
				t.Errorf("got %+v", answer)
			}
		}
		s.awaitEnd(t)
		if answer := solve(t, session, truism(), generous); answer.Outcome != solvers.Asserted {
			t.Errorf("the next problem got %+v", answer)
		}
	}
}

func TestASolverThatReadsToTheEndFirst(t *testing.T) {
	solver := Custom("batch", "sh", "-c", `input=$(cat); echo "$input" | "$0" -in`, testenv.Program(t, "z3"))
	defer solver.Close()
	wrong := truism()
	wrong.Goal.Right = number(1)
	for want, problem := range map[solvers.Outcome]solvers.Problem{solvers.Asserted: truism(), solvers.Counterexample: wrong} {
		if answer := solve(t, solver.Session(&logic.Theory{}), problem, generous); answer.Outcome != want {
			t.Errorf("%v: got %+v", problem.Sequent, answer)
		}
	}
}

func TestAMissingProgramIsNamed(t *testing.T) {
	answer := solve(t, Z3("no-such-solver").Session(&logic.Theory{}), truism(), generous)
	if answer.Outcome != solvers.Failed || !strings.Contains(answer.Detail, "no-such-solver") {
		t.Errorf("got %+v", answer)
	}
}

// logVariable makes the test binary the parent that is to be killed.
const logVariable = "LOOPW_TEST_SOLVER_LOG"

func TestNoSolverOutlivesAKilledParent(t *testing.T) {
	s := newStandIn(t, "exec sleep 600")
	if os.Getenv(logVariable) != "" {
		s.Session(&logic.Theory{}).Solve(context.Background(), truism())
		return
	}
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), logVariable+"="+s.log, "TMPDIR="+t.TempDir())
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the solver runs", func() bool { return len(s.pids()) > 0 })
	if err := parent.Process.Kill(); err != nil || parent.Wait() == nil {
		t.Fatalf("the parent was not killed: %v", err)
	}
	s.awaitEnd(t)
}
