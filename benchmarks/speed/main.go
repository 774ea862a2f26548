//go:build unix

// Speed measures whole runs of loopw, and prints the tables of docs/speed.md:
//
//	go run ./benchmarks/speed [-loopw bin/loopw] [-shared ../shared] [peers] [growth] [extremes]
//
// It exits with 1 if a figure misses its target.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/loopw/loopw/internal/testing/stress"
)

// bench is one run of the benchmark.
type bench struct {
	loopw, shared string
	folder        string // for the inputs
	only          string
	missed        []string
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("speed: ")
	var b bench
	flag.StringVar(&b.loopw, "loopw", "bin/loopw", "the binary to measure")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with workload.loop and workload.mlw")
	flag.StringVar(&b.folder, "keep", "", "write the inputs to this folder, and keep them")
	flag.StringVar(&b.only, "only", "", "measure only the rows whose name holds this text")
	flag.Parse()
	if err := b.run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(chosen []string) (err error) {
	tables := map[string]func() error{"peers": b.peers, "growth": b.growth, "extremes": b.extremes}
	if len(chosen) == 0 {
		chosen = []string{"peers", "growth", "extremes"}
	}
	if i := slices.IndexFunc(chosen, func(name string) bool { return tables[name] == nil }); i >= 0 {
		return fmt.Errorf("%s is not one of peers, growth and extremes", chosen[i])
	}
	if b.folder == "" {
		if b.folder, err = os.MkdirTemp("", "loopw-speed"); err != nil {
			return err
		}
		defer os.RemoveAll(b.folder)
	}
	if err := b.install(); err != nil {
		return err
	}
	for _, name := range chosen {
		if err := tables[name](); err != nil {
			return err
		}
		fmt.Println()
	}
	if b.missed != nil {
		return fmt.Errorf("missed the target: %s", strings.Join(b.missed, "; "))
	}
	return nil
}

// install copies the binary, as "make install" does. The linker leaves its output
// in the page cache in a form that Linux takes longer to map.
func (b *bench) install() error {
	binary, err := os.Open(b.loopw)
	if err != nil {
		return err
	}
	defer binary.Close()
	b.loopw = b.path("loopw")
	var copying error
	err = stress.Save(b.loopw, func(w io.Writer) { _, copying = io.Copy(w, binary) })
	return errors.Join(err, copying, os.Chmod(b.loopw, 0o755))
}

func (b *bench) skips(row string) bool { return !strings.Contains(row, b.only) }

func (b *bench) path(name string) string {
	return filepath.Join(b.folder, strings.NewReplacer(" ", "_", ",", "", "`", "").Replace(name))
}

// require notes a row that misses its target.
func (b *bench) require(row string, met bool) {
	if !met {
		b.missed = append(b.missed, row)
	}
}

func header(columns ...string) {
	row(columns...)
	fmt.Println(strings.Repeat("|---", len(columns)) + "|")
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
