package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/atomicfile"
	"github.com/loopw/loopw/internal/system/version"
)

// What infer and check share, as the technical report's loopW and loopWc.

// impliedCommand returns the command that the binary's name stands for, if any.
func impliedCommand(binary string) string {
	switch strings.TrimSuffix(filepath.Base(binary), ".exe") {
	case "loopW":
		return "infer"
	case "loopWc":
		return "check"
	}
	return ""
}

// modernise returns the arguments of a command line as cobra reads them. The name of
// the binary may stand for a command, whose long flags may then have one dash.
func modernise(root *cobra.Command, commandLine []string) []string {
	args := slices.Clone(commandLine[1:])
	if implied := impliedCommand(commandLine[0]); implied != "" {
		args = slices.Insert(args, 0, implied)
	}
	if len(args) == 0 || args[0] != "infer" && args[0] != "check" {
		return args
	}
	command, _, _ := root.Find(args[:1])
	command.InitDefaultHelpFlag()
	for i := 1; i < len(args) && args[i] != "--"; i++ {
		if args[i] == "-v" && i+1 < len(args) && command.Flags().Lookup("v"+args[i+1]) != nil {
			args = slices.Replace(args, i, i+2, "-v"+args[i+1])
		}
		word := strings.TrimLeft(args[i], "-")
		name, _, hasValue := strings.Cut(word, "=")
		if word == args[i] || len(name) < 2 {
			continue
		}
		flag := command.Flags().Lookup(name)
		if flag != nil || command.Flags().ShorthandLookup(name[:1]) == nil { // a misspelt one is reported whole
			args[i] = "--" + word
		}
		if flag != nil && flag.NoOptDefVal == "" && !hasValue {
			i++ // a value stays as it is
		}
	}
	return args
}

// toolFlags are -version, and -v1 to -v3.
type toolFlags struct {
	version bool
	levels  [3]bool
}

// addTo takes what each level prints beyond the one before.
func (f *toolFlags) addTo(command *cobra.Command, levels [3]string) {
	flags := command.Flags()
	flags.BoolVar(&f.version, "version", false, "print the version and exit")
	flags.BoolVarP(&f.levels[0], "verbose", "v", false, "the same as --v1")
	for i, usage := range levels {
		flags.BoolVar(&f.levels[i], "v"+strconv.Itoa(i+1), false, usage)
	}
}

func (f *toolFlags) verbose(level int) bool { return slices.Contains(f.levels[level-1:], true) }

// orVersion returns a command's RunE, which needs an argument unless it is to print the version.
func (f *toolFlags) orVersion(what string, run func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, args []string) error {
		if f.version {
			_, err := fmt.Println("loopw", version.String())
			return err
		}
		if err := needs(what)(command, args); err != nil {
			return err
		}
		return run(command, args)
	}
}

// product is a file that a tool makes of its input.
type product struct {
	path string
	data []byte
}

// stem returns the path to which the products' extensions are added.
func stem(path, extension string) string {
	if load.HasExtension(path, extension) {
		return strings.TrimSuffix(path, filepath.Ext(path))
	}
	return path
}

// save writes the products, or none if one would replace an input.
func save(products []product, inputs []string, announce bool) error {
	for _, p := range products {
		if err := atomicfile.Spare(p.path, inputs...); err != nil {
			return err
		}
	}
	for _, p := range products {
		if err := atomicfile.Write(p.path, p.data); err != nil {
			return err
		}
		if announce {
			fmt.Println("wrote", source.Printable(p.path))
		}
	}
	return nil
}
