package logic

import (
	"slices"
	"sync"
)

// Equal reports whether t and u are the same term. Large terms found equal are
// linked, so that no two are ever compared part by part twice.
func Equal(t, u *Term) bool {
	switch {
	case t == u:
		return true
	case t.hash != u.hash || t.op != u.op:
		return false
	case !t.Large():
		return equalParts(t, u)
	case t.representative() == u.representative():
		return true
	case !equalParts(t, u):
		return false
	}
	linking.Lock()
	defer linking.Unlock()
	if a, b := t.representative(), u.representative(); a != b {
		b.twin.Store(a)
	}
	return true
}

// linking keeps two goroutines from linking two terms to each other.
var linking sync.Mutex

func (t *Term) representative() *Term {
	for {
		next := t.twin.Load()
		if next == nil {
			return t
		}
		if further := next.twin.Load(); further != nil {
			t.twin.Store(further)
		}
		t = next
	}
}

func equalParts(t, u *Term) bool {
	switch t.op {
	case OpNum:
		return t.num.Equal(u.num)
	case OpVar:
		return t == u
	case OpSucc, OpPred, OpNot:
		return t.num.Equal(u.num) && Equal(t.left, u.left)
	case OpCall, OpIf:
		return t.symbol.function == u.symbol.function && slices.EqualFunc(t.symbol.args, u.symbol.args, Equal)
	default:
		return Equal(t.left, u.left) && Equal(t.right, u.right)
	}
}

// TermMap is a map whose keys are compared by Equal. The zero value is empty.
type TermMap[V any] struct {
	entries map[uint64]termEntry[V]
}

type termEntry[V any] struct {
	key   *Term
	value V
}

// Get returns the value stored for key.
func (m *TermMap[V]) Get(key *Term) (V, bool) {
	entry, found := m.entries[m.slot(key)]
	return entry.value, found
}

// Set stores value for key.
func (m *TermMap[V]) Set(key *Term, value V) {
	if m.entries == nil {
		m.entries = map[uint64]termEntry[V]{}
	}
	m.entries[m.slot(key)] = termEntry[V]{key, value}
}

func (m *TermMap[V]) slot(key *Term) uint64 {
	for slot := key.hash; ; slot++ {
		if entry, taken := m.entries[slot]; !taken || Equal(entry.key, key) {
			return slot
		}
	}
}
