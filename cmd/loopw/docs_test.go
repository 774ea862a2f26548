package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/shlex"
	"github.com/spf13/pflag"

	"github.com/loopw/loopw/internal/testing/testenv"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	namedFile   = regexp.MustCompile(`^// (\S+\.(?:loop|theory))\n`)
	outsider    = regexp.MustCompile(`\b(z3|cvc5|pdflatex|ott|coqc) `)
	localLink   = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]+))?\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
)

// eachPage runs test on the README and on each page of the manual.
func eachPage(t *testing.T, test func(t *testing.T, path, text string)) {
	pages, _ := filepath.Glob(testenv.Repository(t, "docs", "*.md"))
	for _, path := range append(pages, testenv.Repository(t, "README.md")) {
		t.Run(filepath.Base(path), func(t *testing.T) { test(t, path, readText(t, path)) })
	}
}

func readText(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// TestDocsRun holds a page's fenced blocks to the product, in order, in a folder of its own:
//
//	loop      is saved under the name in its first line, or else must be certified
//	console   each "$ " line is run and must print what follows it; -update rewrites that
//	sh        each loopw command line must parse
func TestDocsRun(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		t.Parallel()
		folder := t.TempDir()
		for _, shown := range []string{"examples", "docs/mistakes", "benchmarks/problems"} {
			if err := os.CopyFS(filepath.Join(folder, shown), os.DirFS(testenv.Repository(t, shown))); err != nil {
				t.Fatal(err)
			}
		}
		updated := fencedBlock.ReplaceAllStringFunc(text, func(block string) string {
			parts := fencedBlock.FindStringSubmatch(block)
			switch language, body := parts[1], parts[2]; language {
			case "loop":
				saveProgram(t, folder, body)
			case "sh":
				parseCommandLines(t, body)
			case "console":
				actual := replay(t, folder, body)
				if actual != body && !*update {
					t.Errorf("the page shows\n%s\nbut this happens\n%s", body, actual)
				}
				return "```console\n" + actual + "```"
			}
			return block
		})
		if *update && updated != text {
			if err := os.WriteFile(path, []byte(updated), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func saveProgram(t *testing.T, folder, text string) {
	if name := namedFile.FindStringSubmatch(text); name != nil {
		if err := os.WriteFile(filepath.Join(folder, name[1]), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	certify := exec.Command("loopw", "certify", "--solver", "builtin", "-")
	certify.Stdin = strings.NewReader(text)
	if output, err := certify.CombinedOutput(); err != nil {
		t.Errorf("%s\nis not certified:\n%s", text, output)
	}
}

// replay returns the transcript of running the commands of one.
func replay(t *testing.T, folder, transcript string) string {
	testenv.Program(t, "sh")
	var actual strings.Builder
	for line := range strings.Lines(transcript) {
		script, isCommand := strings.CutPrefix(line, "$ ")
		if !isCommand {
			continue
		}
		for _, program := range outsider.FindAllStringSubmatch(script, -1) {
			testenv.Program(t, program[1])
		}
		shell := exec.Command("sh", "-c", script)
		shell.Dir = folder
		output, _ := shell.CombinedOutput() // pages show failures too
		actual.WriteString(line + string(output))
	}
	return actual.String()
}

func parseCommandLines(t *testing.T, script string) {
	for line := range strings.Lines(script) {
		words, err := shlex.Split(line)
		if err != nil || len(words) == 0 || filepath.Base(words[0]) != "loopw" || strings.Contains(line, "$") {
			continue
		}
		root := newRootCommand()
		command, args, err := root.Find(modernise(root, words))
		if err == nil {
			command.InitDefaultHelpFlag()
			err = command.ParseFlags(args)
		}
		if err != nil {
			t.Errorf("%s: %v", line, err)
		}
	}
}

func TestDocsLinks(t *testing.T) {
	eachPage(t, func(t *testing.T, path, text string) {
		for _, link := range localLink.FindAllStringSubmatch(fencedBlock.ReplaceAllString(text, ""), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s leads nowhere", link[0])
			} else if link[2] != "" && !hasAnchor(readText(t, target), link[2]) {
				t.Errorf("%s names no heading", link[0])
			}
		}
	})
}

func hasAnchor(text, anchor string) bool {
	spell := strings.NewReplacer(" ", "-", "`", "", ",", "", ".", "", "'", "", ":", "")
	for _, title := range heading.FindAllStringSubmatch(text, -1) {
		if spell.Replace(strings.ToLower(title[1])) == anchor {
			return true
		}
	}
	return false
}

func TestDocsNameEveryFlag(t *testing.T) {
	var manual strings.Builder
	eachPage(t, func(_ *testing.T, _, text string) { manual.WriteString(text) })
	for _, command := range newRootCommand().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden && !strings.Contains(manual.String(), "-"+flag.Name) {
				t.Errorf("no page names the flag --%s of %s", flag.Name, command.Name())
			}
		})
	}
}
