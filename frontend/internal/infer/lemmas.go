package infer

import (
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/derivation"
	"github.com/loopw/loopw/obligations"
)

// theoryLemmas returns the steps of a theory file.
func (in *inferencer) theoryLemmas(file *syntax.File) (steps []derivation.Step) {
	for _, command := range file.Commands {
		switch command := command.(type) {
		case *syntax.Definition:
		case *syntax.Lemma:
			steps = append(steps, in.lemma(command))
		default:
			in.fail(source.Misplaced, command.Where(), `a theory file holds "fun" and "lemma" only`, "move this command to the program")
		}
	}
	return steps
}

func (in *inferencer) lemma(l *syntax.Lemma) derivation.Step {
	name := l.Name.Text
	if first, twice := in.own.lemmas[name]; twice {
		in.report(source.Diagnostic{Code: source.Repeated, Span: l.Name.Span, Message: "there is already a lemma named " + name,
			Related: []source.Related{{Span: first.span, Message: "the first is"}}})
	}
	in.mention(source.Mention{Span: l.Name.Span, Name: name, Kind: source.LemmaName, Declared: l.Name.Span, Extent: l.Span})
	// It has a scope of its own, with no term variable and no fact of the program.
	program := in.scope
	defer func() { in.scope = program }()
	in.scope = newScope()
	statement := in.statement(l)
	if _, relation, _ := statement.Goal.Written(); relation != logic.RelAbsurd && statement.Hypotheses != nil && !in.Library {
		in.Assumptions = append(in.Assumptions, obligations.Assumptions{Claims: statement.Hypotheses, Span: l.Span, Lemma: name})
	}
	spelt := in.spell(source.LemmaName, l.Name, owner{})
	origin := obligations.Origin{Cause: obligations.Lemma, Subject: spelt}
	number := in.oblige(statement, l.Span, origin)
	in.own.lemmas[name] = declaredLemma{spelt, l.Name.Span, statement, number}
	in.adviseLemma(number, l)
	return &derivation.Lemma{At: at(l.At), Name: spelt, By: number}
}

// statement reads the claims of a lemma, in which each new name is a variable.
func (in *inferencer) statement(l *syntax.Lemma) logic.Sequent {
	in.frame.kind = lemmaFrame
	for _, hypothesis := range l.Hypotheses {
		in.learn(in.claim(hypothesis))
	}
	return logic.Sequent{Hypotheses: in.facts, Goal: in.claim(l.Goal)}
}
