//go:build unix

package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/stress"
	"github.com/loopw/loopw/logic"
)

// unit is the text of one procedure of the workload.
type unit string

var constantOne = regexp.MustCompile(`\b(m?)1\b`)

// copy returns the procedure with k for the constant 1, and in its name.
func (u unit) copy(k int) string {
	return constantOne.ReplaceAllString(string(u), "${1}"+strconv.Itoa(k))
}

func (u unit) copies(w io.Writer, n int) {
	for k := 1; k <= n; k++ {
		fmt.Fprint(w, u.copy(k))
	}
}

// peers measures n copies of the workload beside Why3, and beside Z3 on their obligations alone.
func (b *bench) peers() error {
	program, errProgram := os.ReadFile(filepath.Join(b.shared, "workload.loop"))
	module, errModule := os.ReadFile(filepath.Join(b.shared, "workload.mlw"))
	_, errWhy3 := exec.LookPath("why3")
	_, errZ3 := exec.LookPath("z3")
	if err := errors.Join(errProgram, errModule, errWhy3, errZ3); err != nil {
		fmt.Println("skipped the peers:", err)
		return nil
	}
	why3 := func(n int) (job, error) { return b.why3(string(module), n) }
	z3 := func(n int) (job, error) { return b.z3(unit(program), n) }
	header("procedures", "loopw", "peer", "its time", "loopw is faster by", "target")
	for _, r := range []struct {
		size, runs int
		peer       string
		job        func(int) (job, error)
		peerRuns   int
		target     float64
	}{{1, 101, "Why3", why3, 11, 25}, {100, 51, "Why3", why3, 3, 450}, {5000, 21, "Z3, obligations alone", z3, 11, 5}} {
		name := fmt.Sprint(r.size, " procedures")
		if b.skips(name) {
			continue
		}
		path := b.path(name + ".loop")
		err := stress.Save(path, func(w io.Writer) { unit(program).copies(w, r.size) })
		peer, errPeer := r.job(r.size)
		if err := errors.Join(err, errPeer); err != nil {
			return err
		}
		ours, err := b.certify(path, 1).median(r.runs)
		theirs, errPeer := peer.median(r.peerRuns)
		if err := errors.Join(err, errPeer); err != nil {
			return err
		}
		ratio := theirs.elapsed.Seconds() / ours.elapsed.Seconds()
		b.require(name, ratio >= r.target && ours.peak < 200<<20)
		row(strconv.Itoa(r.size), ours.String(), r.peer, theirs.time(), fmt.Sprintf("%.1f", ratio), fmt.Sprint(r.target))
	}
	return b.floor()
}

// floor measures an empty Go program, which no run of loopw can beat.
func (b *bench) floor() error {
	text, binary := b.path("empty.go"), b.path("empty")
	err := stress.Save(text, func(w io.Writer) { fmt.Fprintln(w, "package main; func main() {}") })
	if err == nil {
		err = exec.Command("go", "build", "-o", binary, text).Run()
	}
	if err != nil {
		return err
	}
	empty := bench{loopw: binary, folder: b.path("floor")}
	if err := empty.install(); err != nil {
		return err
	}
	m, err := job{[]string{empty.loopw}, "\n", 0}.median(101)
	fmt.Printf("\nAn empty Go program takes %s.\n", m.time())
	return err
}

func (b *bench) why3(module string, n int) (job, error) {
	config, path := b.path("why3.conf"), b.path(fmt.Sprint(n, ".mlw"))
	first, last := strings.Index(module, "  let "), strings.LastIndex(module, "end")
	if first < 0 || last < first {
		return job{}, errors.New("workload.mlw is not a module with one function")
	}
	err := stress.Save(path, func(w io.Writer) {
		fmt.Fprint(w, module[:first])
		// A loop up to y - 1 keeps its 1, and so does its step.
		kept := strings.NewReplacer("- 1", "- one", "z + 1", "z + one").Replace(module[first:last])
		for k := 1; k <= n; k++ {
			fmt.Fprint(w, regexp.MustCompile(`\bone\b`).ReplaceAllString(unit(kept).copy(k), "1"))
		}
		fmt.Fprint(w, module[last:])
	})
	if err == nil {
		err = exec.Command("why3", "-C", config, "config", "detect").Run()
	}
	return job{[]string{"why3", "-C", config, "prove", "-P", "z3", path}, "Valid", n}, err
}

// z3 gives Z3 its best case: one process, each variable declared once, and a push and a pop for each obligation.
func (b *bench) z3(workload unit, n int) (job, error) {
	path, count := b.path(fmt.Sprint(n, ".smt2")), 0
	err := stress.Save(path, func(w io.Writer) {
		declared := map[string]bool{}
		for k := 1; k <= n; k++ {
			for _, o := range frontend.Infer(source.Input{Data: []byte(workload.copy(k))}).Obligations {
				for _, v := range o.Vars() {
					if !declared[v.Name()] {
						declared[v.Name()] = true
						fmt.Fprintf(w, "(declare-const %s Int)(assert (>= %[1]s 0))\n", v.Name())
					}
				}
				fmt.Fprint(w, "(push)")
				for _, hypothesis := range o.Hypotheses.List() {
					fmt.Fprintf(w, "(assert %s)", smtClaim(hypothesis))
				}
				fmt.Fprintf(w, "(assert (not %s))(check-sat)(pop)\n", smtClaim(o.Goal))
				count++
			}
		}
	})
	return job{[]string{"z3", path}, "unsat", count}, err
}

func smtClaim(c logic.Claim) string {
	left, relation, right := c.Written()
	return fmt.Sprintf("(%s %s %s)", relation, smtTerm(left), smtTerm(right))
}

// smtTerm writes a polynomial, which is all that the workload has.
func smtTerm(t *logic.Term) string {
	switch t.Op() {
	case logic.OpSucc:
		return fmt.Sprintf("(+ %s %s)", smtTerm(t.Left()), t.Num())
	case logic.OpAdd:
		return fmt.Sprintf("(+ %s %s)", smtTerm(t.Left()), smtTerm(t.Right()))
	case logic.OpMul:
		return fmt.Sprintf("(* %s %s)", smtTerm(t.Left()), smtTerm(t.Right()))
	default:
		return t.String()
	}
}
