package tex_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/loopw/loopw/internal/testing/programgen"
	"github.com/loopw/loopw/internal/testing/testenv"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/internal/write/tex"
)

// typeset compiles a document, holds that nothing runs off the page, and returns its text without blanks.
func typeset(t *testing.T, document []byte) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "d.tex"), document, 0o600); err != nil {
		t.Fatal(err)
	}
	run := func(program string, args ...string) string {
		command := exec.CommandContext(t.Context(), testenv.Program(t, program), args...)
		command.Dir = folder
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, out[max(len(out)-2000, 0):])
		}
		return string(out)
	}
	log := run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", "d.tex")
	for _, fault := range []string{"Overfull", "Warning", "Missing"} {
		if at := strings.Index(log, fault); at >= 0 {
			t.Errorf("%.500s", log[at:])
		}
	}
	return strings.Join(strings.Fields(run("pdftotext", "-layout", "d.pdf", "-")), "")
}

func holds(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("the pages lack %s:\n%.3000s", part, text)
		}
	}
}

func TestNamesSurvive(t *testing.T) {
	t.Parallel()
	p := testprogram.Derive(t, `fun f_é'(0, _) = 0 | f_é'(s(λ), _x) = λ + _x;
		lemma über_1: x < y |- x <= y * 1;
		cst größe_中' = proc({число} in Ž_':nat(число), H:Forall; {ï} out ñ:nat(ï), G:Forall) { ñ := Ž_'; G := H; dec(ñ); };
		var 𝐱 := 0;
		if 𝐱 < 3 { inc(𝐱); } else { K: { jump(K); }; }{z}𝐱:nat(z);`)
	const title = `50% of $a_b^c {#1} & \end{document} ~.loop`
	holds(t, typeset(t, tex.Document(p, title, false)),
		strings.ReplaceAll(title, " ", ""), "f_é'(0,_)=0", "über_1", "größe_中'=proc(inŽ_',H;outñ,G)", "nat(число)", "inc(𝐱);", "x<y⊢x≤y×1")
	holds(t, typeset(t, tex.Document(p, "f.loop", true)), "∀число.((nat(число)∧Forall)⇒∃ï.")
}

func TestOperatorsAndConnectives(t *testing.T) {
	t.Parallel()
	p := testprogram.Derive(t, `fun f(n) decreases n = if n > 0 then f(n / 2) else n ^ 2;
		lemma l: x >= 1 && !(x % 2 = 0) ==> true || x != 0;
		var X := 7 % 2 ^ 1;
		if X != 0 && X < 2 { };`)
	holds(t, typeset(t, tex.Document(p, "operators", false)),
		"decreasesn=ifn>0thenf(n/2)elsen↑2", "x≥1∧¬(x%2=0)→true∨x", "varX:=7%2^1;", "ifX!=0&&X<2{", "arithmetic")
}

func TestEveryLetterWithAPictureCompiles(t *testing.T) {
	t.Parallel()
	var program strings.Builder
	for _, span := range [][2]rune{{'À', 'Ö'}, {'Ø', 'ö'}, {'ø', 'ž'}, {'Α', 'Ρ'}, {'Σ', 'ω'}, {'Ḁ', 'ẕ'}} {
		name := ""
		for r := span[0]; r <= span[1]; r++ {
			name += string(r)
		}
		program.WriteString("cst " + name + " = proc(in X:" + name + "; out Z:nat(0)) { Z := 0; };\n")
	}
	holds(t, typeset(t, tex.Document(testprogram.Derive(t, program.String()), "letters", false)), "ÀÁÂÃÄÅÆÇ", "αβγδ")
}

func TestLongAndDeepProgramsStayOnThePage(t *testing.T) {
	t.Parallel()
	program := "var X := " + strings.Repeat("9", 20_000) + "; X := 0; var " + strings.Repeat("W", 300) + " := X;" +
		strings.Repeat("K: { inc(X);", 40) + strings.Repeat("}{x}X:nat(x);", 40) + programgen.Program(2) +
		"var Y := X;" + strings.Repeat("add(Y, Y; Y);", 14)
	holds(t, typeset(t, tex.Document(testprogram.Derive(t, program), "long", false)), "Obligations", "Rules")
}

func TestShiftReset(t *testing.T) {
	t.Parallel()
	var program []byte
	for _, extension := range []string{".theory", ".loop"} {
		text, err := os.ReadFile(testenv.Shared(t, "reference", "shift_reset"+extension))
		if err != nil {
			t.Fatal(err)
		}
		program = append(program, text...)
	}
	holds(t, typeset(t, tex.Document(testprogram.Derive(t, string(program)), "shift_reset.loop", false)), "F32(s(n))=2", "givesz:nat(3+2)")
}

func TestDocumentsOfLargeProgramsAreLinear(t *testing.T) {
	t.Parallel()
	for _, shape := range testprogram.Shapes() {
		const budgets = 20 << 20
		n := min(shape.Size, 2000)
		if size := len(tex.Document(testprogram.Derive(t, shape.Text(n)), shape.Name, false)); size > budgets+3000*n {
			t.Errorf("%s: %d bytes at size %d", shape.Name, size, n)
		}
	}
}
