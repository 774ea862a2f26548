package frontend

import (
	"strings"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// Document returns what a program or a theory declares, and its syntax errors in the unit. It needs to parse, and no more.
func Document(input source.Input) (source.Documentation, *Unit) {
	unit := &Unit{Sources: new(source.Set)}
	file := unit.parse(unit.Sources.Add(input))
	result, blocks := source.Documentation{File: file.File}, commentBlocks(file.File, file.Tree.Comments)
	for i, command := range file.Tree.Commands {
		d, declares := declaration(command)
		for start := command.Where().Start; len(blocks) > 0 && blocks[0].End <= start; blocks = blocks[1:] {
			if declares && adjacent(file.File, blocks[0].End, start) {
				d.Comment = blocks[0]
			} else if i == 0 && result.Comment.Start == 0 {
				result.Comment = blocks[0]
			}
		}
		if declares {
			result.Declarations = append(result.Declarations, d)
		}
	}
	return result, unit
}

func declaration(command syntax.Command) (d source.Declaration, declares bool) {
	var name syntax.Ident
	d.Heading = command.Where()
	switch c := command.(type) {
	case *syntax.Definition:
		name = c.Clauses[0].Head.Func
	case *syntax.Lemma:
		name, d.Heading.End = c.Name, c.Goal.Where().End
	case *syntax.Binding:
		if p, isProcedure := c.Value.(*syntax.Procedure); isProcedure {
			d.Heading.End = p.Signature.Span.End
		}
		if c.Kind == syntax.Constant {
			name = c.Name
		}
	}
	d.Name, d.Declared = name.Text, name.Span
	return d, d.Name != ""
}

// commentBlocks joins the comments that start a line, where no empty line parts them. It leaves out the marks of tests.
func commentBlocks(file *source.File, comments []logic.Span) (blocks []logic.Span) {
	for _, comment := range comments {
		before := strings.TrimRight(file.Text[:file.Offset(comment.Start)], " \t")
		switch text, last := file.Slice(comment), len(blocks)-1; {
		case before != "" && !strings.ContainsAny(before[len(before)-1:], "\r\n"):
		case strings.HasPrefix(text, "// expect:"), strings.HasPrefix(text, "// run:"):
		case last >= 0 && adjacent(file, blocks[last].End, comment.Start):
			blocks[last].End = comment.End
		default:
			blocks = append(blocks, comment)
		}
	}
	return blocks
}

// adjacent reports whether only white space, and no empty line, stands between two places.
func adjacent(file *source.File, end, start logic.Pos) bool {
	between := file.Slice(logic.Span{Start: end, End: start})
	return strings.TrimSpace(between) == "" && strings.Count(between, "\n") <= 1 && strings.Count(between, "\r") <= 1
}
