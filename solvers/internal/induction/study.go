package induction

import (
	"cmp"
	"slices"

	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/solvers/internal/search"
)

// Study is one problem's use of a Library. It pays for each topic once, even for
// one that was known, so that its budget does not depend on what was asked before.
type Study struct {
	*Library
	// Pay spends steps, and reports whether the study may go on.
	Pay   func(steps int) bool
	known map[topic][]*search.Law
	ended bool
}

// Aside returns a study with a budget of its own, in which what either has paid for is free to both.
func (s *Study) Aside() Study {
	if s.known == nil {
		s.known = map[topic][]*search.Law{}
	}
	return Study{known: s.known}
}

// inquire returns the laws on a topic. Those that it may use come first, from given.
func (s *Study) inquire(t topic, given func() []*search.Law, discover func(*Prover) []*search.Law) []*search.Law {
	if laws, known := s.known[t]; known || s.ended {
		return laws
	}
	laws := given()
	if s.ended { // some are missing, and what is found without them must not be kept
		return nil
	}
	found := s.find(t, func(p *Prover) []*search.Law {
		p.Laws = distinct(laws)
		return discover(p)
	})
	if s.known == nil {
		s.known = map[topic][]*search.Law{}
	}
	s.known[t], s.ended = found.laws, !s.Pay(found.steps)
	return found.laws
}

func distinct[T comparable](list []T) (unique []T) {
	for _, item := range list {
		if !slices.Contains(unique, item) {
			unique = append(unique, item)
		}
	}
	return slices.Clip(unique)
}

// ClosedForms returns the closed forms of the functions, and of the calls in their bodies.
func (s *Study) ClosedForms(functions []*logic.Function) (laws []*search.Law) {
	for _, f := range slices.Backward(functions) {
		for _, site := range append(s.sitesIn(f), general(f)) {
			laws = append(laws, s.closedForm(site)...)
		}
	}
	return distinct(laws)
}

// SpecialForms returns the closed forms of the sequent's calls that have numerals or repeated arguments.
func (s *Study) SpecialForms(sequent logic.Sequent) (laws []*search.Law) {
	for _, site := range s.sites(sequent.Walk) {
		laws = append(laws, s.ladder(site)...)
	}
	return distinct(laws)
}

// ladder returns the closed forms of a shape and of those with lower numerals.
func (s *Study) ladder(site shape) []*search.Law {
	if lower, exists := site.lower(); exists {
		return slices.Concat(s.ladder(lower), s.closedForm(site))
	}
	return s.closedForm(site)
}

// under returns the closed forms that a shape's own may rest on.
func (s *Study) under(site shape) []*search.Law {
	laws := s.ClosedForms(below(site.Function))
	for _, inner := range s.sitesIn(site.Function) {
		laws = append(laws, s.closedForm(inner)...)
	}
	if lower, exists := site.lower(); exists {
		laws = append(laws, s.ladder(lower)...)
	}
	return laws
}

func (s *Study) closedForm(site shape) []*search.Law {
	if whole := general(site.Function); !studied(site.Function) || site != whole && len(s.closedForm(whole)) > 0 {
		return nil
	}
	return s.inquire(topic{inquiry: closedForm, subject: site}, func() []*search.Law { return s.under(site) }, func(p *Prover) []*search.Law {
		return p.closedForm(site.call(), search.Replace)
	})
}

// Properties returns laws of those functions that have no closed form.
func (s *Study) Properties(functions []*logic.Function) (laws []*search.Law) {
	for _, f := range slices.Backward(functions) {
		laws = append(laws, s.properties(f)...)
	}
	return laws
}

// SpecialValues returns those of the Properties that give a function where one argument is special.
func (s *Study) SpecialValues(functions []*logic.Function) (laws []*search.Law) {
	for _, f := range slices.Backward(functions) {
		laws = append(laws, s.specialValues(f)...)
	}
	return laws
}

func (s *Study) specialValues(f *logic.Function) []*search.Law {
	whole := general(f)
	closed := s.closedForm(whole)
	if !studied(f) || len(closed) > 0 && (closed[0].Division == nil || closed[0].Division.Divisor.Var() == nil) {
		return nil
	}
	given := func() []*search.Law { return slices.Concat(closed, s.under(whole), s.Properties(below(f))) }
	return s.inquire(topic{inquiry: specialValues, subject: whole}, given, adopted((*Prover).specialValues, f))
}

func (s *Study) properties(f *logic.Function) []*search.Law {
	whole, special := general(f), s.specialValues(f)
	if !studied(f) || len(s.closedForm(whole)) > 0 {
		return special
	}
	given := func() []*search.Law { return slices.Concat(s.under(whole), s.Properties(below(f)), special) }
	return slices.Concat(special, s.inquire(topic{inquiry: properties, subject: whole}, given, adopted((*Prover).properties, f)))
}

// adopted is the discovery of the laws that a method adopts.
func adopted(method func(*Prover, *logic.Function), f *logic.Function) func(*Prover) []*search.Law {
	return func(p *Prover) []*search.Law {
		known := len(p.Laws)
		method(p, f)
		return p.Laws[known:]
	}
}

// Relations returns laws that give calls of some of the functions by means of others.
func (s *Study) Relations(sequent logic.Sequent, functions []*logic.Function) (laws []*search.Law) {
	open := s.unexplained(sequent, functions)
	// No function is both given by another and used to give one, so the laws cannot rewrite in a circle.
	var given, used []*logic.Function
	for _, subject := range open {
		for _, other := range slices.Backward(open) {
			if together(subject.Function, other.Function) && (subject.Function == other.Function || subject != general(subject.Function)) ||
				slices.Contains(used, subject.Function) || slices.Contains(given, subject.Function) || slices.Contains(given, other.Function) {
				continue
			}
			if found := s.relation(subject, other); len(found) > 0 {
				laws, given, used = append(laws, found...), append(given, subject.Function), append(used, other.Function)
			}
		}
	}
	return laws
}

// unexplained returns the shapes at hand that have no closed form, those with most variables first.
func (s *Study) unexplained(sequent logic.Sequent, functions []*logic.Function) []shape {
	const most = 6
	var shapes []shape
	for _, f := range functions {
		shapes = append(shapes, general(f))
	}
	shapes = append(shapes, s.sites(sequent.Walk)...)
	for _, f := range functions {
		shapes = append(shapes, s.sitesIn(f)...)
	}
	shapes = slices.DeleteFunc(distinct(shapes), func(site shape) bool {
		return !studied(site.Function) || len(s.closedForm(general(site.Function)))+len(s.closedForm(site)) > 0
	})
	shapes = shapes[:min(most, len(shapes))]
	slices.SortStableFunc(shapes, func(a, b shape) int { return cmp.Compare(b.variables(), a.variables()) })
	return shapes
}

func (s *Study) relation(subject, other shape) []*search.Law {
	if other.variables() > subject.variables() {
		return nil
	}
	given := func() []*search.Law {
		functions, _ := Reach(subject.Function, other.Function)
		return slices.Concat(s.ClosedForms(functions), s.under(subject), s.Properties(functions))
	}
	return s.inquire(topic{relation, subject, other}, given, func(p *Prover) []*search.Law { return p.relation(subject.call(), other) })
}
