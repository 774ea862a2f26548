package interpret

import (
	"github.com/loopw/loopw/internal/run/running"
	"github.com/loopw/loopw/logic"
)

// value is a number if procedure is nil.
type value struct {
	number    logic.Int
	procedure *procedure
}

// procedure is a closure if it has a routine, and a label if it has a frame.
type procedure struct {
	routine  *routine
	captured []value
	terms    *binding // in a checking run
	// outer is the closure that was running when this one was made. far is one
	// further out, by a skew-binary number, so that enclosing is logarithmic.
	outer, far *procedure

	frame   *frame // as it was when the label's block was entered, and set to go on after it
	results []int
}

// starMark tells * from other values by its address.
var starMark procedure

func star() value { return value{procedure: &starMark} }

func (v value) result(name string) running.Result {
	switch v.procedure {
	case nil:
		return running.Result{Name: name, Kind: running.Number, Number: v.number}
	case &starMark:
		return running.Result{Name: name, Kind: running.Star}
	}
	return running.Result{Name: name, Kind: running.Procedure}
}

// newClosure makes a closure of r, which stands in the routine that f runs.
func newClosure(r *routine, f *frame) *procedure {
	outer := f.closure
	p := &procedure{routine: r, captured: make([]value, len(r.captures)), terms: f.terms, outer: outer, far: outer}
	for i, slot := range r.captures {
		p.captured[i] = f.get(slot)
	}
	if far := outer.far; far != nil && far.far != nil && outer.routine.depth+far.far.routine.depth == 2*far.routine.depth {
		p.far = far.far
	}
	return p
}

// enclosing returns p, or the closure around it, at the given depth.
func (p *procedure) enclosing(depth int) *procedure {
	for p.routine.depth > depth {
		if p.far.routine.depth >= depth {
			p = p.far
		} else {
			p = p.outer
		}
	}
	return p
}
