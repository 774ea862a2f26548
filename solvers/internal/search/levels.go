package search

import "slices"

// levels is a set of the levels of assumptions, as bits. It never changes once made.
type levels []uint64

// shallow holds the sets of one low level, which spares making them.
var shallow = func() (sets [64]uint64) {
	for level := range sets {
		sets[level] = 1 << level
	}
	return sets
}()

func only(level int) levels {
	if level < len(shallow) {
		return shallow[level : level+1 : level+1]
	}
	return append(make(levels, level/64), 1<<(level%64))
}

func (l levels) has(level int) bool { return level/64 < len(l) && l[level/64]>>(level%64)&1 != 0 }

func (l levels) includes(other levels) bool {
	for i, word := range other {
		if word != 0 && (i >= len(l) || word&^l[i] != 0) {
			return false
		}
	}
	return true
}

func (l levels) union(other levels) levels {
	switch {
	case l.includes(other):
		return l
	case other.includes(l):
		return other
	case len(l) < len(other):
		l, other = other, l
	}
	l = slices.Clone(l)
	for i, word := range other {
		l[i] |= word
	}
	return l
}

func (l levels) without(level int) levels {
	if l.has(level) {
		l = slices.Clone(l)
		l[level/64] &^= 1 << (level % 64)
	}
	return l
}
