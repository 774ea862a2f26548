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

// Those before opGoto take a step.
const (
	opAssign    opcode = iota // slot := a
	opEvaluate                // slot := term(args)
	opIncrement               // inc(slot)
	opDecrement               // dec(slot)
	opLoop                    // slot := 0, slot+1 := a; to target if that is 0
	opRound                   // inc(slot); to target if it is below slot+1
	opUnless                  // to target unless args[0] and args[1] stand in the relation
	opCall                    // a(args; results)
	opLabel                   // slot := the continuation that sets results and goes to target
	opEnter                   // the entry of a block whose label is only jumped to, and so needs no continuation
	opLeave                   // such a jump: results := args, empty the slots from slot up to last, and go to target

	opCompute   // slot := term(args), for the instruction that follows
	opGoto      // to target
	opForget    // empty the slots from slot up to last
	opReturn    // the end of a routine
	opReturned  // follows the call that a jump is
	opExhausted // the same, past the last round that a measure allows

	// Only a checking run has these.

	opWitness // work out the values of probe's witnesses, for the opBind that is run next
	opBind    // give them to probe's binders, and a loop's index in slot to one binder more
	opTest    // reach probe's obligation
)

type instruction struct {
	op         opcode
	relation   logic.Relation
	slot, last int
	target     int
	a          operand
	args       []operand
	results    []int
	term       *compute.Code
	probe      *probe
	span       logic.Span
}

type operandKind uint8

const (
	fromSlot    operandKind = iota // slot index of the running routine
	fromLiteral                    // literal
	fromCapture                    // capture index of the enclosing closure of the given depth
	fromRoutine                    // a new closure of routine
)

type operand struct {
	kind         operandKind
	index, depth int
	literal      value
	routine      *routine
}
