package infer

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
)

// A derivation tells functions, type variables and lemmas apart by their names
// alone. Where a program has one name for two of them, the later gets another here.

// symbol is a name of the derivation, in one of its name spaces.
type symbol struct {
	space source.NameKind
	name  string
}

// owner is what has taken a symbol. Generic constants that stand side by side may share one.
type owner struct {
	generic, ended bool
	arity          int
}

// spell returns the derivation's name for a new symbol that the program calls id.
func (in *inferencer) spell(space source.NameKind, id syntax.Ident, o owner) string {
	name := id.Text
	if earlier, taken := in.owners[symbol{space, name}]; taken && earlier != (owner{o.generic, true, o.arity}) {
		name = in.alias(id)
	}
	in.owners[symbol{space, name}] = o
	return name
}

// alias returns a name that no file has, and that messages replace by id.
func (in *inferencer) alias(id syntax.Ident) string {
	name := in.namer.fresh(id.Text)
	in.namer.sources.AddAlias(name, source.Alias{Written: id.Text, Declared: id.Span})
	return name
}
