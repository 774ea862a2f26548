// Package coq writes a certified program, with its definitions and proofs, as one file for Coq.
// docs/coq.md describes the file. Nothing here is trusted: Coq checks what comes out.
package coq

import (
	_ "embed" // for the prelude
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/logic/functional"
	"github.com/loopw/loopw/solvers"
)

//go:embed prelude.v
var prelude string

// Proved is an obligation with its certificate.
type Proved struct {
	// Problem is what Proof is about: the obligation, or one that differs only in its variables.
	solvers.Problem
	// Proof is nil for a lemma of the standard library that nothing rests on. It is left out.
	Proof *certificate.Proof
	// Origin says where and why the obligation arose.
	Origin string
}

// File is what Export makes.
type File struct {
	Text []byte
	// Assumed names the functions whose equations are hypotheses, for want of a measure.
	Assumed []string
}

// file is a File being written. Whatever a sentence needs is written before it, on demand.
type file struct {
	strings.Builder
	globalNames
	theory  *logic.Theory
	checker *certificate.Checker

	functions map[logic.Func]*function
	stated    map[string]*lemma // the program's lemmas, by their names there
	helpers   map[logic.Sequent]*lemma
	sharing
	// results are what the last command asks Coq about.
	results []string
	assumed []string
}

// failure is the panic that ends an export.
type failure struct{ error }

func fail(format string, details ...any) { panic(failure{fmt.Errorf(format, details...)}) }

// Export returns the file for a derivation that the kernel has accepted, given a proof of each obligation.
func Export(title string, p *derivation.Program, proofs []Proved) (_ File, err error) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case failure:
			err = reason.error
		default:
			panic(reason)
		}
	}()
	term, err := functional.Translate(p)
	if err != nil {
		return File{}, err
	}
	if len(proofs) != len(p.Obligations) {
		return File{}, errors.New("there is not one proof for each obligation")
	}
	f := &file{theory: p.Theory, checker: certificate.NewChecker(p.Theory),
		functions: map[logic.Func]*function{}, stated: map[string]*lemma{}, helpers: map[logic.Sequent]*lemma{}}
	names := f.nameDeclarations(p)
	for _, function := range p.Theory.Functions() {
		f.define(function, names.functions)
	}
	uses := make([]use, len(proofs))
	for i, proved := range proofs {
		switch name, isLemma := names.lemmas[i+1]; {
		case isLemma && proved.Proof == nil:
		case isLemma:
			f.stated[name.own], f.results = f.prove("Lemma", name.inCoq, proved.Sequent, proved, nil), append(f.results, name.inCoq)
		default:
			uses[i] = f.obligation(i+1, p.Obligations[i], proved)
		}
	}
	f.program(p, term, names.constants, uses)
	return File{[]byte(f.assemble(title)), f.assumed}, nil
}

// sentences writes a paragraph of Coq's commands.
func (f *file) sentences(format string, details ...any) {
	fmt.Fprintf(f, "\n"+format+"\n", details...)
}

func (f *file) assemble(title string) string {
	body := f.String()
	if len(f.assumed) > 0 {
		body = "\n" + comment("No measure was found for "+strings.Join(f.assumed, ", ")+": the equations are hypotheses of this section.") +
			"\nSection Assumed.\n" + body + "\nEnd Assumed.\n"
	}
	var all strings.Builder
	for _, result := range f.results {
		all.WriteString("  let _ := @" + result + " in\n")
	}
	everything := f.global("everything")
	return comment(title+", as certified by loopw and written by loopw export --coq.") + "\n" + preludeFor(body) +
		"(" + strings.Repeat("*", 78) + ")\n" + body +
		fmt.Sprintf("\nDefinition %s :=\n%s  0.\n\nPrint Assumptions %[1]s.\n", everything, all.String())
}

// preludeFor returns the prelude without the modules that the body can do without, since Coq takes time over each.
func preludeFor(body string) string {
	modules := regexp.MustCompile(`(?ms)^Module (\w)\.$.*?^End \w\.\n\n?`)
	kept := ""
	for _, module := range slices.Backward(modules.FindAllStringSubmatch(prelude, -1)) {
		// A module names those before it as the body does, or imports them.
		if mention := regexp.MustCompile(`\b` + module[1] + `\.\w|Import( \w)* ` + module[1] + `\b`); mention.MatchString(kept) || mention.MatchString(body) {
			kept = module[0] + kept
		}
	}
	return prelude[:modules.FindStringIndex(prelude)[0]] + kept
}
