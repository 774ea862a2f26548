// Coq exports each file that the built-in prover certifies, has coqc check the export, and prints the table of docs/coq.md:
//
//	go run ./benchmarks/coq [--sample N] [--seed N] [--jobs N] PATH...
//
// It fails if Coq refuses any export, or if one has a hypothesis for a definition.
package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/system/parallel"
)

// patience is the clock limit for one obligation, and for one run of coqc.
const patience = 10 * time.Minute

func main() {
	sample := pflag.Int("sample", 0, "take at most `N` files of each path, at random (default all)")
	seed := pflag.Uint64("seed", 1, "the same seed gives the same sample")
	jobs := pflag.Int("jobs", runtime.NumCPU(), "files to work on at once")
	pflag.Parse()
	if err := measure(context.Background(), pflag.Args(), *sample, *seed, *jobs); err != nil {
		fmt.Fprintln(os.Stderr, "coq:", err)
		os.Exit(1)
	}
}

// outcome is what became of one file.
type outcome struct {
	certified bool
	// fault says why a certified file does not count as accepted.
	fault error
	time  time.Duration // coqc's, on the processor
}

func measure(ctx context.Context, paths []string, sample int, seed uint64, jobs int) error {
	if len(paths) == 0 || jobs < 1 {
		return errors.New("name the files or folders to export, and at least one job")
	}
	if _, err := exec.LookPath("coqc"); err != nil {
		return err
	}
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}, Explain: true, Timeout: patience, Jobs: jobs})
	if err != nil {
		return err
	}
	defer certifier.Close()
	fmt.Println("| set | files | certified | Coq accepts | median | slowest |\n|---|--:|--:|--:|--:|--:|")
	var all []outcome
	var faults []error
	for _, path := range paths {
		entries := load.Find([]string{path}, ".loop")
		if sample > 0 && sample < len(entries) {
			rand.New(rand.NewPCG(seed, 0)).Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
			entries = entries[:sample]
		}
		outcomes := slices.Collect(parallel.Map(ctx, jobs, entries, func(ctx context.Context, entry load.Entry) outcome { return try(ctx, certifier, entry.Path) }))
		for _, o := range outcomes {
			faults = append(faults, o.fault)
		}
		row(path, outcomes)
		all = append(all, outcomes...)
	}
	row("all", all)
	return errors.Join(faults...)
}

func try(ctx context.Context, certifier *loopw.Certifier, path string) (o outcome) {
	report := slices.Collect(certifier.Certify(ctx, path))[0]
	if o.certified, o.fault = report.Verdict == loopw.Certified, report.Err; !o.certified {
		return o
	}
	text, assumed, err := report.Coq()
	if err == nil && assumed != nil {
		err = fmt.Errorf("the equations of %s are hypotheses", strings.Join(assumed, ", "))
	}
	if err == nil {
		o.time, err = compile(ctx, text)
	}
	if err != nil {
		o.fault = fmt.Errorf("%s: %w", path, err)
	}
	return o
}

func compile(ctx context.Context, text []byte) (time.Duration, error) {
	folder, err := os.MkdirTemp("", "loopw-coq")
	if err != nil {
		return 0, err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "Exported.v")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	command := exec.CommandContext(ctx, "coqc", path)
	output, err := command.CombinedOutput()
	if err != nil || string(output) != "Closed under the global context\n" {
		return 0, errors.Join(fmt.Errorf("coqc says: %.1000s", output), err)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}

func row(set string, outcomes []outcome) {
	certified := 0
	var times []time.Duration
	for _, o := range outcomes {
		if o.certified {
			certified++
		}
		if o.certified && o.fault == nil {
			times = append(times, o.time)
		}
	}
	median, slowest := "", ""
	if slices.Sort(times); len(times) > 0 {
		median, slowest = fmt.Sprintf("%.1f s", times[len(times)/2].Seconds()), fmt.Sprintf("%.1f s", times[len(times)-1].Seconds())
	}
	fmt.Printf("| %s | %d | %d | %d | %s | %s |\n", set, len(outcomes), certified, len(times), median, slowest)
}
