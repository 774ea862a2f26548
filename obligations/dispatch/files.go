package dispatch

import (
	"slices"

	"github.com/loopw/loopw/logic/derivation"
)

// file is the obligations of one source file, by index. They are offered only the lemmas
// of what the file imports, so they are the same problems in every program that imports it.
type file struct {
	start, end int
	library    bool
	lemmas     []int
	// standard and imported are the lemmas that it gets from the library and from other files, in order.
	standard, imported []int
}

// nearFiles bounds the files that are imported only indirectly, and whose lemmas
// are offered all the same. It keeps the work on a chain of imports linear.
const nearFiles = 16

// divide takes a division that is not in order for none.
func (b *batch) divide(given []derivation.File) {
	if !inOrder(given, len(b.results)) {
		given = []derivation.File{{End: len(b.results)}}
	}
	start := 0
	for n, from := range given {
		f := &file{start: start, end: from.End, library: from.Library}
		for i := f.start; i < f.end; i++ {
			if _, is := b.checked.Lemma(i + 1); is {
				f.lemmas = append(f.lemmas, i)
			}
		}
		for _, other := range nearest(given, n) {
			if other := b.files[other]; other.library {
				f.standard = append(f.standard, other.lemmas...)
			} else {
				f.imported = append(f.imported, other.lemmas...)
			}
		}
		b.files, start = append(b.files, f), f.end
	}
}

// inOrder reports whether the files hold every obligation, and import only earlier files, so that no proof is circular.
func inOrder(files []derivation.File, obligations int) bool {
	end := 0
	for n, f := range files {
		if f.End < end || slices.ContainsFunc(f.Imports, func(other int) bool { return other < 0 || other >= n }) {
			return false
		}
		end = f.End
	}
	return len(files) > 0 && end == obligations
}

// nearest returns the files that file n imports, and the nearFiles that are next nearest to it, in ascending order.
func nearest(files []derivation.File, n int) []int {
	reached, met := []int{n}, map[int]bool{}
	limit := 1 + len(files[n].Imports) + nearFiles
	for next := 0; next < len(reached); next++ {
		for _, other := range files[reached[next]].Imports {
			if len(reached) == limit {
				break
			} else if !met[other] {
				reached, met[other] = append(reached, other), true
			}
		}
	}
	return slices.Sorted(slices.Values(reached[1:]))
}
