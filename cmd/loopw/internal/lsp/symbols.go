package lsp

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

const shownDetailLength = 120

// symbols returns the document's declarations, each with those inside it.
func (x *index) symbols() []documentSymbol {
	var headings []source.Mention
	for _, m := range x.mentions {
		if m.Extent.Start != 0 && x.file(m.Span.Start) == x.own {
			headings = append(headings, m)
		}
	}
	slices.SortFunc(headings, func(a, b source.Mention) int { return cmp.Compare(a.Extent.Start, b.Extent.Start) })
	symbols, _ := x.symbolsBefore(x.own.End(), headings)
	return symbols
}

// symbolsBefore takes the headings that start before end, and returns the rest too.
func (x *index) symbolsBefore(end logic.Pos, headings []source.Mention) ([]documentSymbol, []source.Mention) {
	symbols := []documentSymbol{}
	for len(headings) > 0 && headings[0].Extent.Start < end {
		m := headings[0]
		symbol := documentSymbol{Name: m.Name, Detail: m.Kind.String(), Kind: kindOf(m),
			Range: x.locate(m.Extent).Range, SelectionRange: x.locate(m.Span).Range}
		if m.Type != nil {
			symbol.Detail = logic.Printer{Limit: shownDetailLength}.Type(m.Type)
		}
		symbol.Children, headings = x.symbolsBefore(m.Extent.End, headings[1:])
		symbols = append(symbols, symbol)
	}
	return symbols, headings
}

func kindOf(m source.Mention) symbolKind {
	switch _, callable := m.Type.(*logic.Proc); {
	case m.Kind == source.FunctionName:
		return symbolOperator
	case m.Kind == source.LemmaName:
		return symbolProperty
	case m.Kind == source.LabelName:
		return symbolKey
	case m.Kind == source.VariableName:
		return symbolVariable
	case callable:
		return symbolFunction
	}
	return symbolConstant
}

// symbolKinds are those that a client takes. One that names none takes those up to symbolArray.
type symbolKinds []symbolKind

// restrict replaces each kind that the client does not take.
func (kinds symbolKinds) restrict(tree []documentSymbol) {
	for i := range tree {
		tree[i].Kind = kinds.nearest(tree[i].Kind)
		kinds.restrict(tree[i].Children)
	}
}

func (kinds symbolKinds) nearest(kind symbolKind) symbolKind {
	second := symbolConstant
	if kind == symbolOperator {
		second = symbolFunction
	}
	for _, choice := range []symbolKind{kind, second, symbolVariable} {
		if slices.Contains(kinds, choice) || len(kinds) == 0 && choice <= symbolArray {
			return choice
		}
	}
	return kinds[0]
}

// flatten appends a tree of symbols to a list.
func flatten(list []symbolInformation, uri documentURI, container string, tree []documentSymbol) []symbolInformation {
	for _, symbol := range tree {
		list = append(list, symbolInformation{symbol.Name, symbol.Kind, location{uri, symbol.Range}, container})
		list = flatten(list, uri, symbol.Name, symbol.Children)
	}
	return list
}
