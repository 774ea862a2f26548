package frontend

import (
	"github.com/loopw/loopw/frontend/internal/proof"
	"github.com/loopw/loopw/frontend/internal/syntax"
	"github.com/loopw/loopw/internal/source"
	"github.com/loopw/loopw/logic/derivation"
)

// WriteProof returns the .proof file of a derivation that Infer made and the kernel
// has accepted. It fails if ReadProof would find that too large.
func WriteProof(p *derivation.Program) ([]byte, error) { return proof.Write(p) }

// WriteOtt returns the same derivation as a definition for the tool Ott.
func WriteOtt(p *derivation.Program) ([]byte, error) { return proof.WriteOtt(p) }

// ReadProof reads a .proof file. Its definitions are checked, and nothing else is.
func ReadProof(input source.Input) *Unit { return Reader{}.ReadProof(input) }

// ReadProof is the function ReadProof, with r's help.
func (r Reader) ReadProof(input source.Input) *Unit {
	unit := &Unit{Sources: new(source.Set)}
	file, undecoded := unit.Sources.Add(input)
	if undecoded != nil {
		unit.Errors = []source.Diagnostic{*undecoded}
		return unit
	}
	unit.Warnings = syntax.Warnings(file)
	if hidden := syntax.Invisible(file); hidden != nil {
		unit.Errors = []source.Diagnostic{*hidden}
		return unit
	}
	read := proof.Read(file, r.newTheory)
	unit.Errors, unit.Derivation, unit.Obligations = read.Errors, read.Derivation, read.Obligations
	return unit
}
