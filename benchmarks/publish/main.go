// Publish rewrites the solver table in a page of the docs, and the cactus plot
// beside it, from the results of "loopw bench --json":
//
//	go run ./benchmarks/publish RESULTS.json docs/solver-benchmarks.md
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/loopw/loopw/benchmarks/internal/results"
	"github.com/loopw/loopw/internal/system/atomicfile"
)

const (
	begin = "<!-- begin solver table -->\n"
	end   = "<!-- end solver table -->\n"
	plot  = "solver-cactus.svg"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: publish RESULTS.json PAGE.md")
		os.Exit(2)
	}
	if err := publish(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "publish:", err)
		os.Exit(1)
	}
}

func publish(resultsPath, pagePath string) error {
	run, err := results.Load(resultsPath)
	if err != nil {
		return err
	}
	if !run.Complete || run.Shard != "" || run.Faults() != nil {
		return errors.New("only a whole run without faults is published")
	}
	page, err := os.ReadFile(pagePath)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(page), begin)
	_, after, found := strings.Cut(rest, end)
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", pagePath, begin, end)
	}
	if err := atomicfile.Write(filepath.Join(filepath.Dir(pagePath), plot), []byte(run.Cactus())); err != nil {
		return err
	}
	table := run.Markdown() + "\n![Cactus plot of the same run](" + plot + ")\n"
	return atomicfile.Write(pagePath, []byte(before+begin+table+end+after))
}
