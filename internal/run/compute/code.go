// Package compute gives terms their values while a program runs.
//
// A term is compiled once, to instructions over registers. Unlike logic.Evaluator,
// which is trusted and so kept plain, this heeds a running.Meter, keeps the calls
// of defined functions on the heap, and makes those in tail position cost no space.
package compute

import "github.com/loopw/loopw/logic"

// Code is a compiled term or function. Its first registers hold its arguments,
// and never change.
type Code struct {
	instructions []instruction
	numerals     []logic.Int
	arity        int
	registers    int
	shares       bool // it has an opForce, so its registers must start as 0
}

// place is a register, or if negative the complement of an index into the numerals.
type place int32

type opcode uint8

const (
	opOperate   opcode = iota // to := a operator b
	opMove                    // to := a
	opGoto                    // to target
	opUnless                  // to target if a is 0
	opForce                   // unless to is set, keep the way back in it and go to target
	opResume                  // back to where opForce set a
	opCall                    // to := call
	opTailCall                // the same, just before an opReturn of to
	opReturn                  // return a
	opUndefined               // a call of a function that has no definition
)

type instruction struct {
	op       opcode
	operator logic.Op
	to, a, b place
	target   int32
	call     *call
}

type call struct {
	function *logic.Function
	code     *Code // nil until the call is first made
	args     []place
}

// Shared returns the large parts that t holds more than once, each after its own.
// As a tree, t may have 2^200 leaves.
func Shared(t *logic.Term) []*logic.Term {
	if !t.Large() {
		return nil
	}
	var order, shared []*logic.Term
	uses := map[*logic.Term]int{}
	var visit func(*logic.Term) bool
	visit = func(part *logic.Term) bool {
		if part.Large() {
			if uses[part]++; uses[part] == 1 {
				part.Parts(visit)
				order = append(order, part)
			}
		}
		return true
	}
	visit(t)
	for _, part := range order {
		if uses[part] > 1 {
			shared = append(shared, part)
		}
	}
	return shared
}
