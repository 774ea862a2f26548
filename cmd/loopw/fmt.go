package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/system/atomicfile"
	"github.com/loopw/loopw/internal/system/parallel"
)

type fmtFlags struct{ write, list, diff bool }

func newFmtCommand() *cobra.Command {
	var flags fmtFlags
	command := &cobra.Command{
		Use:   "fmt [-w] [-l] [-d] [PATH...]",
		Short: "Format programs and theories",
		Long: `Fmt prints each file in the standard style, with its comments, encoding and line ends.
A folder means every .loop and .theory file below it. No path, or -, is standard input.

Exit codes: 0 done; 1 a file does not parse, and is left alone, or -d printed a difference;
2 wrong usage, or a file that cannot be read or written.`,
		Example: "  loopw fmt add.loop\n  loopw fmt -w examples/\n  loopw fmt -d examples/",
		RunE: func(command *cobra.Command, paths []string) error {
			if len(paths) == 0 {
				paths = []string{load.Standard}
			}
			if flags.write && slices.Contains(paths, load.Standard) {
				return usageError{errors.New("-w needs a file or a folder: it cannot write to standard input")}
			}
			return flags.run(command.Context(), load.FindTexts(paths, ".loop", ".theory"))
		},
	}
	command.Flags().BoolVarP(&flags.write, "write", "w", false, "replace the files that differ")
	command.Flags().BoolVarP(&flags.list, "list", "l", false, "list the files that differ")
	command.Flags().BoolVarP(&flags.diff, "diff", "d", false, "print the differences")
	return command
}

// formatting is the outcome for one file.
type formatting struct {
	frontend.Formatted
	input source.Input
	err   error
}

func formatEntry(_ context.Context, entry load.Entry) (f formatting) {
	if f.err = entry.Err; f.err == nil {
		f.input, f.err = load.Read(entry.Path)
	}
	if f.err == nil {
		f.Formatted = frontend.Format(f.input)
	}
	return f
}

func (flags fmtFlags) run(ctx context.Context, entries []load.Entry) error {
	code := exitCertified
	for f := range parallel.Map(ctx, runtime.GOMAXPROCS(0), entries, formatEntry) {
		if showDiagnostics(f.Sources, f.Errors, f.Warnings); f.Errors != nil {
			code = code.worse(exitFailed)
		}
		if f.err == nil && f.Errors == nil {
			changed := !bytes.Equal(f.Data, f.input.Data)
			if _, err := os.Stdout.Write(flags.output(f, changed)); err != nil {
				return writeError(err)
			}
			if changed && flags.write {
				f.err = atomicfile.Write(f.input.Path, f.Data)
			} else if changed && flags.diff {
				code = code.worse(exitFailed)
			}
		}
		if f.err != nil {
			complain(f.err)
			code = exitTrouble
		}
	}
	return code
}

func (flags fmtFlags) output(f formatting, changed bool) (out []byte) {
	path, plain := f.input.Path, flags == fmtFlags{}
	if plain && !isTerminal(os.Stdout) {
		return f.Data
	} else if plain {
		return harmless(f.Text)
	}
	if changed && flags.list {
		out = fmt.Appendln(out, source.Printable(path))
	}
	if changed && flags.diff {
		out = append(out, diff.Diff(path+".orig", []byte(f.Sources.Last().Text), path, []byte(f.Text))...)
	}
	if isTerminal(os.Stdout) {
		return harmless(string(out))
	}
	return out
}

// harmless keeps the escape sequences in a comment from reaching a terminal.
func harmless(text string) (out []byte) {
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)) {
		out = fmt.Appendln(out, source.Printable(strings.TrimSuffix(line, "\n")))
	}
	return out
}
