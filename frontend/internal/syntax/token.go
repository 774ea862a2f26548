package syntax

import (
	"strconv"

	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
)

type kind uint8

const (
	endOfFile kind = iota
	illegal
	name
	numeral
	quotation

	leftParen
	rightParen
	leftBrace
	rightBrace
	comma
	semicolon
	colon
	becomes
	coerce
	equals
	atMost
	below
	plus
	minus
	star
	tilde
	dollar
	bar
	turnstile
	leftBracket
	rightBracket
	slash
	percent
	caret
	unequal
	atLeast
	above
	bang
	and
	or
	implies
	mapsTo

	kwCst
	kwVar
	kwProc
	kwIn
	kwOut
	kwFor
	kwUntil
	kwInc
	kwDec
	kwJump
	kwNat
)

var spellings = [...]string{
	leftParen: "(", rightParen: ")", leftBrace: "{", rightBrace: "}", comma: ",", semicolon: ";", colon: ":",
	becomes: ":=", coerce: ":>", equals: "=", atMost: "<=", below: "<", plus: "+", minus: "-", star: "*",
	tilde: "~", dollar: "$", bar: "|", turnstile: "|-", leftBracket: "[", rightBracket: "]",
	slash: "/", percent: "%", caret: "^", unequal: "!=", atLeast: ">=", above: ">",
	bang: "!", and: "&&", or: "||", implies: "==>", mapsTo: "=>",
	kwCst: "cst", kwVar: "var", kwProc: "proc", kwIn: "in", kwOut: "out", kwFor: "for", kwUntil: "until",
	kwInc: "inc", kwDec: "dec", kwJump: "jump", kwNat: "nat",
}

func (k kind) quoted() string { return strconv.Quote(spellings[k]) }

func (k kind) reserved() bool { return k >= kwCst }

func wordKind(word string) kind {
	switch word {
	case "cst":
		return kwCst
	case "var":
		return kwVar
	case "proc":
		return kwProc
	case "in":
		return kwIn
	case "out":
		return kwOut
	case "for":
		return kwFor
	case "until":
		return kwUntil
	case "inc":
		return kwInc
	case "dec":
		return kwDec
	case "jump":
		return kwJump
	case "nat":
		return kwNat
	}
	return name
}

type token struct {
	kind       kind
	startsLine bool
	span       logic.Span
	text       string // of a name, a numeral, a quotation, or what is illegal
}

// is reports whether t is the word, which is no reserved one.
func (t token) is(word string) bool { return t.kind == name && t.text == word }

// describe names the token in a message.
func (t token) describe() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case name, numeral, illegal:
		return strconv.Quote(source.Shorten(t.text))
	case quotation:
		return "a string"
	default:
		return t.kind.quoted()
	}
}
