//go:build unix

package main

import (
	"cmp"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"
)

// measurement is what a process took, from its start to its end.
type measurement struct {
	elapsed time.Duration
	// peak is resident bytes. Linux starts it at this program's own, which is why inputs are streamed.
	peak   int64
	code   int
	output string
}

func (m measurement) time() string {
	switch ms := m.elapsed.Seconds() * 1000; {
	case ms < 100:
		return fmt.Sprintf("%.1f ms", ms)
	case ms < 1000:
		return fmt.Sprintf("%.0f ms", ms)
	}
	return fmt.Sprintf("%.1f s", m.elapsed.Seconds())
}

func (m measurement) String() string { return fmt.Sprintf("%s, %d MiB", m.time(), m.peak>>20) }

func measure(command ...string) (measurement, error) {
	process := exec.Command(command[0], command[1:]...)
	start := time.Now()
	output, err := process.CombinedOutput()
	elapsed := time.Since(start)
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		return measurement{}, err
	}
	peak := int64(process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some systems
	if runtime.GOOS != "darwin" {
		peak <<= 10
	}
	return measurement{elapsed, peak, process.ProcessState.ExitCode(), string(output)}, nil
}

// job is a command, and how often its output must hold a word for a run to count.
type job struct {
	command []string
	word    string
	times   int
}

func (b *bench) certify(path string, files int) job {
	return job{[]string{b.loopw, "certify", path}, fmt.Sprintf(": %d certified;", files), 1}
}

// median runs the job, after once to warm the caches if it is repeated.
func (j job) median(runs int) (measurement, error) {
	all := make([]measurement, runs+min(runs-1, 1))
	for i := range all {
		m, err := measure(j.command...)
		if err != nil {
			return m, err
		}
		if m.code != 0 || strings.Count(m.output, j.word) != j.times {
			return m, fmt.Errorf("%s did not prove all of its input: %.500s", j.command, m.output)
		}
		all[i], all[i].output = m, ""
	}
	all = all[len(all)-runs:]
	slices.SortFunc(all, func(a, b measurement) int { return cmp.Compare(a.elapsed, b.elapsed) })
	return all[runs/2], nil
}
