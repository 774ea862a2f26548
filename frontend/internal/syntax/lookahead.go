package syntax

import "github.com/loopw/loopw/logic"

// No new word is reserved, so in a few places only later tokens tell a keyword
// from a name. Each token is looked at a bounded number of times.

// holdsArguments reports whether t opens the parentheses of a call. Unlike a
// term's or a claim's, they hold a semicolon.
func holdsArguments(t token, ahead scanner) bool {
	if t.kind != leftParen {
		return false
	}
	for depth := 1; depth > 0; {
		switch ahead.scan(&t); t.kind {
		case leftParen:
			depth++
		case rightParen:
			depth--
		case semicolon, kwProc:
			return true
		case leftBrace, endOfFile:
			return false
		default:
		}
	}
	return false
}

// claimFollows reports whether the word that starts this command is followed by a claim.
func (p *parser) claimFollows() bool {
	var next token
	ahead := p.lookahead()
	switch ahead.scan(&next); next.kind {
	case name, numeral, bang, tilde:
		return true
	case leftParen:
		return !holdsArguments(next, ahead)
	default:
		return false
	}
}

// atFunction reports whether (x, ...) => starts here.
func (p *parser) atFunction() bool {
	if p.token.kind != leftParen {
		return false
	}
	var t token
	ahead := p.lookahead()
	for ahead.scan(&t); t.kind == name || t.kind == comma; {
		ahead.scan(&t)
	}
	closed := t.kind == rightParen
	ahead.scan(&t)
	return closed && t.kind == mapsTo
}

// reading is what the word if is, in a term.
type reading uint8

const (
	asVariable reading = iota
	asKeyword
	asFunctionOrKeyword // if (a) < b goes on either way
)

// readIf looks at what follows the word if.
func readIf(ahead scanner) reading {
	var next token
	switch ahead.scan(&next); next.kind {
	case leftParen:
		return asFunctionOrKeyword
	case numeral, bang:
		return asKeyword
	case name:
		if !followsTerm(next.text) {
			return asKeyword
		}
		// The word is a keyword itself, unless it starts a comparison.
		if ahead.scan(&next); next.kind == name || next.kind == numeral || next.kind == bang {
			return asVariable
		}
		return asKeyword
	default:
		return asVariable
	}
}

func followsTerm(word string) bool {
	switch word {
	case "then", "else", "by", "decreases", "invariant", "requires", "ensures":
		return true
	}
	return false
}

// conditionals holds each if before end that a then belongs to.
type conditionals struct {
	at  map[logic.Pos]bool
	end logic.Pos
}

// atConditionalTerm reports whether this if, in a term, is the keyword.
func (p *parser) atConditionalTerm() bool {
	if read := readIf(p.lookahead()); read != asFunctionOrKeyword {
		return read == asKeyword
	}
	if p.token.span.Start >= p.conditionals.end {
		p.conditionals = pairThens(p.token, p.lookahead())
	}
	return p.conditionals.at[p.token.span.Start]
}

// pairThens reads from t to the end of the terms around it, and gives each then
// to the nearest if that can take it. In the core no name follows an operand, so
// there it finds no then, and every if( stays a function.
func pairThens(t token, ahead scanner) conditionals {
	type level struct {
		waiting []logic.Pos
		afterIf bool // the parenthesis follows the last if that waits in the level before
	}
	found, levels := map[logic.Pos]bool{}, []level{{}}
	for afterOperand, afterIf := false, false; ; ahead.scan(&t) {
		here := &levels[len(levels)-1]
		wasOperand, wasIf := afterOperand, afterIf
		afterOperand, afterIf = false, false
		switch {
		case t.kind == leftParen:
			levels = append(levels, level{afterIf: wasIf})
		case t.kind == rightParen && len(levels) > 1:
			levels, afterOperand = levels[:len(levels)-1], true
		case t.kind == comma && len(levels) > 1:
			if outer := &levels[len(levels)-2]; here.afterIf {
				outer.waiting = outer.waiting[:len(outer.waiting)-1]
			}
			*here = level{}
		case t.kind == name && wasOperand:
			if last := len(here.waiting) - 1; t.text == "then" && last >= 0 {
				found[here.waiting[last]], here.waiting = true, here.waiting[:last]
			}
		case t.is("if") && readIf(ahead) != asVariable:
			here.waiting, afterIf = append(here.waiting, t.span.Start), true
		case t.kind == name || t.kind == numeral:
			afterOperand = true
		case !t.kind.isOperator():
			return conditionals{found, t.span.Start}
		}
	}
}

// isOperator reports whether k joins or negates terms or claims.
func (k kind) isOperator() bool {
	switch k {
	case plus, minus, star, slash, percent, caret, bang, and, or, implies:
		return true
	default:
		_, compares := k.relation()
		return compares
	}
}
