package frontend

import "github.com/loopw/loopw/internal/source"

// The types that this package's functions take and return.
type (
	// Input is a file as it was read: its Path, for messages, and its Data, in any encoding that loopw reads.
	Input = source.Input
	// Sources are the decoded files of a Unit. They turn a span into a Position, and Render a Diagnostic.
	Sources = source.Set
	// Position is a path, a line and a column, which count from 1.
	Position = source.Position
	// Diagnostic is an error, with the span at which it is.
	Diagnostic = source.Diagnostic
	// Mention is an occurrence of a name, as Index finds it.
	Mention = source.Mention
)
