package source

import "github.com/loopw/loopw/logic"

// Mention is one occurrence of a name, with what an editor shows of it.
type Mention struct {
	Span logic.Span
	Name string
	Kind NameKind
	// Declared is the declaration, which may be Span itself. It is nowhere for
	// a function without a definition.
	Declared logic.Span
	// Extent is the whole command, where this declares a cst, a var, a label, a
	// fun or a lemma. Otherwise it is nowhere.
	Extent logic.Span
	// Type is what a constant or a variable has at that point: afterwards, where
	// the occurrence changes it. It is nil after an error.
	Type logic.Type
}

// NameKind is what a name stands for.
type NameKind uint8

// The kinds of name.
const (
	ConstantName NameKind = iota
	ParameterName
	IndexName
	LabelName
	VariableName
	ResultName
	TermVariableName
	FunctionName
	LemmaName
	TypeVariableName
	FileName // in an import
)

func (k NameKind) String() string {
	return [...]string{"constant", "in parameter", "loop index", "label", "variable", "out parameter", "term variable", "function", "lemma", "type variable", "file"}[k]
}
