package loopw_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// TestImportDirections holds the table of docs/architecture.md, through internal packages too.
func TestImportDirections(t *testing.T) {
	const module = "github.com/loopw/loopw"
	below := []string{"internal", "logic", "obligations", "dispatch", "solvers", "frontend", "std"}
	allowed := map[string][]string{
		"logic":       {},
		"obligations": {"logic"},
		"dispatch":    {"logic", "obligations", "solvers"},
		"solvers":     {"logic"},
		"frontend":    {"internal", "logic", "obligations", "std"},
		"":            below,
		"benchmarks":  append([]string{""}, below...),
	}
	place := func(path string) string {
		path = strings.TrimPrefix(strings.TrimPrefix(path, module), "/")
		top, _, _ := strings.Cut(strings.Replace(path, "obligations/dispatch", "dispatch", 1), "/")
		return top
	}
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil || !strings.Contains(string(listing), module+"/logic/kernel ") {
		t.Fatalf("go list: %v", err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		from := place(paths[0])
		for _, path := range paths[1:] {
			ours := strings.HasPrefix(path, module)
			if may, bound := allowed[from]; bound && ours && place(path) != from && !slices.Contains(may, place(path)) {
				t.Errorf("%s depends on %s", paths[0], path)
			}
			if host, _, _ := strings.Cut(path, "/"); from == "logic" && !ours && strings.Contains(host, ".") {
				t.Errorf("%s is trusted, and depends on %s", paths[0], path)
			}
		}
	}
}
