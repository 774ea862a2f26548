package frontend_test

import (
	"fmt"

	"github.com/loopw/loopw/frontend"
)

// These import nothing internal, as no outside program can.

func ExampleInfer() {
	theory := frontend.Input{Path: "double.theory", Data: []byte("fun double(n) = n + n;")}
	unit := frontend.Infer(frontend.Input{Path: "even.loop", Data: []byte("lemma even: double(n) = 2 * n;")}, theory)
	for _, o := range unit.Obligations {
		fmt.Println(unit.Sources.Position(o.Span.Start), o.Goal)
	}
	// Output: even.loop:1:1 double(n) = 2 * n
}

func ExampleFormat() {
	fmt.Print(frontend.Format(frontend.Input{Path: "two.loop", Data: []byte("var X:=1;inc(X);")}).Text)
	// Output:
	// var X := 1;
	// inc(X);
}
