package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/std"
)

func newDocCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "doc [FILE [NAME...]]",
		Short: "Print the definitions, lemmas and contracts of a file or of the standard library",
		Long: `Doc prints what a file offers to those that import it, with the comments: each "fun", each "lemma" without
its hints, and each "cst" without its body. The .theory file beside it comes first. With names, it prints
only those. With no file, it lists the standard library. It proves nothing.

Exit codes: 0 printed; 1 the file does not parse, or lacks a name; 2 wrong usage, or a file that cannot be read.`,
		Example: "  loopw doc\n  loopw doc std/divisors gauss\n  loopw doc geometry.loop",
		ValidArgsFunction: func(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 && strings.HasPrefix(typed, "std") {
				return std.Names(), cobra.ShellCompDirectiveNoFileComp
			}
			return []string{"loop", "theory"}, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(_ *cobra.Command, args []string) error {
			var paragraphs []string
			var err error
			if len(args) == 0 || args[0] == "std" || args[0] == std.Prefix {
				paragraphs = listLibrary()
			} else {
				paragraphs, err = document(args[0], args[1:])
			}
			if _, failure := fmt.Print(strings.Join(paragraphs, "\n")); failure != nil {
				return writeError(failure)
			}
			return err
		},
	}
}

func listLibrary() (paragraphs []string) {
	for _, name := range std.Names() {
		text, _ := std.Text(name)
		file, _ := frontend.Document(source.Input{Path: name, Data: text})
		paragraphs = append(paragraphs, paragraph(file.File, file.Comment)+`import "`+name+"\";\n")
	}
	return paragraphs
}

// documented returns a file of the library, or else one on disk after its theory.
func documented(path string) ([]source.Input, error) {
	if text, inLibrary := std.Text(path); inLibrary {
		return []source.Input{{Path: path, Data: text}}, nil
	}
	program, theories, err := load.Theories{}.Program(path)
	if load.Absent(err) && strings.HasPrefix(path, std.Prefix) {
		err = fmt.Errorf("there is no file %s: the standard library has %s", path, strings.Join(std.Names(), ", "))
	}
	return append(theories, program), err
}

func document(path string, names []string) (paragraphs []string, err error) {
	inputs, err := documented(path)
	if err != nil {
		return nil, err
	}
	var declared []string
	for _, input := range inputs {
		file, unit := frontend.Document(input)
		if showDiagnostics(unit.Sources, unit.Errors); unit.Errors != nil {
			return nil, exitFailed
		}
		if len(names) == 0 && file.Comment.Start != 0 {
			paragraphs = append(paragraphs, paragraph(file.File, file.Comment))
		}
		for _, d := range file.Declarations {
			if declared = append(declared, d.Name); len(names) == 0 || slices.Contains(names, d.Name) {
				paragraphs = append(paragraphs, paragraph(file.File, d.Comment, d.Heading))
			}
		}
	}
	for _, name := range names {
		if !slices.Contains(declared, name) {
			complain(fmt.Errorf("%s does not declare %s: %s", path, name, cmp.Or(source.DidYouMean(name, slices.Values(declared)), "leave the name out to see all")))
			err = exitFailed
		}
	}
	return paragraphs, err
}

func paragraph(file *source.File, spans ...logic.Span) string {
	var text strings.Builder
	for _, span := range spans {
		for _, line := range file.Lines(span) {
			text.WriteString(source.Printable(strings.ReplaceAll(line, "\t", "    ")) + "\n")
		}
	}
	return text.String()
}
