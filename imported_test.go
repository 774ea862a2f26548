package loopw_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/frontend"
	"github.com/loopw/loopw/internal/input/load"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/std"
)

func save(t testing.TB, path, text string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func certifyOne(t testing.TB, c *loopw.Certifier, path string) *loopw.Report {
	t.Helper()
	return slices.Collect(c.Certify(t.Context(), path))[0]
}

func TestImportsOfTheSurface(t *testing.T) {
	asExpected(t, certifier(t, "builtin"), "testdata/surface/imports", "testdata/surface/generics")
}

func TestProjects(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/imports.txtar")
	if err != nil {
		t.Fatal(err)
	}
	root, c := t.TempDir(), certifier(t, "builtin")
	for _, file := range archive.Files {
		save(t, filepath.Join(root, file.Name), string(file.Data))
	}
	for _, file := range archive.Files {
		project, isMain := strings.CutSuffix(file.Name, "/main.loop")
		if !isMain {
			continue
		}
		t.Run(project, func(t *testing.T) {
			report := certifyOne(t, c, filepath.Join(root, file.Name))
			if want, _ := report.Expected(); report.Verdict != want || report.Err != nil {
				t.Fatalf("it is %s, want %s: %v\n%s", report.Verdict, want, report.Err, messages(report))
			}
			for _, says := range regexp.MustCompile(`// says: (.*)`).FindAllSubmatch(file.Data, -1) {
				if !regexp.MustCompile(string(says[1])).MatchString(messages(report)) {
					t.Errorf("nothing matches %s in:\n%s", says[1], messages(report))
				}
			}
			marked := slices.ContainsFunc(archive.Files, func(f txtar.File) bool {
				return strings.HasPrefix(f.Name, project+"/") && strings.Contains(string(f.Data), "<- here")
			})
			if marked && !strings.Contains(report.Diagnostics[0].Text(false), "<- here") {
				t.Errorf("the fault is not on the marked line:\n%s", messages(report))
			}
			if report.Verdict == loopw.Certified {
				standsAlone(t, c, report.Path)
			}
		})
	}
}

// standsAlone checks a program's proof in a folder that has nothing else.
func standsAlone(t *testing.T, c *loopw.Certifier, path string) {
	t.Helper()
	program, theories, _ := load.Theories{}.Program(path)
	unit, err := loopw.Complete(t.Context(), reading.Full.Infer(program, theories...))
	if err != nil {
		t.Fatal(err)
	}
	proof, err := frontend.WriteProof(unit.Derivation)
	if err != nil {
		t.Fatal(err)
	}
	for report := range c.Check(t.Context(), save(t, filepath.Join(t.TempDir(), "main.proof"), string(proof))) {
		if report.Verdict != loopw.Certified {
			t.Errorf("its proof is %s: %v\n%s", report.Verdict, report.Err, messages(report))
		}
	}
}

func TestAProofHoldsWhatItUsesOfTheLibrary(t *testing.T) {
	standsAlone(t, certifier(t, "builtin"), "testdata/surface/imports/library.loop")
}

func TestAFileIsOneByAnyPath(t *testing.T) {
	root := t.TempDir()
	lib := save(t, filepath.Join(root, "real", "deep", "lib.loop"), `import "../base.loop"; fun f(n) = base(n);`)
	save(t, filepath.Join(root, "real", "base.loop"), "fun base(n) = n;")
	if os.Symlink(filepath.Dir(lib), filepath.Join(root, "linked")) != nil || os.Link(lib, filepath.Join(root, "real", "deep", "hard.loop")) != nil {
		t.Skip("there are no links here")
	}
	main := save(t, filepath.Join(root, "main.loop"),
		`import "linked/lib.loop"; import "real/deep/hard.loop"; import "linked/../deep/lib.loop"; assert f(1) = 1;`)
	if report := certifyOne(t, certifier(t, "builtin"), main); report.Verdict != loopw.Certified {
		t.Error(messages(report))
	}
}

func TestAnImportedFaultIsReportedOnce(t *testing.T) {
	root := t.TempDir()
	lib := save(t, filepath.Join(root, "m.loop"), "lemma wrong: n = 0;")
	a, z := save(t, filepath.Join(root, "a.loop"), `import "m.loop";`), save(t, filepath.Join(root, "z.loop"), `import "a.loop";`)
	for _, c := range []struct {
		paths  []string
		teller string
	}{{[]string{root}, lib}, {[]string{z, a}, z}} {
		for report := range certifier(t, "builtin").Certify(t.Context(), c.paths...) {
			want := report.Path
			if report.Path == c.teller {
				want = lib
			}
			if report.Verdict != loopw.Refuted || len(report.Diagnostics) != 1 || !sameFile(report.Diagnostics[0].Path, want) {
				t.Errorf("%s is %s, and should tell of %s alone:\n%s", report.Path, report.Verdict, want, messages(report))
			}
		}
	}
}

func sameFile(a, b string) bool { return filepath.Base(a) == filepath.Base(b) }

func importAll() (text string) {
	for _, name := range std.Names() {
		text += fmt.Sprintf("import %q;\n", name)
	}
	return text
}

func TestOnlyWhatAProofRestsOnIsProved(t *testing.T) {
	c := certifier(t, "builtin")
	if report := c.CertifyText(t.Context(), "all", []byte(importAll()+"// bezout\nvar X := gcd(4, 6);")); report.Verdict != loopw.Certified || report.Tally.Proved != 0 {
		t.Errorf("%s, with %+v", report.Verdict, report.Tally)
	}
	report := c.CertifyText(t.Context(), "some", []byte(importAll()+"lemma mine: 2 * m <= m + n |- fib(m) <= fib(n) by fib_monotone;"))
	var origins []string
	for o := range report.Obligations() {
		origins = append(origins, o.Path+": "+o.Origin+": "+string(o.Status))
	}
	if want := []string{"std/counting: lemma fib_monotone holds: proved", "some: lemma mine holds: proved"}; !slices.Equal(origins, want) {
		t.Errorf("the obligations are %q", origins)
	}
}

func TestTextImportsNoFile(t *testing.T) {
	report := certifier(t, "builtin").CertifyText(t.Context(), "text", []byte(`import "examples/calendar/years.loop";`))
	if report.Verdict != loopw.Invalid || !strings.Contains(messages(report), "only the standard library") {
		t.Errorf("%s: %s", report.Verdict, messages(report))
	}
}

func BenchmarkImports(b *testing.B) {
	root := b.TempDir()
	save(b, filepath.Join(root, "0.loop"), "fun f0(n) = n; cst p0 = proc(in N:nat; out R:nat) ensures N <= R { R := N; };")
	for i := 1; i <= 1000; i++ {
		save(b, filepath.Join(root, fmt.Sprint(i, ".loop")), fmt.Sprintf(`import "%[2]d.loop";
			fun f%[1]d(n) = f%[2]d(n) + 1;
			lemma l%[1]d: 2 * n < 2 * m |- n + %[1]d < m + %[1]d;
			cst p%[1]d = proc(in N:nat; out R:nat) ensures N <= R { p%[2]d(N + 1; R); };`, i, i-1))
	}
	save(b, filepath.Join(root, "library.loop"), importAll())
	for _, name := range []string{"library", "100", "1000"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if report := certifyOne(b, certifier(b, "builtin"), filepath.Join(root, name+".loop")); report.Verdict != loopw.Certified {
					b.Fatal(messages(report))
				}
			}
		})
	}
}
