package testprogram

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/write/sml"
	"github.com/loopw/loopw/logic/functional"
)

// keepGoing keeps SML/NJ from ending after the first program, and marks where the
// output of each begins and ends.
const keepGoing = `fun Report variables = (print "\n<<\n"; List.app (fn (n, v) => print (n ^ " = " ^ v ^ "\n")) variables; print ">>\n")`

// RunSML returns what each term prints under SML/NJ. They share one process, since
// starting it takes longer than running them.
func RunSML(t testing.TB, terms ...*functional.Program) []string {
	t.Helper()
	files := []string{sml.Library, keepGoing}
	for _, term := range terms {
		files = append(files, string(sml.Program(term)))
	}
	output, err := SML(t, files...)
	printed := strings.Split(output, "\n<<\n")[1:]
	if err != nil || len(printed) != len(terms) {
		t.Fatalf("SML/NJ ran %d of %d programs: %v\n%s", len(printed), len(terms), err, output[max(0, len(output)-2000):])
	}
	for i := range printed {
		printed[i], _, _ = strings.Cut(printed[i], ">>\n")
	}
	return printed
}

// SML gives the texts to SML/NJ as files, and returns all that it writes.
func SML(t testing.TB, texts ...string) (string, error) {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.SML(t))
	command.Dir = t.TempDir()
	for i, text := range texts {
		name := fmt.Sprintf("%d.sml", i)
		if err := os.WriteFile(filepath.Join(command.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		command.Args = append(command.Args, name)
	}
	output, err := command.CombinedOutput()
	return string(output), err
}
