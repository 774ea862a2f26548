package coq

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/loopw/loopw/logic"
)

// function is a definition that Coq has.
type function struct {
	*logic.Function
	name string
	// argue returns the tactics that prove an equation of it.
	argue func(*scope, equation) string
	// unfoldings are the equations that certificates have asked for, by case.
	unfoldings map[int]*lemma
}

// define writes f with the rest of its group, after all that they call.
func (f *file) define(first *logic.Function, names map[*logic.Function]string) {
	if f.functions[first.Func()] != nil {
		return
	}
	members := first.Group
	if len(members) == 0 {
		members = []*logic.Function{first}
	}
	for _, member := range members {
		for _, needed := range f.needs(member) {
			if !within(needed, first) {
				f.define(needed, names)
			}
		}
	}
	group := each(members, func(member *logic.Function) *function {
		return &function{Function: member, name: names[member], unfoldings: map[int]*lemma{}}
	})
	assumed := !f.byPatterns(group) && !f.byTests(group)
	for _, g := range group {
		if f.functions[g.Func()] = g; assumed {
			f.assumed = append(f.assumed, g.Name)
			f.sentences("Variable %s : %s.", g.name, functionType(g.Func().Arity))
		}
	}
	for _, g := range group {
		f.equations(g)
	}
}

func (f *file) needs(g *logic.Function) []*logic.Function {
	needed := slices.Clone(g.Callees)
	for _, part := range g.Measure {
		for _, call := range calls(part) {
			needed = append(needed, f.theory.Lookup(call.Func()))
		}
	}
	return needed
}

func calls(t *logic.Term) (found []*logic.Term) {
	new(logic.Walker).Walk(t, func(part *logic.Term) {
		if part.Op() == logic.OpCall {
			found = append(found, part)
		}
	})
	return found
}

// within reports whether f is in the recursive group of g.
func within(f, g *logic.Function) bool {
	return f != nil && len(f.Group) > 0 && len(g.Group) > 0 && f.Group[0] == g.Group[0]
}

// recursion is a call within a group.
type recursion struct {
	caller, callee *logic.Function
	clause         *logic.Clause
	args           []*logic.Term
}

func (f *file) recursions(group []*function) (found []recursion) {
	for _, g := range group {
		for i := range g.Clauses {
			for _, call := range calls(g.Clauses[i].Body) {
				if callee := f.theory.Lookup(call.Func()); within(callee, g.Function) {
					found = append(found, recursion{g.Function, callee, &g.Clauses[i], call.Args()})
				}
			}
		}
	}
	return found
}

// Patterns are unary, and an equation is proved by taking each argument apart as deep as they look.
const deepestPattern, mostBranches = 32, 512

// depths returns how many successors the patterns look at in each argument, if they are few enough for a match.
func depths(f *logic.Function) (depths []int, few bool) {
	depths, branches := make([]int, f.Func().Arity), 1
	for i := range depths {
		for _, clause := range f.Clauses {
			depth, small := clause.Patterns[i].Offset.Int64()
			if !small || depth > deepestPattern {
				return nil, false
			}
			if clause.Patterns[i].Var == nil {
				depth++
			}
			depths[i] = max(depths[i], int(depth))
		}
		if branches *= depths[i] + 1; branches > mostBranches {
			return nil, false
		}
	}
	return depths, true
}

// properPart returns how many successors of the pattern's variable an argument is, if it is a proper part of the pattern.
func properPart(arg *logic.Term, pattern logic.Pattern) (successors int, is bool) {
	var count logic.Int
	if arg.Op() == logic.OpSucc {
		count, arg = arg.Num(), arg.Left()
	}
	n, _ := count.Int64()
	return int(n), pattern.Var != nil && arg.Var() == pattern.Var && count.Cmp(pattern.Offset) < 0
}

// structure returns for each function an argument on which Coq takes the group for a Fixpoint, or nil.
func structure(group []*function, recursions []recursion) map[*logic.Function]int {
	var chosen map[*logic.Function]int
	options := func(f *logic.Function) (positions []int) {
		for i := range f.Func().Arity {
			positions = append(positions, i)
		}
		return positions
	}
	assign(group, recursions, options, func(r recursion, caller, callee int) bool {
		_, is := properPart(r.args[callee], r.clause.Patterns[caller])
		return is
	}, func(positions map[*logic.Function]int) bool {
		chosen = positions
		return true
	})
	return chosen
}

// byPatterns writes the group as a Definition or a Fixpoint with a match, if Coq takes it so.
func (f *file) byPatterns(group []*function) bool {
	positions := map[*logic.Function]int{}
	keyword := "Definition"
	if len(group[0].Group) > 0 {
		positions, keyword = structure(group, f.recursions(group)), "Fixpoint"
	}
	if positions == nil || slices.ContainsFunc(group, func(g *function) bool { _, few := depths(g.Function); return !few }) {
		return false
	}
	for _, g := range group {
		f.functions[g.Func()] = g
	}
	definitions := each(group, func(g *function) string {
		deep, _ := depths(g.Function)
		if position, recursive := positions[g.Function]; recursive {
			deep[position] = max(deep[position], 1)
		}
		g.argue = func(s *scope, e equation) string { return s.byComputing(e, deep) }
		return f.match(g, deep, positions)
	})
	f.sentences("%s %s.", keyword, strings.Join(definitions, "\nwith "))
	return true
}

// argumentNames returns a name for each argument of f, after its clauses' variables.
func (s *scope) argumentNames(f *logic.Function) []string {
	names := make([]string, f.Func().Arity)
	for i := range names {
		name := "x"
		if at := slices.IndexFunc(f.Clauses, func(c logic.Clause) bool { return c.Patterns[i].Var != nil && c.Patterns[i].Var.Name() != "_" }); at >= 0 {
			name = f.Clauses[at].Patterns[i].Var.Name()
		}
		names[i] = s.local(inPattern(name))
	}
	return names
}

func (f *file) match(g *function, depths []int, positions map[*logic.Function]int) string {
	s := f.newScope()
	s.whole = true
	args := s.argumentNames(g.Function)
	text := g.name + numberBinders(args)
	if position, recursive := positions[g.Function]; recursive {
		text += " {struct " + args[position] + "}"
	}
	var subjects, rows []string
	for i, arg := range args {
		if depths[i] > 0 {
			subjects = append(subjects, arg)
			delete(s.taken, arg) // a pattern may hide it
		}
	}
	for _, clause := range g.Clauses {
		leave := s.enter()
		body, parts := f.nameParts(g.Function, clause, positions)
		var patterns []string
		for i, pattern := range clause.Patterns {
			switch {
			case depths[i] == 0:
				set(s, s.variables, pattern.Var, args[i])
			case i == positions[g.Function]:
				patterns = append(patterns, s.pattern(pattern, parts, body))
			default:
				patterns = append(patterns, s.pattern(pattern, nil, body))
			}
		}
		if subjects == nil {
			return text + " : nat := " + s.term(body, anyLevel)
		}
		rows = append(rows, fmt.Sprintf("  | %s => %s\n", strings.Join(patterns, ", "), s.term(body, anyLevel)))
		leave()
	}
	return text + " : nat :=\n  match " + strings.Join(subjects, ", ") + " with\n" + strings.Join(rows, "") + "  end"
}

// nameParts returns a clause's body with a variable for each s(n) that it recurs on, by
// the number of successors. Coq sees that such a part is smaller only by its name.
func (f *file) nameParts(g *logic.Function, clause logic.Clause, positions map[*logic.Function]int) (*logic.Term, map[int]*logic.Var) {
	parts := map[int]*logic.Var{}
	var rewrite func(*logic.Term) *logic.Term
	rewrite = func(t *logic.Term) *logic.Term {
		if t = t.Map(rewrite); t.Op() != logic.OpCall || !within(f.theory.Lookup(t.Func()), g) {
			return t
		}
		args, position := slices.Clone(t.Args()), positions[f.theory.Lookup(t.Func())]
		if n, _ := properPart(args[position], clause.Patterns[positions[g]]); n > 0 {
			if parts[n] == nil {
				parts[n] = logic.NewVar("m"+strconv.Itoa(n), logic.Span{})
			}
			args[position] = parts[n].Term()
		}
		return logic.Call(t.Func().Name, args...)
	}
	return rewrite(clause.Body), parts
}

func (s *scope) pattern(p logic.Pattern, parts map[int]*logic.Var, body *logic.Term) string {
	if p.Var == nil {
		return p.Offset.String()
	}
	bind := func(v *logic.Var) string { return set(s, s.variables, v, s.local(inPattern(v.Name()))) }
	text := "_"
	if slices.Contains(logic.Sequent{Goal: logic.Claim{Left: body, Right: body}}.Vars(), p.Var) { // Coq warns of one that is not used
		text = bind(p.Var)
	}
	offset, _ := p.Offset.Int64()
	for n := 1; n <= int(offset); n++ {
		if text = "S " + text; parts[n] != nil {
			text += " as " + bind(parts[n])
		}
		if n < int(offset) {
			text = "(" + text + ")"
		}
	}
	return text
}
