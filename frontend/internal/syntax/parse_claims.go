package syntax

import "github.com/loopw/loopw/logic"

// phrase is a claim, or else a term. A parenthesis may open either, so the
// productions for claims read both, and none has to go back.
type phrase struct {
	claim Formula
	tall
}

func claimOf(claim Formula, height int) phrase { return phrase{claim, tall{height: height}} }

func (p *parser) claim() Formula { return p.asClaim(p.implication()).claim }

// asClaim requires that the phrase just passed be a claim. Only here do true and false stop being names.
func (p *parser) asClaim(read phrase) phrase {
	if read.claim == nil {
		if read.claim = truthValue(read.term); read.claim == nil {
			p.unexpected(`a comparison such as "=" or "<"`, p.hintForComparison())
		}
	}
	return read
}

func truthValue(t Term) Formula {
	switch t := t.(type) {
	case *Ident:
		if t.Text == "true" || t.Text == "false" {
			return &Boolean{t.At, t.Text == "true"}
		}
	case *Paren:
		if inner := truthValue(t.Inner); inner != nil {
			return &Group{t.At, inner}
		}
	}
	return nil
}

// c ::= c ==> c
func (p *parser) implication() phrase {
	premise := p.disjunction()
	if p.token.kind != implies {
		return premise
	}
	p.nest()
	whole := p.connect(Implies, premise, p.implication)
	p.unnest()
	return whole
}

// c ::= c || c
func (p *parser) disjunction() phrase {
	read := p.conjunction()
	for p.token.kind == or {
		read = p.connect(Or, read, p.conjunction)
	}
	return read
}

// c ::= c && c
func (p *parser) conjunction() phrase {
	read := p.simpleClaim()
	for p.token.kind == and {
		read = p.connect(And, read, p.simpleClaim)
	}
	return read
}

// connect passes a connective and its right side.
func (p *parser) connect(kind ConnectiveKind, left phrase, operand func() phrase) phrase {
	left = p.asClaim(left)
	p.next()
	right := p.asClaim(operand())
	return claimOf(&Connective{p.since(left.claim.Where().Start), kind, left.claim, right.claim}, p.over(left.height, right.height))
}

// c ::= t R t [R t ...] | !(c) | (c)
func (p *parser) simpleClaim() phrase {
	start := p.token.span.Start
	isTest := start == p.branchTest
	switch p.token.kind {
	case bang:
		p.next()
		if p.token.kind != leftParen {
			p.unexpected(`"(" after "!"`, `a negation reads "!(a < b)"`)
		}
		inner := p.parenthesised(true)
		return claimOf(&Negation{p.since(start), inner.claim}, p.over(inner.height, 0))
	case leftParen:
		inner := p.parenthesised(false)
		if inner.claim != nil {
			return claimOf(&Group{p.since(start), inner.claim}, inner.height)
		}
		return p.comparison(p.sumFrom(tall{&Paren{p.since(start), inner.term}, inner.height}), isTest)
	case tilde:
		p.unexpected("a claim", `"~" negates a type; the negation of a claim is "!(c)"`)
	default:
	}
	return p.comparison(p.side(isTest), isTest)
}

func (p *parser) parenthesised(mustBeClaim bool) phrase {
	p.nest()
	p.next()
	inner := p.implication()
	if mustBeClaim || p.token.kind != rightParen {
		inner = p.asClaim(inner)
	}
	p.expect(rightParen, "after the claim")
	p.unnest()
	return inner
}

// side is a term, or any expression in the test of a branch.
func (p *parser) side(isTest bool) tall {
	if isTest && (p.token.kind == star || p.token.kind == kwProc) {
		return operand(p.expr())
	}
	t := p.sum()
	if isTest && p.token.kind == coerce {
		return operand(p.coerced(AsExpr(t.term)))
	}
	return t
}

func operand(e Expr) tall { return tall{&Operand{At{e.Where()}, e}, 1} }

func (k kind) relation() (relation logic.Relation, ok bool) {
	switch k {
	case equals:
		return logic.RelEqual, true
	case atMost:
		return logic.RelAtMost, true
	case below:
		return logic.RelBelow, true
	case unequal:
		return logic.RelUnequal, true
	case atLeast:
		return logic.RelAtLeast, true
	case above:
		return logic.RelAbove, true
	default:
		return 0, false
	}
}

// comparison passes what compares left with other terms. With no relation ahead, it is just left.
func (p *parser) comparison(left tall, isTest bool) phrase {
	relation, compares := p.token.kind.relation()
	if !compares {
		return phrase{tall: left}
	}
	p.next()
	right := p.side(isTest)
	claim := &Claim{p.since(left.term.Where().Start), left.term, relation, right.term}
	if isTest {
		p.checkOperands(claim)
	}
	height := max(left.height, right.height)
	if _, more := p.token.kind.relation(); more {
		return p.chain(claim, height)
	}
	return claimOf(claim, height)
}

func (p *parser) checkOperands(test *Claim) {
	isCore := test.Relation == logic.RelEqual || test.Relation == logic.RelAtMost || test.Relation == logic.RelBelow
	_, chained := p.token.kind.relation()
	if isCore && !chained && p.token.kind != and && p.token.kind != or && p.token.kind != implies {
		return
	}
	for _, side := range []Term{test.Left, test.Right} {
		if _, ok := side.(*Operand); ok {
			p.fail(side.Where(), `this is no term, so it can be compared only by a single "=", "<=" or "<"`, "give it a name with cst first")
		}
	}
}

// chain passes the comparisons after the first.
func (p *parser) chain(first *Claim, height int) phrase {
	c := &Chain{Terms: []Term{first.Left, first.Right}, Relations: []logic.Relation{first.Relation}}
	seen := map[logic.Relation]bool{first.Relation: true}
	for relation, more := p.token.kind.relation(); more; relation, more = p.token.kind.relation() {
		const hint = `join the comparisons with "&&"`
		switch seen[relation] = true; {
		case seen[logic.RelUnequal]:
			p.fail(p.token.span, `a chain of comparisons has no "!="`, hint)
		case (seen[logic.RelBelow] || seen[logic.RelAtMost]) && (seen[logic.RelAbove] || seen[logic.RelAtLeast]):
			p.fail(p.token.span, "a chain of comparisons goes one way", hint)
		}
		p.next()
		next := p.sum()
		c.Terms, c.Relations, height = append(c.Terms, next.term), append(c.Relations, relation), p.over(height, next.height)
	}
	c.At = p.since(first.Span.Start)
	return claimOf(c, height)
}

// [keyword c]...
func (p *parser) assertions(keyword string) (clauses []Assertion) {
	for start := p.token.span.Start; p.takeWord(keyword); start = p.token.span.Start {
		claim := p.claim()
		clauses = append(clauses, Assertion{p.since(start), claim})
	}
	return clauses
}
