package syntax

import (
	"fmt"
	"strings"
	"sync"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// The parser descends recursively, with one token of lookahead, and more where
// lookahead.go says. An error abandons the command that holds it, by a panic that the
// nearest sequence recovers, and parsing goes on at the next command.

// Limits past which a file is refused.
const (
	MaxNesting       = 10_000
	MaxNumeralDigits = 100_000
)

// Parse returns the tree of file. If there are errors, it lacks the commands
// that hold them.
func Parse(file *source.File) (*File, []source.Diagnostic) {
	if tree := parseHalves(file.Text, file.Base); tree != nil {
		return tree, nil
	}
	return parse(file.Text, file.Base)
}

// halved is the length from which a text is worth two cores.
const halved = 64 << 10

// parseHalves guesses where a command of the top level starts, and parses both
// sides at once. If neither has an error, the first ends with a whole command
// and outside any comment, so the guess was right. Otherwise it returns nil.
func parseHalves(text string, base logic.Pos) *File {
	if len(text) < halved {
		return nil
	}
	at := strings.Index(text[len(text)/2:], "\ncst ")
	if at < 0 {
		return nil
	}
	cut := len(text)/2 + at + 1
	var second *File
	var faults []source.Diagnostic
	var helper sync.WaitGroup
	helper.Go(func() {
		defer func() { _ = recover() }() // parsing the whole meets the same panic, where it is reported
		second, faults = parse(text[cut:], base+logic.Pos(cut))
	})
	first, errors := parse(text[:cut], base)
	if helper.Wait(); second == nil || faults != nil || errors != nil {
		return nil
	}
	return &File{append(first.Commands, second.Commands...), append(first.Comments, second.Comments...)}
}

func parse(text string, base logic.Pos) (*File, []source.Diagnostic) {
	p := parser{scanner: scanner{text: text, base: base}}
	p.next()
	commands := p.sequence()
	for p.token.kind != endOfFile {
		// After an error, a stray brace is more likely its echo than another mistake.
		if len(p.errors) == 0 {
			p.report(source.Syntax, p.token.span, `this "}" closes nothing`, "")
		}
		p.next()
		p.skipCommand(p.open, p.token.span.Start)
		commands = append(commands, p.sequence()...)
	}
	return &File{Commands: commands, Comments: p.comments}, p.errors
}

type parser struct {
	scanner
	token    token
	previous token
	open     brackets
	nesting  int
	errors   []source.Diagnostic
	stopped  bool
	// begun is true after the first command that is no import.
	begun bool
	// branchTest is where the condition of the latest branch starts.
	branchTest   logic.Pos
	conditionals conditionals
}

// brackets counts those passed and not yet closed.
type brackets struct{ parens, braces int }

func (p *parser) next() {
	switch p.token.kind {
	case leftParen:
		p.open.parens++
	case rightParen:
		p.open.parens--
	case leftBrace:
		p.open.braces++
	case rightBrace:
		p.open.braces--
	default:
	}
	p.previous = p.token
	p.scan(&p.token)
}

// lookahead returns a scanner that reads on from the current token and leaves no trace.
func (p *parser) lookahead() scanner { return scanner{text: p.text, base: p.base, offset: p.offset} }

func (p *parser) peek() (t token) {
	ahead := p.lookahead()
	ahead.scan(&t)
	return t
}

func (p *parser) take(k kind) bool {
	found := p.token.kind == k
	if found {
		p.next()
	}
	return found
}

// takeWord passes a keyword that is not reserved.
func (p *parser) takeWord(word string) bool {
	return p.token.is(word) && p.take(name)
}

// expect passes a token of kind k. The context completes `expected "k"`.
func (p *parser) expect(k kind, context string) {
	if !p.take(k) {
		p.unexpected(k.quoted()+" "+context, "")
	}
}

// since returns the text from start to the end of the previous token.
func (p *parser) since(start logic.Pos) At {
	return At{logic.Span{Start: start, End: p.previous.span.End}}
}

func (p *parser) ident(what string) Ident {
	if p.token.kind != name {
		hint := ""
		if p.token.kind.reserved() {
			hint = p.token.kind.quoted() + " is reserved, and cannot be a name"
		}
		p.unexpected(what, hint)
	}
	ident := Ident{At{p.token.span}, p.token.text}
	p.next()
	return ident
}

func (p *parser) numeral() *Numeral {
	text := digits(p.token.text)
	if len(text) > MaxNumeralDigits {
		p.exceed(fmt.Sprintf("this numeral passes the length limit of %d digits", MaxNumeralDigits))
	}
	n := &Numeral{At{p.token.span}, text}
	p.next()
	if p.token.kind == name && p.token.span.Start == n.Span.End {
		p.refuseSuffix()
	}
	return n
}

// digits returns a numeral without the _ that group its digits.
func digits(numeral string) string { return strings.ReplaceAll(numeral, "_", "") }

// nest is called on the way into anything that can hold its own kind.
func (p *parser) nest() {
	if p.nesting++; p.nesting > MaxNesting {
		p.exceed(fmt.Sprintf("nesting passes the depth limit of %d", MaxNesting))
	}
}

func (p *parser) unnest() { p.nesting-- }

// seq ::= (c ;)*
func (p *parser) sequence() (commands []Command) {
	for p.token.kind != rightBrace && p.token.kind != endOfFile {
		if command := p.terminatedCommand(); command != nil {
			commands = append(commands, command)
		}
	}
	return commands
}

// list parses one item or more, with commas between.
func list[Item any](p *parser, item func() Item) []Item {
	var few [4]Item
	items := append(few[:0], item())
	for p.take(comma) {
		items = append(items, item())
	}
	return append(make([]Item, 0, len(items)), items...)
}
