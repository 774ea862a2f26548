// Inference measures loopw on programs that have no invariants, and prints the tables of docs/inference.md:
//
//	go run ./benchmarks/inference [-loopw bin/loopw] [-shared ../shared] [programs] [mutants]
//
// The first table sets it beside Z3's Spacer, on the Horn clauses of the same programs.
package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
)

// bench is one run of the benchmark.
type bench struct {
	loopw, z3, shared string
	sets              []string
	limit             time.Duration
	every, mutantsOf  int
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("inference: ")
	var b bench
	flag.StringVar(&b.loopw, "loopw", "bin/loopw", "the binary to measure")
	flag.StringVar(&b.z3, "z3", "z3", "the path of Z3")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with the problems")
	flag.DurationVar(&b.limit, "limit", 5*time.Second, "Spacer's time for one program")
	flag.IntVar(&b.every, "every", 1, "take only every so many of the programs")
	flag.IntVar(&b.mutantsOf, "mutants", 4, "how many mutants to make of each program")
	sets := flag.String("sets", "code2inv,nla,classic,oeis-programs", "the folders of problems to take")
	flag.Parse()
	b.sets = strings.Split(*sets, ",")
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(chosen []string) error {
	if b.every < 1 || b.mutantsOf < 1 || b.limit <= 0 {
		return errors.New("-every, -mutants and -limit must be positive")
	}
	tables := map[string]func() error{"programs": b.programs, "mutants": b.mutants}
	if len(chosen) == 0 {
		chosen = []string{"programs", "mutants"}
	}
	for _, name := range chosen {
		if tables[name] == nil {
			return fmt.Errorf("%s is neither programs nor mutants", name)
		} else if err := tables[name](); err != nil {
			return err
		}
		fmt.Println()
	}
	return nil
}

func (b *bench) paths(set string) (paths []string, err error) {
	for i, entry := range load.Find([]string{filepath.Join(b.shared, "problems", set)}, ".loop") {
		if entry.Err != nil {
			return nil, entry.Err
		} else if i%b.every == 0 {
			paths = append(paths, entry.Path)
		}
	}
	return paths, nil
}

func (b *bench) programs() error {
	fmt.Println("| set | programs | loopw settles | median | slowest | Spacer settles | left open by loopw |\n|---|--:|--:|--:|--:|--:|---|")
	var all []time.Duration
	for _, set := range b.sets {
		paths, err := b.paths(set)
		if err != nil {
			return err
		}
		var times []time.Duration
		var open []string
		spacer := 0
		for _, path := range paths {
			input, err := load.Read(path)
			if err != nil {
				return err
			}
			unit := reading.Full.Infer(input)
			expected, err := load.StatedExpectation(unit.Sources.Last())
			if err != nil || unit.Errors != nil {
				return errors.Join(fmt.Errorf("%s is not a valid problem", path), err)
			}
			start := time.Now()
			file, err := b.certify(input.Data)
			if times = append(times, time.Since(start)); err != nil {
				return fmt.Errorf("%s: %w", path, err)
			} else if file.Status == loopw.Open {
				open = append(open, strings.TrimSuffix(filepath.Base(path), ".loop"))
			} else if expected != "" && file.Status != loopw.Verdict(expected) {
				return fmt.Errorf("%s is %s, but expected %s", path, file.Status, expected)
			}
			verdict, err := b.spacer(hornScript(unit))
			switch {
			case err != nil:
				return fmt.Errorf("%s: %w", path, err)
			case verdict != loopw.Open && file.Status != loopw.Open && verdict != file.Status:
				return fmt.Errorf("%s is %s, but by Spacer %s", path, file.Status, verdict)
			case verdict != loopw.Open:
				spacer++
			}
		}
		all = append(all, times...)
		fmt.Printf("| %s | %d | %d | %d ms | %.1f s | %d | %s |\n", set, len(paths), len(paths)-len(open), median(times).Milliseconds(),
			slices.Max(times).Seconds(), spacer, strings.Join(open, ", "))
	}
	fmt.Printf("\nThe median of all %d is %d ms.\n", len(all), median(all).Milliseconds())
	return nil
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

// outcome is a file of the JSON report.
type outcome struct {
	Status      loopw.Verdict
	Obligations []struct{ Call *loopw.Call }
}

// certify is a whole run of the binary, in which only steps limit the prover.
func (b *bench) certify(text []byte) (outcome, error) {
	command := exec.Command(b.loopw, "certify", "--solver", "builtin", "--timeout", "1m", "--json", "-")
	command.Stdin = bytes.NewReader(text)
	out, err := command.Output()
	var report struct {
		Files  []outcome
		Errors []struct{ Message string }
	}
	if json.Unmarshal(out, &report) != nil || len(report.Files) != 1 || len(report.Errors) > 0 {
		return outcome{}, errors.Join(fmt.Errorf("%s gave no verdict: %v", b.loopw, report.Errors), err)
	}
	return report.Files[0], nil
}

// spacer returns Certified if the clauses have a solution, and Refuted if they have none.
func (b *bench) spacer(script string) (loopw.Verdict, error) {
	ctx, cancel := context.WithTimeout(context.Background(), b.limit)
	defer cancel()
	command := exec.CommandContext(ctx, b.z3, "-in", "-memory:2048", "fp.engine=spacer")
	command.Stdin = strings.NewReader(script)
	out, err := command.Output()
	switch answer := strings.TrimSpace(string(out)); {
	case answer == "sat":
		return loopw.Certified, nil
	case answer == "unsat":
		return loopw.Refuted, nil
	case strings.HasPrefix(answer, `(error "line`):
		return "", fmt.Errorf("the clauses cannot be read: %s", answer)
	case command.ProcessState == nil:
		return "", err
	}
	return loopw.Open, nil
}
