// Package logic holds what every other part of loopw speaks about: terms,
// claims, types and sequents of Peano arithmetic, and theories of total
// functions with their evaluation.
//
// All of it but printing is trusted. Terms, facts and theories never change
// once made, so goroutines share them freely.
package logic

// Pos is a byte offset into the sources of one program, from 1. Zero is nowhere.
type Pos int32

// Span is the source text from Start up to, but not including, End.
// No check depends on one.
type Span struct{ Start, End Pos }
