// Package seal lets the trusted packages below logic call what no other may.
package seal

// Seal is shown to such a function. Anyone can write the zero value, which is not Genuine.
type Seal struct{ genuine bool }

// New returns a genuine seal. It must never leave the packages below logic.
func New() Seal { return Seal{true} }

// Genuine reports whether New made s.
func (s Seal) Genuine() bool { return s.genuine }
