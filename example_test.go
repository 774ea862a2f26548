package loopw_test

import (
	"context"
	"fmt"
	"log"

	"github.com/loopw/loopw"
)

func Example() {
	certifier, err := loopw.New(loopw.Options{Solvers: []string{"builtin"}})
	if err != nil {
		log.Fatal(err)
	}
	defer certifier.Close()

	program := `
		lemma square: (n + 1) * (n + 1) = n * n + 2 * n + 1;
		lemma undo: (n - 1) + 1 = n;`
	report := certifier.CertifyText(context.Background(), "laws.loop", []byte(program))
	fmt.Println(report.Verdict)
	for o := range report.Obligations() {
		fmt.Println(o.Line, o.Goal, o.Status, o.Counterexample)
	}
	// Output:
	// refuted
	// 2 (n + 1) * (n + 1) = n * n + 2 * n + 1 proved map[]
	// 3 n - 1 + 1 = n refuted map[n:0]
}

func ExampleCertifier_Certify() {
	certifier, err := loopw.New(loopw.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer certifier.Close()

	for report := range certifier.Certify(context.Background(), "examples/11_types_as_formulas.loop", "docs/mistakes/wrong_start.loop") {
		fmt.Println(report.Path, report.Verdict)
		for _, d := range report.Diagnostics {
			fmt.Printf("  line %d: %s\n", d.Line, d.Message)
		}
	}
	// Output:
	// examples/11_types_as_formulas.loop certified
	// docs/mistakes/wrong_start.loop refuted
	//   line 8: the invariant T = 3 * i does not hold when the loop starts
}
