// Generate writes the families of benchmark problems into a folder:
//
//	go run ./benchmarks/generate [--seed N] [--sizes 1,2,4] FOLDER
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/loopw/loopw/benchmarks/internal/families"
)

func main() {
	seed := pflag.Uint64("seed", 1, "the same seed gives the same problems")
	sizes := pflag.IntSlice("sizes", []int{1, 2, 4, 8, 16}, "the sizes of each family")
	pflag.Parse()
	if err := generate(*seed, *sizes, pflag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "generate:", err)
		os.Exit(2)
	}
}

func generate(seed uint64, sizes []int, args []string) error {
	if len(args) != 1 {
		return errors.New("name the one folder to write into")
	}
	if slices.ContainsFunc(sizes, func(size int) bool { return size < 1 }) {
		return errors.New("sizes start at 1")
	}
	for _, problem := range families.Generate(seed, sizes) {
		path := filepath.Join(args[0], problem.Path)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(problem.Text), 0o666); err != nil {
			return err
		}
	}
	return nil
}
