package main

import (
	"strings"
	"testing"
	"time"

	"github.com/loopw/loopw"
	"github.com/loopw/loopw/internal/input/reading"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/internal/testing/testenv"
)

func TestSpacerReadsTheClauses(t *testing.T) {
	b := bench{z3: testenv.Program(t, "z3"), limit: time.Minute}
	const program = `fun sum(0) = 0 | sum(n) = if n = 1 then 1 else n + sum(n - 1);
		cst p = proc(in N:nat; out R:nat) ensures CLAIM { R := 0; while R < N { inc(R); }; };`
	for claim, want := range map[string]loopw.Verdict{
		"R = N": loopw.Certified, "R / 2 <= N": loopw.Certified, "R - N = 1": loopw.Refuted, "sum(R) != 6": loopw.Refuted, "2 ^ R != 8": loopw.Refuted,
	} {
		script := hornScript(reading.Full.Infer(source.Input{Data: []byte(strings.Replace(program, "CLAIM", claim, 1))}))
		if got, err := b.spacer(script); got != want || err != nil {
			t.Errorf("%s is %s, want %s: %v\n%s", claim, got, want, err, script)
		}
	}
}
