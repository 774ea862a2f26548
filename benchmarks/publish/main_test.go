package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheTableIsRewrittenInPlace(t *testing.T) {
	page := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(page, []byte("above\n"+begin+"stale\n"+end+"below\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := publish("../testdata/format1.json", page); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(page)
	for _, want := range []string{"above\n" + begin + "| set |", "| hard | 2 | **1** (2.50 s) | **2** (0.50 s) |", end + "below\n"} {
		if !strings.Contains(string(text), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if svg, err := os.ReadFile(filepath.Join(filepath.Dir(page), plot)); !strings.Contains(string(svg), "z3 (3)") {
		t.Errorf("the plot is %q, %v", svg, err)
	}
}
