package reduce

// environment is a list of values, one for each variable in scope, that is never
// changed. The empty one is nil.
type environment struct {
	value value
	older *environment
	far   *environment // further back, by a skew-binary number, so that at is logarithmic
	size  int
}

func (e *environment) len() int {
	if e == nil {
		return 0
	}
	return e.size
}

func (e *environment) with(v value) *environment {
	next := &environment{value: v, older: e, far: e, size: e.len() + 1}
	if e != nil && e.far != nil && e.size+e.far.far.len() == 2*e.far.size {
		next.far = e.far.far
	}
	return next
}

// at returns the value that was added to an environment of the given size.
func (e *environment) at(position int) value {
	for e.size > position+1 {
		if e.far.len() > position {
			e = e.far
		} else {
			e = e.older
		}
	}
	return e.value
}
