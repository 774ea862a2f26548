package running_test

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw/internal/run/interpret"
	"github.com/loopw/loopw/internal/run/reduce"
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/internal/testing/testprogram"
	"github.com/loopw/loopw/internal/write/sml"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/functional"
)

const (
	endless   = "var X := 0; for i := 0 until 1000000000000000000000000 { inc(X); }X:nat(i);"
	returning = "cst Liar = proc(; out F:$) { F := * :> $; }; var X := 0; jump(Liar)X:nat(1);"
)

type runner func(ctx context.Context, maxSteps int64) ([]running.Result, error)

func runners(t testing.TB, text string) map[string]runner {
	p := testprogram.Derive(t, text)
	term := testprogram.Translate(t, p)
	return map[string]runner{
		"interpreter": func(ctx context.Context, n int64) ([]running.Result, error) { return interpret.Run(ctx, p, n) },
		"evaluator":   func(ctx context.Context, n int64) ([]running.Result, error) { return reduce.Evaluate(ctx, term, n) },
	}
}

func TestStepLimit(t *testing.T) {
	for name, run := range runners(t, endless) {
		if _, err := run(t.Context(), 10_000); !errors.Is(err, running.ErrStepLimit) || !strings.Contains(err.Error(), " 10000 ") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	for name, run := range runners(t, "var X := 0; inc(X); inc(X);") {
		_, enough := run(t.Context(), 3)
		if _, short := run(t.Context(), 2); enough != nil || short == nil {
			t.Errorf("%s: three steps give %v, and two %v", name, enough, short)
		}
	}
}

func TestCancellation(t *testing.T) {
	for name, run := range runners(t, endless) {
		ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
		if _, err := run(ctx, 0); !errors.Is(err, running.ErrInterrupted) {
			t.Errorf("%s: got %v", name, err)
		}
		cancel()
	}
}

func TestTargetThatReturns(t *testing.T) {
	t.Parallel()
	for name, run := range runners(t, returning) {
		_, err := run(t.Context(), 0)
		var stop *running.Error
		if !errors.As(err, &stop) || !errors.Is(err, running.ErrTargetReturned) || int(stop.Span.Start) != 1+strings.Index(returning, "jump") {
			t.Errorf("%s: got %#v", name, err)
		}
	}
	term := testprogram.Translate(t, testprogram.Derive(t, returning))
	output, err := testprogram.SML(t, sml.Library, string(sml.Program(term)))
	if err == nil || !strings.Contains(output, "the target of a jump returned") || strings.Contains(output, "X = ") {
		t.Errorf("SML/NJ: got %v\n%s", err, output)
	}
}

func TestStopsInArithmeticAndMeasures(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		text, sml string
		want      error
	}{
		{"var X := 3; while X > 0 decreases X { };", "more rounds than its measure allows", running.ErrExhausted},
		{fmt.Sprintf("var X := 2 ^ %d;", logic.MaxPowerBits+1), logic.ErrHugePower.Error(), logic.ErrHugePower},
		{"fun down(0) = 0 | down(s(n)) = down(n); var X := down(10 ^ 15);", "", running.ErrStepLimit},
		{"var X := 2; for i := 0 until 100 { X := X * X; };", "", running.ErrStepLimit},
	} {
		for name, run := range runners(t, c.text) {
			if _, err := run(t.Context(), 10_000); !errors.Is(err, c.want) {
				t.Errorf("%s: the %s gives %v", c.text, name, err)
			}
		}
		if c.sml != "" {
			t.Run("SML", func(t *testing.T) {
				output, err := testprogram.SML(t, sml.Library, string(sml.Program(testprogram.Translate(t, testprogram.Derive(t, c.text)))))
				if err == nil || !strings.Contains(output, c.sml) {
					t.Errorf("%s: got %v\n%s", c.text, err, output)
				}
			})
		}
	}
}

func TestDeepCallsNeedNoStack(t *testing.T) {
	for _, shape := range testprogram.Shapes() {
		if shape.Name != "closures" {
			continue
		}
		both := runners(t, shape.Text(50_000))
		defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
		for name, run := range both {
			if _, err := run(t.Context(), 0); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestLargePrograms(t *testing.T) {
	t.Parallel()
	for _, shape := range testprogram.Shapes() {
		n := min(shape.Size, 1000)
		r := mustRun(t, shape.Name, shape.Text(n), shape.Last(n))
		if size := len(sml.Program(r.term)); size > 4000*n {
			t.Errorf("%s: the SML has %d bytes at size %d", shape.Name, size, n)
		}
	}
}

// BenchmarkLargePrograms times each pass at a quarter of the full size and at the whole.
func BenchmarkLargePrograms(b *testing.B) {
	for _, shape := range testprogram.Shapes() {
		for _, size := range []struct {
			name string
			n    int
		}{{"quarter", shape.Size / 4}, {"whole", shape.Size}} {
			b.Run(shape.Name+"/"+size.name, func(b *testing.B) { benchmarkPasses(b, shape.Text(size.n)) })
		}
	}
}

func benchmarkPasses(b *testing.B, text string) {
	p := testprogram.Derive(b, text)
	term := testprogram.Translate(b, p)
	measure := func(name string, pass func() error) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if err := pass(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	measure("translate", func() error { _, err := functional.Translate(p); return err })
	measure("check", func() error { return functional.Check(term) })
	measure("interpret", func() error { _, err := interpret.Run(b.Context(), p, 0); return err })
	measure("evaluate", func() error { _, err := reduce.Evaluate(b.Context(), term, 0); return err })
	measure("sml", func() error { sml.Program(term); return nil })
}
