package infer

import (
	"cmp"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
)

// A derivation tells functions, type variables and lemmas apart by their names
// alone. Where a program has one name for two of them, one gets another here.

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
	name, holder := id.Text, in.reserved[symbol{space, id.Text}]
	if earlier, taken := in.owners[symbol{space, name}]; taken && earlier != (owner{o.generic, true, o.arity}) || holder != nil && holder != in.module {
		name = in.alias(space, id, "")
	}
	in.owners[symbol{space, name}] = o
	return name
}

// spellUnknown is spell for a function that has no definition.
func (in *inferencer) spellUnknown(id syntax.Ident) string {
	if _, taken := in.owners[symbol{source.FunctionName, id.Text}]; taken {
		return in.alias(source.FunctionName, id, in.hintForUnseen(source.FunctionName, id.Text))
	}
	return in.spell(source.FunctionName, id, owner{})
}

// spellConstant is spell for the top level of a module. The kernel goes by the nearest
// declaration of a name, so a module may declare one again, and the program any.
func (in *inferencer) spellConstant(id syntax.Ident) string {
	s := symbol{source.ConstantName, id.Text}
	if in.module == in.modules[len(in.modules)-1] {
		return id.Text
	}
	if in.reserved[s] = cmp.Or(in.reserved[s], in.module); in.reserved[s] != in.module {
		return in.alias(source.ConstantName, id, "")
	}
	return id.Text
}

// alias returns a name that no file has, and that messages replace by id.
func (in *inferencer) alias(space source.NameKind, id syntax.Ident, hint string) string {
	name := in.namer.fresh(id.Text)
	in.namer.sources.AddAlias(name, source.Alias{Kind: space, Written: id.Text, Declared: id.Span, Hint: hint})
	return name
}
