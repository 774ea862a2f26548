package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/loopw/loopw/internal/testing/testenv"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata/script")

func TestMain(m *testing.M) {
	// The race detector otherwise waits a second at each exit.
	os.Setenv("GORACE", "atexit_sleep_ms=0")
	testscript.Main(m, map[string]func(){"loopw": main, "loopW": main, "loopWc": main})
}

// TestScripts runs testdata/script. Besides testscript's own commands and conditions there are
//
//	exits CODE PROGRAM ARG...   exec, which must end with that exit code
//	[missing:PROGRAM] skip      skips the script where it is not installed, and fails it under CI
//
// and $REPOSITORY is the root of the repository.
func TestScripts(t *testing.T) {
	repository := testenv.Repository(t)
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("REPOSITORY", repository)
			return nil
		},
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"exits": scriptExits},
		Condition: scriptCondition,
	})
}

func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func scriptCondition(condition string) (bool, error) {
	program, ok := strings.CutPrefix(condition, "missing:")
	if !ok {
		return false, fmt.Errorf("unknown condition %q", condition)
	}
	_, err := exec.LookPath(program)
	if os.Getenv("LOOPW_REQUIRE_TOOLS") != "" {
		return false, err
	}
	return err != nil, nil
}
