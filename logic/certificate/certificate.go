// Package certificate holds the proofs that the built-in prover returns, and
// the checker without which none counts.
package certificate

// Proof is a certificate for one sequent.
type Proof struct{}
