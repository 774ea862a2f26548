package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/testing/testenv"
)

// mute is a solver that never answers, and lists its processes in a file.
type mute struct {
	*testing.T
	list string
}

func newMute(t *testing.T, timeout time.Duration) (mute, loopw.Options) {
	m := mute{t, filepath.Join(t.TempDir(), "processes")}
	command := fmt.Sprintf(`mute=%s -c 'echo $$ >>"$0"; exec sleep 600' '%s'`, testenv.Program(t, "sh"), m.list)
	return m, loopw.Options{Solvers: []string{"builtin", "mute"}, SolverCommands: []string{command}, Timeout: timeout, Jobs: 2}
}

// expect waits until so many processes have been started, and so many still run.
func (m mute) expect(started, running int) {
	m.Helper()
	eventually(m.T, func() string {
		list, _ := os.ReadFile(m.list)
		ids, alive := strings.Fields(string(list)), 0
		for _, id := range ids {
			number, _ := strconv.Atoi(id)
			if process, err := os.FindProcess(number); err == nil && process.Signal(syscall.Signal(0)) == nil {
				alive++
			}
		}
		if len(ids) != started || alive != running {
			return fmt.Sprintf("%d solvers were started and %d run, want %d and %d", len(ids), alive, started, running)
		}
		return ""
	})
}

// hard is left to the SMT solver, since f has no definition.
const hard = "cst H = 1 :> nat(f(1));\n"

func TestSlowWork(t *testing.T) {
	solver, options := newMute(t, time.Hour)
	c := start(t, options)
	c.write("a.loop", hard+"cst W = 1 :> nat(1 + 1);\ncst R = 2 :> nat(1 + 1);\n")
	solver.expect(1, 1)

	// The slow obligation holds back no other, and never looks proved.
	d := c.expect("a.loop", "pending", "refuted")[0]
	equal(t, d.Range.Start, c.at("a.loop", "‸:> nat(f"))
	equal(t, d.Severity, severityInformation)
	for _, list := range c.history("a.loop") {
		if len(list) == 0 || list[0].Code != "pending" {
			t.Errorf("published while pending: %+v", list)
		}
	}
	equal(t, c.hover("‸:> nat(f"), "pending: the value has the type after \":>\"\n1 = f(1)")
	contains(t, c.hover("2 ‸:>"), "proved by builtin")

	c.write("a.loop", addition)
	solver.expect(1, 0)
	c.expect("a.loop")

	c.write("a.loop", hard)
	solver.expect(2, 1)
	c.close("a.loop")
	solver.expect(2, 0)

	c.write("a.loop", hard)
	solver.expect(3, 1)
	c.conn.Close()
	equal(t, <-c.served, ErrNoShutdown)
	solver.expect(3, 0)
}

func TestUnchangedObligationsAreNotSolvedAgain(t *testing.T) {
	solver, options := newMute(t, time.Second)
	options.Solvers = []string{"mute"}
	c := start(t, options)
	c.write("a.loop", hard)
	c.expect("a.loop", "open")
	solver.expect(1, 0)

	c.write("a.loop", "// moved\nvar N := 3;\n"+hard)
	equal(t, c.expect("a.loop", "open")[0].Range.Start.Line, 2)
	solver.expect(1, 0)

	// A definition changes what the same text means.
	c.write("a.loop", hard+"fun f(n) = n;")
	c.expect("a.loop", "open")
	solver.expect(2, 0)
}

func TestNothingStaleFollowsABurst(t *testing.T) {
	c := start(t, loopw.Options{})
	for length := range len(addition) + 1 {
		c.write("a.loop", strings.ToValidUTF8(addition[:length], ""))
	}
	c.expect("a.loop")
	c.mutex.Lock()
	defer c.mutex.Unlock()
	version := 0
	for _, p := range c.published[c.uri("a.loop")] {
		if p.Version < version {
			t.Errorf("version %d is published after %d", p.Version, version)
		}
		version = p.Version
	}
}
