package main

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/solverset"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

func newCompletionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print a shell's completion script",
		Long: `Completion prints the completion script for bash, fish, powershell or zsh.
"make install" and the archives put those for bash, fish and zsh in place.`,
		Example:           "  source <(loopw completion bash)\n  loopw completion fish | source",
		ValidArgsFunction: cobra.FixedCompletions([]string{"bash", "fish", "powershell", "zsh"}, cobra.ShellCompDirectiveNoFileComp),
		RunE: func(command *cobra.Command, args []string) error {
			switch root := command.Root(); strings.Join(args, " ") {
			case "bash":
				return root.GenBashCompletionV2(os.Stdout, true)
			case "fish":
				return root.GenFishCompletion(os.Stdout, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(os.Stdout)
			case "zsh":
				return root.GenZshCompletion(os.Stdout)
			}
			return usageError{errors.New("name a shell: bash, fish, powershell or zsh")}
		},
	}
}

// prepareCompletions says what to offer for each command's arguments and flags.
// It does so only when a shell asks, which spares every other start.
func prepareCompletions(running *cobra.Command, _ []string) {
	if running.Name() != cobra.ShellCompRequestCmd {
		return
	}
	for _, command := range running.Root().Commands() {
		if command.ValidArgsFunction == nil {
			command.ValidArgsFunction = completeArgument
		}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			_ = command.RegisterFlagCompletionFunc(flag.Name, flagCompletion(flag.Name)) // it fails only if done twice
		})
	}
}

func completeArgument(command *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	merging, _ := command.Flags().GetBool("merge")
	switch name := command.Name(); {
	case name == "version", name == "lsp", name == "run" && len(args) > 0:
		return nil, cobra.ShellCompDirectiveNoFileComp
	case name == "fmt":
		return []string{"loop", "theory"}, cobra.ShellCompDirectiveFilterFileExt
	case name == "check":
		return []string{"proof"}, cobra.ShellCompDirectiveFilterFileExt
	case merging:
		return []string{"json"}, cobra.ShellCompDirectiveFilterFileExt
	}
	return []string{"loop"}, cobra.ShellCompDirectiveFilterFileExt
}

func flagCompletion(name string) cobra.CompletionFunc {
	files := func(extension string) cobra.CompletionFunc {
		return cobra.FixedCompletions([]string{extension}, cobra.ShellCompDirectiveFilterFileExt)
	}
	switch name {
	case "solver":
		return completeSolvers
	case "call":
		return completeProcedures
	case "theory", "csv", "html":
		return files(name)
	case "junit":
		return files("xml")
	case "compare":
		return files("json")
	case "smt2":
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	case "timeout", "jobs", "shard", "repeat", "max-steps", "solver-cmd":
		return cobra.NoFileCompletions
	}
	return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault)
}

// completeSolvers completes the last item of a list, with the solvers that are not yet in it.
func completeSolvers(command *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	defined, _ := command.Flags().GetStringArray("solver-cmd")
	earlier := typed[:strings.LastIndexByte(typed, ',')+1]
	var lists []string
	for _, name := range (solverset.Choice{Commands: defined}).Offered() {
		if strings.HasPrefix(earlier+name, typed) && !slices.Contains(strings.Split(earlier, ","), name) {
			lists = append(lists, earlier+name)
		}
	}
	return lists, cobra.ShellCompDirectiveNoFileComp
}

// completeProcedures offers the top-level procedures of the program named so far.
func completeProcedures(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
	if len(args) == 0 || !load.HasExtension(args[0], ".loop") {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	if program, theories, err := (load.Theories{}).Program(args[0]); err == nil {
		if unit := reading.Full.Infer(program, theories...); unit.Errors == nil {
			for _, step := range unit.Derivation.Steps {
				if constant, ok := step.(*derivation.Constant); ok && strings.HasPrefix(constant.Name.Text, typed) {
					if _, callable := constant.Value.Type().(*logic.Proc); callable {
						names = append(names, constant.Name.Text)
					}
				}
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp
}
