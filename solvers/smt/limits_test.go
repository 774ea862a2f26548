//go:build linux

package smt

import (
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers"
)

func newUnfamiliar(t *testing.T, script string) standIn {
	s := newStandIn(t, script)
	s.Oracle.(*pool).manner = unfamiliar
	return s
}

func TestASolverThatIsSlowToStartIsKept(t *testing.T) {
	t.Parallel()
	s := newUnfamiliar(t, `sleep 0.5; serve 'echo unsat'`)
	p, session := s.Oracle.(*pool), s.Session(&logic.Theory{})
	prove := func(times int) {
		for range times {
			if answer := solve(t, session, truism(), generous); answer.Outcome != solvers.Asserted {
				t.Fatalf("got %+v", answer)
			}
		}
	}
	prove(2)
	eventually(t, "a process is kept", func() bool {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		return len(p.idle) > 0
	})
	prove(10)
	// A third is started only if the machine makes the trial late.
	if pids := s.pids(); len(pids) > 3 {
		t.Errorf("the processes are %v", pids)
	}
}

func TestASolverThatReadsToTheEndIsTriedOnce(t *testing.T) {
	t.Parallel()
	s := newUnfamiliar(t, `input=$(cat); echo "$input" | serve 'echo unsat'`)
	for range 4 {
		if answer := solve(t, s.Session(&logic.Theory{}), truism(), generous); answer.Outcome != solvers.Asserted {
			t.Fatalf("got %+v", answer)
		}
	}
	eventually(t, "there was a process for each query, and one on trial", func() bool { return len(s.pids()) == 5 })
	s.Close()
	s.awaitEnd(t)
}

func TestTheMemoryLimitBindsAChildOfTheSolver(t *testing.T) {
	t.Parallel()
	// dd holds its block while it waits for the pipe.
	const hog = `dd if=/dev/zero bs=32M count=1 2>/dev/null | `
	tight, roomy := newStandIn(t, hog+"sleep 600"), newStandIn(t, hog+"sleep 0.2; serve 'echo unsat'")
	LimitMemory(tight.Oracle, 16)
	LimitMemory(roomy.Oracle, 64)
	if answer := solve(t, tight.Session(&logic.Theory{}), truism(), generous); answer.Outcome != solvers.OutOfMemory ||
		answer.Detail != "ran out of memory (the limit is 16 MiB: --solver-memory raises it)" {
		t.Errorf("got %+v", answer)
	}
	tight.awaitEnd(t)
	if answer := solve(t, roomy.Session(&logic.Theory{}), truism(), generous); answer.Outcome != solvers.Asserted {
		t.Errorf("with room: got %+v", answer)
	}
}

func TestMemoryThatIsOnlyReservedIsFree(t *testing.T) {
	t.Parallel()
	s := newStandIn(t, `dd if=/dev/null bs=1500M 2>/dev/null && serve 'echo unsat'`)
	if answer := solve(t, s.Session(&logic.Theory{}), truism(), generous); answer.Outcome != solvers.Asserted {
		t.Errorf("got %+v", answer)
	}
}

func TestZ3IsToldItsLimit(t *testing.T) {
	z3 := Z3(testenv.Program(t, "z3"))
	defer z3.Close()
	LimitMemory(z3, 1)
	if answer := solve(t, z3.Session(&logic.Theory{}), cubes(), time.Minute); answer.Outcome != solvers.OutOfMemory || !strings.Contains(answer.Detail, "limit is 1 MiB") {
		t.Errorf("got %+v", answer)
	}
}
