package infer

// table maps names to their nearest declarations. The zero value is empty.
type table[V any] struct {
	nearest map[string]int // position in entries, plus one
	entries []tableEntry[V]
}

type tableEntry[V any] struct {
	text   string
	value  V
	hidden int // what nearest held for text before
}

func (t *table[V]) size() int { return len(t.entries) }

func (t *table[V]) put(text string, value V) {
	if t.nearest == nil {
		t.nearest = map[string]int{}
	}
	t.entries = append(t.entries, tableEntry[V]{text, value, t.nearest[text]})
	t.nearest[text] = len(t.entries)
}

func (t *table[V]) get(text string) (value V, found bool) {
	if at := t.nearest[text]; at > 0 {
		return t.entries[at-1].value, true
	}
	return value, false
}

// truncate forgets all declarations but the oldest n.
func (t *table[V]) truncate(n int) {
	for i := len(t.entries) - 1; i >= n; i-- {
		t.nearest[t.entries[i].text] = t.entries[i].hidden
	}
	t.entries = t.entries[:n]
}

func (t *table[V]) texts(yield func(string) bool) {
	for _, entry := range t.entries {
		if !yield(entry.text) {
			return
		}
	}
}
