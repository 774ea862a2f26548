package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/loopw/loopw/internal/testing/testenv"
)

// TestInstalling is apart from the other scripts because it needs the caches of the go command.
func TestInstalling(t *testing.T) {
	if testing.Short() || runtime.GOOS != "linux" {
		t.Skip("skipped: it builds the Linux archive and runs it")
	}
	t.Parallel()
	printed, err := exec.Command(testenv.Program(t, "go"), "env", "-json", "GOCACHE", "GOMODCACHE", "GOFLAGS", "GOARCH").Output()
	var settings map[string]string
	if err == nil {
		err = json.Unmarshal(printed, &settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	settings["GOFLAGS"] = strings.ReplaceAll(settings["GOFLAGS"], "-race", "") // a static binary has no race detector
	settings["GOPROXY"] = "off"
	settings["PATH"] = os.Getenv("PATH")
	settings["REPOSITORY"] = testenv.Repository(t)
	testscript.Run(t, testscript.Params{
		Files: []string{"testdata/installing.txtar"},
		Setup: func(env *testscript.Env) error {
			for name, value := range settings {
				env.Setenv(name, value)
			}
			return nil
		},
		Condition: scriptCondition,
	})
}
