package outline

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
)

// What a line says beside its code.

func (w *walker) constant(name *derivation.Name, t logic.Type) {
	w.line.Constants = append(w.line.Constants, Typed{name.Text, w.typ(t)})
}

func (w *walker) variables(list ...derivation.Typed) {
	for _, typed := range list {
		w.current[typed.Name] = typed.Type
		w.line.Variables = append(w.line.Variables, Typed{typed.Name.Text, w.typ(typed.Type)})
	}
}

// before returns the annotated variables with the types that they have now.
func (w *walker) before(a derivation.Annotation) []derivation.Typed {
	list := make([]derivation.Typed, len(a.Vars))
	for i, typed := range a.Vars {
		list[i] = derivation.Typed{Name: typed.Name, Type: w.current[typed.Name]}
	}
	return list
}

// conclude lists the variables that a command changes, and gives them their types.
func (w *walker) conclude(binders []*logic.Var, list []derivation.Typed) {
	for i, typed := range list {
		w.comma(i)
		w.write(typed.Name.Text)
	}
	w.bind(binders)
	w.variables(list...)
}

// reserve keeps the binders' spellings for them until the scope ends.
func (w *walker) reserve(binders []*logic.Var) {
	for _, v := range binders {
		w.names.Of(v)
	}
}

func (w *walker) bind(binders []*logic.Var) {
	for _, v := range binders {
		w.line.Binders = append(w.line.Binders, w.names.Of(v))
	}
}

func (w *walker) instance(binders []*logic.Var, i derivation.Instance) {
	defer w.names.Leave(w.names.Enter())
	for n, t := range i.Terms {
		if w.style.Instances {
			w.line.Instances = append(w.line.Instances, w.names.Of(binders[n])+" := "+w.term(t))
		}
	}
	for _, conversion := range i.Conversions {
		w.cite(conversion)
	}
}

func (w *walker) cite(c derivation.Conversion) {
	defer w.names.Leave(w.names.Enter())
	w.reserve(c.Fresh)
	w.line.By = append(w.line.By, c.By...)
}

func typesOf(list []derivation.Typed) []logic.Type {
	types := make([]logic.Type, len(list))
	for i, typed := range list {
		types[i] = typed.Type
	}
	return types
}
