package std_test

import (
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/std"
)

// As a program of its own, a file has every lemma and procedure proved. Nothing is guessed, as a program that imports it must not wait for that.
func TestEachFileIsCertifiedWithoutAWarning(t *testing.T) {
	c, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}, Timeout: time.Hour, NoGuess: true})
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	for _, name := range std.Names() {
		text, _ := std.Text(name)
		report := c.CertifyText(t.Context(), name+".loop", text)
		if report.Verdict != loopw.Certified || report.Err != nil {
			t.Errorf("%s is %s: %v", name, report.Verdict, report.Err)
		}
		for _, d := range report.Diagnostics {
			t.Error(d.Text(false))
		}
		if frontend.Format(source.Input{Path: name, Data: text}).Text != string(text) {
			t.Errorf("%s is not formatted", name)
		}
	}
}

func TestNoTwoFilesShareAName(t *testing.T) {
	homes := map[string]string{}
	for _, name := range std.Names() {
		text, _ := std.Text(name)
		file, _ := frontend.Document(source.Input{Path: name, Data: text})
		for _, d := range file.Declarations {
			if homes[d.Name] != "" {
				t.Errorf("%s and %s both declare %s", homes[d.Name], name, d.Name)
			}
			homes[d.Name] = name
		}
	}
	if homes["gcd"] != "std/divisors" {
		t.Errorf("the declarations are not found: %v", homes)
	}
}
