package source

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/loopw/loopw/logic"
)

// Alias is what a name of the derivation stands for, where the program has one name for two things.
type Alias struct {
	Kind     NameKind
	Written  string
	Declared logic.Span
	// Hint, if there is one, is the way out for an obligation that is open because of it.
	Hint string
}

// AddAlias records a name that no file has.
func (s *Set) AddAlias(name string, alias Alias) {
	if s.aliases == nil {
		s.aliases = map[string]Alias{}
	}
	s.aliases[name] = alias
}

var word = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\pL_][\pL\pM\pN_']*`) })

// IsWord reports whether text is spelt as a name is.
func IsWord(text string) bool { return text != "" && word().FindString(text) == text }

// Written returns text with the program's own name for each alias.
func (s *Set) Written(text string) string {
	if s.aliases == nil {
		return text
	}
	return word().ReplaceAllStringFunc(text, func(name string) string {
		if alias, is := s.aliases[name]; is {
			return alias.Written
		}
		return name
	})
}

// InOwnWords returns d with the program's own name for each alias. Where two things would
// then read alike, it keeps the alias. It says which is meant there, and where that is in another file.
func (s *Set) InOwnWords(d Diagnostic) Diagnostic {
	if s.aliases == nil {
		return d
	}
	for _, name := range word().FindAllString(d.Message, -1) {
		if hint := s.aliases[name].Hint; hint != "" && d.Code == Open {
			d.Hint = hint
		}
	}
	d.Notes, d.Related = slices.Clone(d.Notes), slices.Clone(d.Related)
	texts := []*string{&d.Message, &d.Hint}
	for i := range d.Notes {
		texts = append(texts, &d.Notes[i])
	}
	for i := range d.Related {
		texts = append(texts, &d.Related[i].Message)
	}
	var met []string
	var whole strings.Builder
	for _, text := range texts {
		whole.WriteString(*text + "\n")
	}
	for _, name := range word().FindAllString(whole.String(), -1) {
		if _, is := s.aliases[name]; is && !slices.Contains(met, name) {
			met = append(met, name)
		}
	}
	shown := func(name string) string {
		alias, is := s.aliases[name]
		namesake := func(other string) bool {
			return other != name && s.aliases[other].Kind == alias.Kind && s.aliases[other].Written == alias.Written
		}
		if !is || slices.ContainsFunc(met, namesake) || alias.standsIn(whole.String()) {
			return name
		}
		return alias.Written
	}
	for _, text := range texts {
		*text = word().ReplaceAllStringFunc(*text, shown)
	}
	for _, name := range met {
		if alias := s.aliases[name]; shown(name) == name || s.File(alias.Declared.Start) != s.File(d.Span.Start) {
			d.Related = append(d.Related, Related{alias.Declared, shown(name) + " is the " + alias.Written + " that stands"})
		}
	}
	return d
}

// standsIn reports whether a message has the written name for something else of its kind.
func (a Alias) standsIn(message string) bool {
	return slices.ContainsFunc(word().FindAllStringIndex(message, -1), func(at []int) bool {
		return message[at[0]:at[1]] == a.Written &&
			(a.Kind != FunctionName || strings.HasPrefix(message[at[1]:], "(")) &&
			(a.Kind != LemmaName || strings.HasSuffix(message[:at[0]], "lemma "))
	})
}
