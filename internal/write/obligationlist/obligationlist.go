// Package obligationlist lists the obligations of a program without discharging them,
// and writes each as an SMT-LIB file.
package obligationlist

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/report/findings"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/obligations"
	"github.com/loopw/loopw/obligations/dispatch"
	"github.com/loopw/loopw/solvers"
	"github.com/loopw/loopw/solvers/smt"
)

// Entry is one obligation, under the keys that certify gives it.
type Entry struct {
	ID         int      `json:"id"`
	Path       string   `json:"path"`
	Line       int      `json:"line"`
	Column     int      `json:"column"`
	Origin     string   `json:"origin"`
	Hypotheses []string `json:"hypotheses"`
	Omitted    int      `json:"hypotheses_omitted,omitempty"`
	Goal       string   `json:"goal"`
	// Script is the SMT-LIB file, if one was written.
	Script string `json:"smt2,omitempty"`
}

// Entries returns the obligations of a unit without errors.
func Entries(unit *frontend.Unit) []Entry {
	entries := make([]Entry, len(unit.Obligations))
	for i, o := range unit.Obligations {
		at := unit.Sources.Position(o.Span.Start)
		entries[i] = Entry{ID: o.Number, Path: at.Path, Line: at.Line, Column: at.Column, Origin: o.Origin.String()}
		entries[i].Hypotheses, entries[i].Omitted, entries[i].Goal = findings.Spell(o.Sequent, logic.DistinctNames())
	}
	return entries
}

// Heading says where and why the obligation arose, in one printable line.
func (e Entry) Heading() string {
	return source.Printable(fmt.Sprintf("%s:%d:%d: #%d %s", e.Path, e.Line, e.Column, e.ID, e.Origin))
}

// Statement returns the obligation as a lemma would state it, in one printable line.
func (e Entry) Statement() string { return findings.Statement(e.Hypotheses, e.Omitted, e.Goal) }

// Exporter writes the SMT-LIB files of any number of programs into one folder.
type Exporter struct {
	Folder string
	// Solvers prove the lemmas, each within Timeout: a file may assume only those that are proved.
	Solvers []solvers.Solver
	Timeout time.Duration

	taken map[string]int
}

// Export writes a file for each of the unit's entries, and notes its path there.
func (x *Exporter) Export(ctx context.Context, unit *frontend.Unit, entries []Entry) error {
	if err := os.MkdirAll(x.Folder, 0o777); err != nil {
		return err
	}
	theory, stem := unit.Derivation.Theory, x.stem(unit.Sources.Last().Path)
	scripts, panel := smt.NewScripts(theory), dispatch.NewPanel(theory, x.Solvers...)
	var lemmas []*logic.Lemma
	for i, o := range unit.Obligations {
		problem, entry := solvers.Problem{Sequent: o.Sequent, Lemmas: lemmas, Advice: unit.Derivation.Advice[o.Number]}, &entries[i]
		if o.Origin.Cause == obligations.Lemma {
			problem.Name = o.Origin.Subject
		}
		entry.Script = filepath.Join(x.Folder, fmt.Sprintf("%s-%d.smt2", stem, o.Number))
		script := bytes.NewBufferString("; " + entry.Heading() + "\n; " + entry.Statement() + "\n")
		if err := cmp.Or(ctx.Err(), scripts.Write(script, problem)); err != nil {
			return err
		}
		if err := os.WriteFile(entry.Script, script.Bytes(), 0o666); err != nil {
			return err
		}
		if o.Origin.Cause == obligations.Lemma && i+1 < len(entries) && panel.Solve(ctx, problem, x.Timeout).Status == dispatch.Proved {
			lemmas = append(lemmas, &logic.Lemma{Name: o.Origin.Subject, Sequent: o.Sequent})
		}
	}
	return nil
}

// stem returns the program's name, made to differ from those before it even
// where a file system ignores case.
func (x *Exporter) stem(path string) string {
	if x.taken == nil {
		x.taken = map[string]int{}
	}
	name := plainName(path)
	stem := name
	for x.taken[strings.ToLower(stem)] > 0 {
		x.taken[strings.ToLower(name)]++
		stem = fmt.Sprintf("%s~%d", name, x.taken[strings.ToLower(name)])
	}
	x.taken[strings.ToLower(stem)] = 1
	return stem
}

// plainName returns a name that is safe as an argument and on any file system.
// Z3 takes an argument that holds "=" for a parameter.
func plainName(path string) string {
	const longest = 50 // letters, of up to four bytes
	name := []rune(strings.Trim(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "<>"))
	name = name[:min(len(name), longest)]
	for i, r := range name {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`=<>:"\|?*`, r) || i == 0 && (r == '-' || r == '.') {
			name[i] = '_'
		}
	}
	return cmp.Or(string(name), "_")
}
