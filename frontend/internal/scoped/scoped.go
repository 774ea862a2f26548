// Package scoped keeps names in nested scopes.
package scoped

// Table maps names to their nearest declarations. The zero value is empty.
type Table[V any] struct {
	nearest map[string]*int // position in entries, plus one
	entries []entry[V]
}

type entry[V any] struct {
	text    string
	value   V
	nearest *int
	hidden  int // what nearest held before
}

// Size counts the declarations, hidden ones too.
func (t *Table[V]) Size() int { return len(t.entries) }

// Put declares text, and hides what it meant before.
func (t *Table[V]) Put(text string, value V) {
	if t.nearest == nil {
		t.nearest = map[string]*int{}
	}
	nearest := t.nearest[text]
	if nearest == nil {
		nearest = new(int)
		t.nearest[text] = nearest
	}
	t.entries = append(t.entries, entry[V]{text, value, nearest, *nearest})
	*nearest = len(t.entries)
}

// Get returns the nearest declaration of text.
func (t *Table[V]) Get(text string) (value V, found bool) {
	if at := t.nearest[text]; at != nil && *at > 0 {
		return t.entries[*at-1].value, true
	}
	return value, false
}

// Truncate forgets all declarations but the oldest n.
func (t *Table[V]) Truncate(n int) {
	for i := len(t.entries) - 1; i >= n; i-- {
		*t.entries[i].nearest = t.entries[i].hidden
	}
	t.entries = t.entries[:n]
}

// Texts yields the name of each declaration, oldest first.
func (t *Table[V]) Texts(yield func(string) bool) {
	for _, e := range t.entries {
		if !yield(e.text) {
			return
		}
	}
}
