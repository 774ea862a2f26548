package interpret

import (
	"github.com/loopw/loopw/internal/run/compute"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// routine is the code of a procedure, or of the top level. Its slots hold the in
// parameters, then the out parameters, then the names that its body declares.
type routine struct {
	source *derivation.Procedure // nil for the top level
	code   []*instruction
	slots  int
	depth  int // how many procedures stand around it, itself included
	scope  int // how many term variables a checking run has in scope around it
	// captures are the slots of the enclosing routine that a closure copies, for
	// its own use or that of the procedures inside it.
	captures []int
}

type opcode uint8

const (
	opAssign    opcode = iota // slot := a
	opOperate                 // slot := a operator b
	opCompute                 // slot := term(args)
	opLoop                    // slot := 0, slot+1 := a; to target if that is 0
	opRound                   // inc(slot); to target if it is below slot+1
	opUnless                  // to target unless the truth of a operator b is holds
	opCall                    // a(args; results)
	opLabel                   // slot := the continuation that sets results and goes to target
	opEnter                   // the entry of a block whose label is only jumped to, and so needs no continuation
	opLeave                   // such a jump: results := args, empty the slots from slot up to last, and go to target
	opGoto                    // to target
	opForget                  // empty the slots from slot up to last
	opReturn                  // the end of a routine
	opReturned                // follows the call that a jump is
	opExhausted               // the same, past the last round that a measure allows

	// Only a checking run has these.

	opWitness // work out the values of probe's witnesses, for the opBind that is run next
	opBind    // give them to probe's binders, and a loop's index in slot to one binder more
	opTest    // reach probe's obligation
)

type instruction struct {
	op         opcode
	counts     bool // it takes a step
	quick      bool // see sprint
	operator   logic.Op
	holds      bool
	slot, last int
	target     int
	a, b       operand
	args       []operand
	results    []int
	term       *compute.Code
	probe      *probe
	span       logic.Span
}

// finish removes each opGoto that skips nothing, and marks the quick instructions.
func (r *routine) finish() {
	moved, kept := make([]int, len(r.code)), r.code[:0]
	for i, in := range r.code {
		if moved[i] = len(kept); in.op != opGoto || in.target != i+1 {
			kept = append(kept, in)
		}
	}
	for _, in := range kept {
		in.target, in.quick = moved[in.target], in.isQuick()
	}
	r.code = kept
}

type operandKind uint8

const (
	fromLiteral operandKind = iota // literal
	fromSlot                       // slot index of the running routine
	fromCapture                    // capture index of the enclosing closure of the given depth
	fromRoutine                    // a new closure of routine
)

type operand struct {
	kind         operandKind
	index, depth int
	literal      value
	routine      *routine
}
