package proof

import (
	_ "embed" // for grammar
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/derivation"
)

// grammar is that of a .proof file in Ott's notation. It ends where the names go.
//
//go:embed grammar.ott
var grammar string

const judgements = `
defns
Derivation :: '' ::=

defn
holds Judgement :: :: holds :: '' by
`

// rules is the state of writing one rule for each step. Ott's parser is slow on
// long phrases, so a step's premises are the steps of its bodies.
type rules struct {
	premises []string // of the step being written
	bodies   int
	text     strings.Builder
	names    []string
	quoted   map[string]string
}

// WriteOtt returns a derivation that the kernel has accepted, as a definition for Ott.
func WriteOtt(p *derivation.Program) ([]byte, error) {
	w := newWriter(4 * source.MaxFileSize) // each step stands twice, and each name in quotes
	if err := w.twice(func() { w.ott = &rules{quoted: map[string]string{}}; w.allRules(p) }); err != nil {
		return nil, err
	}
	out := []byte(grammar)
	for i, name := range w.ott.names {
		out = fmt.Appendf(out, "  | %s :: :: %d\n", name, i+1)
	}
	out = append(out, judgements...)
	number := 0
	for definition := range strings.Lines(string(w.definitions)) {
		if definition = strings.TrimRight(definition, ";\n"); definition != "" {
			number++
			out = append(out, rule(nil, "shared_"+strconv.Itoa(number), "holds "+definition)...)
		}
	}
	return append(out, w.ott.text.String()...), nil
}

// terminal makes a name a token of its own. In quotes it is no word of the grammar, and may hold any letter.
func (r *rules) terminal(name string) string {
	if r.quoted[name] == "" {
		r.quoted[name] = `"` + name + `"`
		r.names = append(r.names, r.quoted[name])
	}
	return r.quoted[name]
}

func rule(premises []string, name, conclusion string) string {
	return "\n" + strings.Join(append(slices.Clip(premises), "-------- :: "+name, conclusion), "\n") + "\n"
}

func obligationJudgement(n int) string { return "holds obligation #" + strconv.Itoa(n) }

// taken returns the text that write writes, which is then no part of the output.
func (w *writer) taken(write func()) string {
	start := len(w.out)
	write()
	text := string(w.out[start:])
	w.out = w.out[:start]
	return text
}

func (w *writer) addRule(premises []string, name, conclusion string) {
	if w.ott.text.WriteString(rule(premises, name, conclusion)); w.ott.text.Len() > w.limit {
		panic(tooLarge{})
	}
}

func (w *writer) allRules(p *derivation.Program) {
	clauses := 0
	for _, f := range p.Theory.Functions() {
		for _, clause := range f.Clauses {
			clauses++
			w.addRule(nil, "fun_"+strconv.Itoa(clauses), "holds fun "+w.taken(func() { w.clause(f.Definition, clause) }))
		}
	}
	top := w.variables.Enter()
	program := "holds program" + w.taken(func() { w.rulesFor(p.Steps) })
	w.variables.Leave(top)
	w.addRule(w.ott.premises, "program", program)
	for i, obligation := range p.Obligations {
		sequent := w.taken(func() { w.obligation(obligation, p.Advice[i+1]) })
		w.addRule([]string{"valid " + sequent}, "obligation_"+strconv.Itoa(i+1), obligationJudgement(i+1))
	}
}

// rulesFor makes a rule of each step, and writes the number of their body in their place.
func (w *writer) rulesFor(steps []derivation.Step) {
	w.ott.bodies++
	body, premises := w.ott.bodies, w.ott.premises
	for i, step := range steps {
		w.ott.premises = nil
		text := w.taken(func() { w.step(step) })
		keyword, _, _ := strings.Cut(text, " ")
		conclusion := fmt.Sprintf("holds step %d of %d : %s", i+1, body, text)
		w.addRule(w.ott.premises, fmt.Sprintf("%s_%d_of_%d", keyword, i+1, body), conclusion)
		premises = append(premises, conclusion)
	}
	w.ott.premises = premises
	w.text(" body ", strconv.Itoa(body), ";")
}
