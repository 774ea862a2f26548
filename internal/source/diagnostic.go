package source

import "github.com/loopw/loopw/logic"

// Diagnostic is one thing to tell the user about a place in the source.
type Diagnostic struct {
	Code Code
	Span logic.Span
	// Focus is the part to underline, if that is not Span.
	Focus   logic.Span
	Message string
	// Notes say what was found and what was wanted, a line each.
	Notes   []string
	Related []Related
	// Hint is the way out, if one is known.
	Hint string
}

// Related is another place that explains a diagnostic.
type Related struct {
	Span    logic.Span
	Message string
}

// Code is the kind of a diagnostic. Scripts may depend on its text.
type Code string

// The codes. docs/messages.md has an example of each.
const (
	NotText         Code = "not-text"
	Syntax          Code = "syntax"
	Limit           Code = "limit"
	Misplaced       Code = "misplaced"
	UnknownName     Code = "unknown-name"
	HiddenVariable  Code = "hidden-variable"
	NotAVariable    Code = "not-a-variable"
	Repeated        Code = "repeated"
	WrongCount      Code = "wrong-count"
	TypeMismatch    Code = "type-mismatch"
	OpenBinder      Code = "open-binder"
	BadDefinition   Code = "bad-definition"
	BadImport       Code = "bad-import"
	Ambiguous       Code = "ambiguous"
	BadProof        Code = "bad-proof"
	Refuted         Code = "refuted"
	Open            Code = "open"
	Vacuous         Code = "vacuous"
	Lookalike       Code = "lookalike"
	MisleadingText  Code = "misleading-text"
	GuessedEncoding Code = "guessed-encoding"
	Empty           Code = "empty"
)

// Severity is what a diagnostic means for its file.
type Severity string

// The severities.
const (
	SeverityError   Severity = "error"
	SeverityRefuted Severity = "refuted"
	SeverityOpen    Severity = "open"
	SeverityWarning Severity = "warning"
)

// Severity returns the severity of the diagnostics with this code.
func (c Code) Severity() Severity {
	switch c {
	case Refuted:
		return SeverityRefuted
	case Open:
		return SeverityOpen
	case Lookalike, MisleadingText, GuessedEncoding, Empty, Vacuous:
		return SeverityWarning
	default:
		return SeverityError
	}
}

// MaxErrors is the number of errors after which a file is given up.
const MaxErrors = 30
