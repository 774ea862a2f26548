package coq

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// reserved are Coq's keywords, then the few names that a file uses without a module before them.
const reserved = ` _ Axiom CoFixpoint Definition Eval Fixpoint Hypothesis Inline Parameter Prop SProp Set Theorem Type Variable
	as at by cofix discriminated else end exists exists2 fix for forall fun if in lazymatch let match mod multimatch
	return struct then using where with
	False S True answer false nat negb true `

// identifier returns a name in the letters that every Coq takes.
func identifier(name string) string {
	kept := &unicode.RangeTable{R16: []unicode.Range16{
		{Lo: 'A', Hi: 0x24F, Stride: 1}, {Lo: 'Α', Hi: 'ω', Stride: 1}, {Lo: 'Ѐ', Hi: 'џ', Stride: 1}, {Lo: 0x4E00, Hi: 0x9FA5, Stride: 1},
	}}
	var b strings.Builder
	for i, r := range name {
		switch {
		case r == '_', unicode.IsLetter(r) && unicode.Is(kept, r), i > 0 && (r == '\'' || '0' <= r && r <= '9'):
			b.WriteRune(r)
		case r < unicode.MaxASCII:
			b.WriteByte('_')
		default:
			fmt.Fprintf(&b, "u%04X", r)
		}
	}
	if name == "_" || name == "" {
		return "any"
	}
	return b.String()
}

// comment returns text as a comment that nothing in it can end. Coq reads strings inside comments too.
func comment(text string) string {
	text = strings.NewReplacer(`"`, `''`, "(*", "( *", "*)", "* )").Replace(source.Printable(text))
	return "(* " + strings.ReplaceAll(text, "*)", "* )") + " *)"
}

// globalNames keeps the names of a file's sentences apart from each other, and from all that any sentence binds.
type globalNames struct {
	globals, locals map[string]bool
	suffixes        map[string]int
}

// distinct returns the name, or that with a number, so that it is not taken.
func distinct(name string, suffixes map[string]int, taken func(string) bool) string {
	base := identifier(name)
	for name = base; taken(name); name = base + "_" + strconv.Itoa(suffixes[base]+1) {
		suffixes[base]++
	}
	return name
}

func (n *globalNames) global(name string) string {
	name = distinct(name, n.suffixes, func(name string) bool { return n.globals[name] || n.locals[name] })
	n.globals[name] = true
	return name
}

// declared holds the names of what the program declares at its top level.
type declared struct {
	lemmas    map[int]lemmaName // by obligation
	functions map[*logic.Function]string
	constants map[*derivation.Constant]string
}

type lemmaName struct{ own, inCoq string }

// nameDeclarations gives the user's names before any other. Coq has one name space
// where LoopW has three, so a lemma comes before a constant, and that before a function.
func (n *globalNames) nameDeclarations(p *derivation.Program) declared {
	*n = globalNames{map[string]bool{}, map[string]bool{}, map[string]int{}}
	for word := range strings.FieldsSeq(reserved) {
		n.globals[word] = true
	}
	d := declared{map[int]lemmaName{}, map[*logic.Function]string{}, map[*derivation.Constant]string{}}
	var later []func()
	claim := func(name string, give func(string)) {
		if identifier(name) == name && !n.globals[name] {
			give(n.global(name))
		} else {
			later = append(later, func() { give(n.global(name)) })
		}
	}
	for _, step := range p.Steps {
		if lemma, ok := step.(*derivation.Lemma); ok {
			claim(lemma.Name, func(name string) { d.lemmas[lemma.By] = lemmaName{lemma.Name, name} })
		}
	}
	for _, step := range slices.Backward(p.Steps) { // the last of a name hides the others
		if constant, ok := step.(*derivation.Constant); ok {
			claim(constant.Name.Text, func(name string) { d.constants[constant] = name })
		}
	}
	for _, f := range p.Theory.Functions() {
		claim(f.Name, func(name string) { d.functions[f] = name })
	}
	for _, give := range later {
		give()
	}
	return d
}

// inPattern returns a name that no constructor has: a pattern would take it for that.
func inPattern(name string) string {
	if plain, _ := regexp.MatchString(`^[a-z][0-9]*$|'$`, name); plain {
		return name
	}
	return identifier(name) + "'"
}
