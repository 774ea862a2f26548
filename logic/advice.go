package logic

// Advice is what a program says of how to prove a sequent. It only steers the
// search, so it may be wrong.
type Advice struct {
	// Measure is what an induction should lower, lexicographically.
	Measure []*Term
	Hints   []Hint
}

// Hint names an earlier lemma or, where there is a Measure, the one being proved.
type Hint struct {
	Lemma string
	// Terms are for those variables of the lemma's statement that the Names name,
	// and speak of the variables of the sequent being proved.
	Names []string
	Terms []*Term
}
