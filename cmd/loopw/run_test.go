//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestCtrlCStopsARun(t *testing.T) {
	var stdout, stderr strings.Builder
	command := exec.CommandContext(t.Context(), "loopw", "run", "-")
	command.Stdout, command.Stderr = &stdout, &stderr
	stdin, err := command.StdinPipe()
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	// No pipe holds this much, so once it is written the command is reading, and ready for signals.
	program := "var X := 0; for i := 0 until 1000000000000000000000000 { };" + strings.Repeat("\n", 2<<20)
	if _, err := io.WriteString(stdin, program); err != nil {
		t.Fatal(err)
	}
	stdin.Close()
	if err := command.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	err = command.Wait()
	if command.ProcessState.ExitCode() != 130 || stdout.Len() > 0 || !strings.Contains(stderr.String(), "interrupted after") {
		t.Errorf("got %v, output %q and errors %q", err, &stdout, &stderr)
	}
}
