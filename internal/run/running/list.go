package running

// List is a list that never changes, and so shares its older part with those that
// it was made from. The empty one is nil.
type List[T any] struct {
	value T
	older *List[T]
	far   *List[T] // further back, by a skew-binary number, so that Prefix is logarithmic
	size  int
}

// Len returns the number of values.
func (l *List[T]) Len() int {
	if l == nil {
		return 0
	}
	return l.size
}

// With returns l and one more value.
func (l *List[T]) With(value T) *List[T] {
	next := &List[T]{value: value, older: l, far: l, size: l.Len() + 1}
	if l != nil && l.far != nil && l.size+l.far.far.Len() == 2*l.far.size {
		next.far = l.far.far
	}
	return next
}

// Prefix returns the list of the oldest n values.
func (l *List[T]) Prefix(n int) *List[T] {
	for l.Len() > n {
		if l.far.Len() >= n {
			l = l.far
		} else {
			l = l.older
		}
	}
	return l
}

// At returns the value that was added to a list of the given length.
func (l *List[T]) At(position int) T { return l.Prefix(position + 1).value }
