package syntax

import (
	"strings"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

// abandoned is the panic that leaves a command.
type abandoned struct{}

func (p *parser) report(code source.Code, span logic.Span, message, hint string) {
	if p.stopped {
		return
	}
	p.errors = append(p.errors, source.Diagnostic{Code: code, Span: span, Message: message, Hint: hint})
	if len(p.errors) == source.MaxErrors {
		p.report(source.Limit, span, "too many errors: the rest of the file is not read", "")
		p.stop()
	}
}

func (p *parser) fail(span logic.Span, message, hint string) {
	p.report(source.Syntax, span, message, hint)
	panic(abandoned{})
}

func (p *parser) unexpected(wanted, hint string) {
	span := p.token.span
	switch p.token.kind {
	case illegal:
		message, hint := explainIllegal(p.token.text)
		p.fail(span, message, hint)
	case endOfFile:
		span = logic.Span{Start: p.previous.span.End, End: p.previous.span.End}
	default:
	}
	if foreign := p.foreignHint(); foreign != "" {
		hint = foreign
	}
	p.fail(span, "expected "+wanted+", found "+p.token.describe(), hint)
}

// exceed refuses the file.
func (p *parser) exceed(message string) {
	p.report(source.Limit, p.token.span, message, "")
	p.stop()
	panic(abandoned{})
}

// stop makes the file end here, with no more errors.
func (p *parser) stop() {
	p.stopped, p.offset = true, len(p.text)
	p.next()
}

// terminatedCommand returns nil for a command with an error, having passed it.
func (p *parser) terminatedCommand() Command {
	open, nesting, start := p.open, p.nesting, p.token.span.Start
	defer func() {
		if reason := recover(); reason != nil {
			if reason != (abandoned{}) {
				panic(reason)
			}
			p.nesting = nesting
			p.skipCommand(open, start)
		}
	}()
	if p.skipForeignComment() {
		return nil
	}
	command := p.command()
	if p.take(semicolon) {
		return command
	}
	if !p.atCommandBoundary() {
		p.unexpected(`";" after the command`, "")
	}
	p.report(source.Syntax, logic.Span{Start: p.previous.span.End, End: p.previous.span.End},
		`expected ";" after the command, found `+p.token.describe(), `every command ends with ";", the last one and a block too`)
	return command
}

// atCommandBoundary reports whether parsing can go on as if a semicolon had just been passed.
func (p *parser) atCommandBoundary() bool {
	switch p.token.kind {
	case rightBrace, endOfFile, kwCst, kwVar, kwFor, kwInc, kwDec, kwJump:
		return true
	case name, leftBrace:
		return p.token.startsLine
	default:
		return false
	}
}

// skipCommand passes the rest of the command that began at start, within the
// brackets open. Where its parentheses do not balance, indentation tells its end.
func (p *parser) skipCommand(open brackets, start logic.Pos) {
	indentation := p.indentation(start)
	for p.token.kind != endOfFile {
		if p.open.braces <= open.braces {
			if p.token.kind == rightBrace {
				break
			}
			if p.token.kind == semicolon && p.open.parens <= open.parens {
				p.next()
				break
			}
			if p.token.startsLine && p.token.span.Start > start && p.previous.kind == semicolon &&
				p.atCommandBoundary() && p.indentation(p.token.span.Start) <= indentation {
				break
			}
		}
		p.next()
	}
	p.open = open
}

func (p *parser) indentation(pos logic.Pos) int {
	before := p.text[:pos-p.base]
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return len(line) - len(strings.TrimLeft(line, " \t"))
}
