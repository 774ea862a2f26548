package functional

import "github.com/loopw/loopw/logic"

// coercion checks that the cited obligations say just what the change of type needs.
func (c *checker) coercion(at site, v *Coercion) {
	have := c.value(at, v.Value)
	c.checkType(at, v.To)
	c.enter()
	c.open(at, v.Fresh...)
	needs := c.needs(at, have, v)
	at.count("obligations cited", len(v.By), len(needs))
	for i, by := range v.By {
		obligation := c.obligation(at, by)
		if !obligation.Goal.Equal(needs[i]) {
			p := logic.Printer{Name: logic.DistinctNames()}
			at.fail("obligation #%d shows %s, where %s is needed", by, p.Claim(obligation.Goal), p.Claim(needs[i]))
		}
		c.checkKnown(at, by, obligation.Hypotheses)
	}
	c.leave()
}

// needs returns the claims that take a value from have to v.To.
func (c *checker) needs(at site, have logic.Type, v *Coercion) []logic.Claim {
	if equality, ok := have.(logic.Claim); ok {
		c.assume(equality)
		switch want := v.To.(type) {
		case logic.Claim:
			return []logic.Claim{want}
		case logic.Absurd:
			return []logic.Claim{logic.Falsehood()}
		}
	}
	var needs []logic.Claim
	fresh := v.Fresh
	rename := func(*logic.Var) *logic.Var {
		if len(fresh) == 0 {
			at.fail("a binder has no fresh variable")
		}
		next := fresh[0]
		fresh = fresh[1:]
		return next
	}
	differ := func(t, u *logic.Term) {
		if !logic.Equal(t, u) {
			needs = append(needs, logic.Claim{Left: t, Right: u})
		}
	}
	if !logic.Correspond(have, v.To, rename, differ) {
		at.fail("%s and %s differ in shape", logic.Printer{}.Type(have), logic.Printer{}.Type(v.To))
	}
	return needs
}

func (c *checker) obligation(at site, by int) logic.Sequent {
	if by < 1 || by > len(c.obligations) {
		at.fail("there is no obligation #%d", by)
	}
	if c.cited[by-1] {
		at.fail("obligation #%d is cited twice", by)
	}
	c.cited[by-1] = true
	return c.obligations[by-1]
}
