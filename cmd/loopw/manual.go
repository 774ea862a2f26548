package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/loopw/loopw/internal/system/version"
)

// newManualCommand serves "make install". Cobra's own generator is not used: it
// brings a Markdown parser, whose tables would be built at every start.
func newManualCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manual",
		Short:  "Print the man page",
		Hidden: true,
		Args:   noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			_, err := os.Stdout.WriteString(manual(command.Root()))
			return err
		},
	}
}

const manualEnd = `.SH ENVIRONMENT
.TP
.B PATH
is where Z3 and cvc5 are looked for. Neither is needed.
.TP
.B NO_COLOR
turns colour off, if it is set and not empty.
.SH SEE ALSO
The manual and the examples, in
.I share/doc/loopw
under the prefix where loopw is installed.
.PP
E. Polonowski,
.IR "LoopW Technical Reference v0.3" ,
TR\-LACL\-2009\-8, which defines the core of the language.
`

// manual returns one page in roff, made of the help of every command.
func manual(root *cobra.Command) string {
	var page strings.Builder
	fmt.Fprintf(&page, ".TH LOOPW 1 \"\" \"loopw %s\" \"User Commands\"\n.nh\n.ad l\n", roff(version.String()))
	fmt.Fprintf(&page, ".SH NAME\nloopw \\- %s\n.SH SYNOPSIS\n.nf\n", roff(root.Short))
	var commands []*cobra.Command
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			commands = append(commands, command)
			fmt.Fprintf(&page, "\\fBloopw %s\\fR%s\n", command.Name(), roff(strings.TrimPrefix(command.Use, command.Name())))
		}
	}
	fmt.Fprintf(&page, ".fi\n.SH DESCRIPTION\n%s.PP\n", paragraphs(root.Long))
	page.WriteString("Under the name \\fBloopW\\fR it is \\fBloopw infer\\fR, and under \\fBloopWc\\fR it is \\fBloopw check\\fR.\n.SH COMMANDS\n")
	for _, command := range commands {
		writeCommand(&page, command)
	}
	return page.String() + manualEnd
}

func writeCommand(page *strings.Builder, command *cobra.Command) {
	fmt.Fprintf(page, ".SS loopw %s\n%s", roff(command.Use), paragraphs(command.Long))
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden {
			return
		}
		page.WriteString(".TP\n")
		if flag.Shorthand != "" {
			fmt.Fprintf(page, "\\fB\\-%s\\fR, ", flag.Shorthand)
		}
		value, usage := pflag.UnquoteUsage(flag)
		switch flag.DefValue {
		case "", "0", "false", "[]":
		default:
			usage += " (default " + flag.DefValue + ")"
		}
		fmt.Fprintf(page, "\\fB%s\\fR \\fI%s\\fR\n%s", roff("--"+flag.Name), roff(value), paragraphs(usage))
	})
	if command.Example != "" {
		fmt.Fprintf(page, ".PP\n.EX\n%s\n.EE\n", roff(command.Example))
	}
}

func paragraphs(text string) string {
	var lines strings.Builder
	for line := range strings.SplitSeq(strings.TrimSpace(text), "\n") {
		if line == "" {
			lines.WriteString(".PP\n")
		} else {
			lines.WriteString(`\&` + roff(line) + "\n") // so that a leading full stop is no request
		}
	}
	return lines.String()
}

// roff keeps the characters of a command line as they are typed.
func roff(text string) string {
	return strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "`", `\(ga`, "~", `\(ti`).Replace(text)
}
