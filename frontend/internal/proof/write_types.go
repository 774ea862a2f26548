package proof

import (
	"strconv"

	"github.com/loopw/loopw/logic"
)

// What is small is written out wherever it stands. The rest is written once, and
// given a number if it stands in two places.
const (
	smallType      = 16  // parts
	smallFacts     = 4   // claims
	smallNumeral   = 256 // bits
	spelledSuccs   = 3
	deepestInPlace = 40 // below this, the parts of a term are numbered too
)

type sharing struct {
	terms logic.TermMap[*share]
	procs map[*logic.Proc]*share
	lists map[*logic.Facts]*share
	// counted is true once the mentions are counted.
	counted     bool
	numbers     int
	definitions []byte
}

type share struct{ mentions, number int }

func newSharing() sharing {
	return sharing{procs: map[*logic.Proc]*share{}, lists: map[*logic.Facts]*share{}}
}

func shareOf[Key comparable](shares map[Key]*share, key Key) *share {
	if shares[key] == nil {
		shares[key] = new(share)
	}
	return shares[key]
}

// mention reports whether s has yet to be spelt out, and if not writes its number.
func (w *writer) mention(s *share) bool {
	if !w.counted {
		s.mentions++
		return s.mentions == 1
	}
	if s.number > 0 {
		w.text("@", strconv.Itoa(s.number))
	}
	return s.number == 0
}

func (w *writer) numbered(s *share) bool { return w.counted && s.mentions > 1 }

// define makes the text from start the definition of s, and leaves its number in place.
func (w *writer) define(s *share, keyword string, start int) {
	w.numbers++
	s.number = w.numbers
	if s.number == 1 {
		w.definitions = append(w.definitions, '\n')
	}
	w.definitions = append(w.definitions, keyword+" @"+strconv.Itoa(s.number)+" = "...)
	w.definitions = append(append(w.definitions, w.out[start:]...), ";\n"...)
	w.out = w.out[:start]
	w.mention(s)
}

func (w *writer) binders(binders []*logic.Var) {
	if len(binders) > 0 {
		each(w, "{", binders, w.variable, "} ")
	}
}

func (w *writer) facts(list *logic.Facts) {
	s := new(share)
	if list.Len() > smallFacts {
		s = shareOf(w.lists, list)
	}
	start := len(w.out)
	if !w.mention(s) {
		return
	}
	if list.Older() != nil {
		w.facts(list.Older())
		w.text(", ")
	}
	w.claim(list.Newest())
	if w.numbered(s) {
		w.define(s, "facts", start)
	}
}

func (w *writer) typ(t logic.Type) {
	switch t := t.(type) {
	case logic.Absurd:
		w.text("$")
	case logic.TypeVar:
		w.text(w.name(t.Name))
	case logic.Nat:
		w.text("nat(")
		w.whole(t.Term)
		w.text(")")
	case logic.Claim:
		w.text("(")
		w.claim(t)
		w.text(")")
	case *logic.Proc:
		w.proc(t)
	}
}

func (w *writer) proc(p *logic.Proc) {
	s := new(share)
	if roomAfter(p, smallType) < 0 {
		s = shareOf(w.procs, p)
	}
	start := len(w.out)
	if !w.mention(s) {
		return
	}
	defer w.variables.Leave(w.variables.Enter())
	if p.NeverReturns() && len(p.Forall) == 0 && len(p.In) == 1 {
		w.text("~")
		w.typ(p.In[0])
	} else {
		w.signature(p, nil, w.typ)
	}
	if w.numbered(s) {
		w.define(s, "type", start)
	}
}

// roomAfter takes the number of parts of t from room, and stops counting below zero.
func roomAfter(t logic.Type, room int) int {
	p, ok := t.(*logic.Proc)
	if !ok {
		return room - 1
	}
	room -= 1 + len(p.Forall) + len(p.Exists)
	for _, side := range [][]logic.Type{p.In, p.Out} {
		for i := 0; i < len(side) && room >= 0; i++ {
			room = roomAfter(side[i], room)
		}
	}
	return room
}

func (w *writer) signature(p *logic.Proc, generics []logic.Generic, parameter func(logic.Type)) {
	if w.text("proc"); len(generics) > 0 {
		w.extended = true
		each(w, "[", generics, w.generic, "]")
	}
	w.text("(")
	w.binders(p.Forall)
	if len(p.In) > 0 {
		each(w, "in ", p.In, parameter, "")
	}
	w.text("; ")
	defer w.variables.Leave(w.variables.Enter())
	w.binders(p.Exists)
	each(w, "out ", p.Out, parameter, ")")
}

func (w *writer) generic(g logic.Generic) {
	if w.text(w.name(g.Name)); g.Function {
		each(w, "(", make([]struct{}, g.Arity), func(struct{}) { w.text("_") }, ")")
	}
}

func (w *writer) genericArg(arg logic.GenericArg) {
	if arg.Type != nil {
		w.typ(arg.Type)
		return
	}
	defer w.variables.Leave(w.variables.Enter())
	each(w, "{", arg.Holes, w.variable, "} => ")
	w.whole(arg.Term)
}
