package proof

import (
	"fmt"
	"strconv"

	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

func (r *reader) next() { r.end, r.token = r.token.Span.End, r.lexer.Next() }

func (r *reader) at(text string) bool { return r.token.Text == text }

func (r *reader) take(text string) bool {
	found := r.at(text)
	if found {
		r.next()
	}
	return found
}

// takeExtended takes a token that only version 2 has.
func (r *reader) takeExtended(text string) bool { return r.extended && r.take(text) }

func (r *reader) expect(text string) {
	if !r.take(text) {
		r.unexpected(strconv.Quote(text))
	}
}

// since returns the text from start to the end of the previous token.
func (r *reader) since(start logic.Pos) logic.Span { return logic.Span{Start: start, End: r.end} }

func (r *reader) name() syntax.Lexeme {
	name := r.token
	if !name.IsName() {
		r.unexpected("a name")
	}
	r.next()
	return name
}

func (r *reader) digits() string {
	digits := r.token.Text
	if !r.token.IsNumeral() {
		r.unexpected("a numeral")
	}
	if len(digits) > maxDigits {
		r.exceed("this numeral passes the length limit of %d digits", maxDigits)
	}
	r.next()
	return digits
}

// smallNumber reads a count, or the number of something in the file.
func (r *reader) smallNumber() int {
	span := r.token.Span
	n, err := strconv.Atoi(r.digits())
	if err != nil {
		r.fail(span, "this number is too large")
	}
	return n
}

// item, ...
func list[Item any](r *reader, item func() Item) []Item {
	items := []Item{item()}
	for r.take(",") {
		items = append(items, item())
	}
	return items
}

// open [item, ...] end
func between[Item any](r *reader, open string, item func() Item, end string) (items []Item) {
	if r.expect(open); !r.at(end) {
		items = list(r, item)
	}
	r.expect(end)
	return items
}

// [{item, ...}]
func braced[Item any](r *reader, item func() Item) []Item {
	if !r.at("{") {
		return nil
	}
	return between(r, "{", item, "}")
}

// Refusals.

func (r *reader) abandon(code source.Code, span logic.Span, message, hint string) {
	panic(refusal{{Code: code, Span: span, Message: message, Hint: hint}})
}

func (r *reader) fail(span logic.Span, format string, details ...any) {
	r.abandon(source.BadProof, span, "rule "+r.rule+": "+fmt.Sprintf(format, details...), "")
}

func (r *reader) unexpected(wanted string) {
	if r.at("") {
		r.fail(logic.Span{Start: r.end, End: r.end}, "the file is cut short: expected %s", wanted)
	}
	r.abandon(source.BadProof, r.token.Span, fmt.Sprintf("rule %s: expected %s, found %q", r.rule, wanted, source.Shorten(r.token.Text)), r.token.Hint())
}

func (r *reader) exceed(format string, limit int) {
	r.abandon(source.Limit, r.token.Span, fmt.Sprintf(format, limit), "")
}

// nest is called on the way into anything that can hold its own kind.
func (r *reader) nest(levels int) {
	r.nesting += levels
	if r.deepest = max(r.deepest, r.nesting); r.nesting > maxNesting {
		r.exceed("nesting passes the depth limit of %d", maxNesting)
	}
}

func (r *reader) spend(work int) {
	if r.work += work; r.work > maxWork {
		r.exceed("written out in full, the types, clauses and lemmas of this proof pass the limit of %d parts", maxWork)
	}
}
