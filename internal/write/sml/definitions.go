package sml

import (
	"slices"

	"github.com/loopw/loopw/logic"
)

// definitions writes the functions that the program's arithmetic needs, as the structure Fun.
func (w *writer) definitions(theory *logic.Theory) {
	groups := needed(theory, w.names.computed)
	if groups == nil {
		return
	}
	scope := newNames()
	w.functions = map[string]string{}
	for _, f := range slices.Concat(groups...) {
		w.functions[f.Name] = scope.invent(spell(f.Name))
	}
	w.WriteString("structure Fun = struct")
	for _, group := range groups {
		keyword := "fun "
		for _, f := range group {
			w.below(2, func() { w.definition(keyword, f, scope) })
			keyword = "and "
		}
	}
	w.WriteString("\nend;\n\n")
}

// needed returns the functions that the terms call, directly or not, in groups that call only
// themselves and earlier groups.
func needed(theory *logic.Theory, terms []*logic.Term) (groups [][]*logic.Function) {
	seen := map[*logic.Function]bool{}
	var visit func(*logic.Function)
	visit = func(f *logic.Function) {
		if seen[f] {
			return
		}
		group := f.Group
		if len(group) == 0 {
			group = []*logic.Function{f}
		}
		for _, member := range group {
			seen[member] = true
		}
		for _, member := range group {
			for _, callee := range member.Callees {
				visit(callee)
			}
		}
		groups = append(groups, group)
	}
	var walker logic.Walker
	for _, t := range terms {
		walker.Walk(t, func(part *logic.Term) {
			if part.Op() == logic.OpCall {
				visit(theory.Lookup(part.Func()))
			}
		})
	}
	return groups
}

// definition tries the clauses in turn, since SML has no pattern for a successor.
func (w *writer) definition(keyword string, f *logic.Function, scope *names) {
	parameters := parameterNames(f, scope)
	w.WriteString(keyword + w.functions[f.Name] + " ")
	w.group(len(parameters), true, func(i int) { w.WriteString(parameters[i] + " : nat") })
	w.WriteString(" : nat =")
	if w.functions[f.Name] != f.Name {
		w.comment(f.Name)
	}
	for n, clause := range f.Clauses {
		w.below(2, func() {
			if n > 0 {
				w.WriteString("else ")
			}
			w.clause(clause, parameters, scope, n == len(f.Clauses)-1)
		})
	}
}

// parameterNames takes the name of each parameter from a clause that binds it whole, if one does.
func parameterNames(f *logic.Function, scope *names) []string {
	parameters := make([]string, f.Func().Arity)
	for i := range parameters {
		name := "n"
		for _, clause := range f.Clauses {
			if p := clause.Patterns[i]; p.Var != nil && p.Offset.Sign() == 0 && p.Var.Name() != "_" {
				name = spell(p.Var.Name())
			}
		}
		for scope.reserved[name] || scope.invented[name] || slices.Contains(parameters, name) {
			name += "'"
		}
		parameters[i], scope.visible[name] = name, nil
	}
	return parameters
}

func (w *writer) clause(clause logic.Clause, parameters []string, scope *names, last bool) {
	terms := termWriter{writer: w, scope: scope}
	terms.variable = func(v *logic.Var) {
		i := slices.IndexFunc(clause.Patterns, func(p logic.Pattern) bool { return p.Var == v })
		if offset := clause.Patterns[i].Offset; offset.Sign() > 0 {
			w.WriteString(operators[logic.OpSub] + " (" + parameters[i] + ", " + offset.String() + ")")
		} else {
			w.WriteString(parameters[i])
		}
	}
	// The clauses cover every case and each can be reached, so all but the last have a test.
	if !last {
		keyword := "if "
		for i, p := range clause.Patterns {
			switch {
			case p.Var == nil:
				w.WriteString(keyword + parameters[i] + " = " + p.Offset.String())
			case p.Offset.Sign() > 0:
				w.WriteString(keyword + parameters[i] + " >= " + p.Offset.String())
			default:
				continue
			}
			keyword = " andalso "
		}
		w.WriteString(" then ")
	}
	terms.whole(clause.Body, false)
}
