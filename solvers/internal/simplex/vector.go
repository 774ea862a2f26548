package simplex

import "github.com/loopw/loopw/logic"

// wordBits bounds the entries of a vector of words, so that a sum of two products fits in one.
const wordBits = 31

// vector holds integers: as machine words, which is several times faster, until one outgrows them.
type vector struct {
	words []int64
	wide  []logic.Int
}

func (v *vector) at(j int) logic.Int {
	if v.wide != nil {
		return v.wide[j]
	}
	return logic.NewInt(v.words[j])
}

func (v *vector) sign(j int) int {
	if v.wide != nil {
		return v.wide[j].Sign()
	}
	return int(max(-1, min(1, v.words[j])))
}

func (v *vector) set(j int, n logic.Int) {
	if v.wide == nil && n.BitLen() <= wordBits {
		v.words[j], _ = n.Int64()
		return
	}
	v.widen()
	v.wide[j] = n
}

func (v *vector) widen() {
	if v.wide == nil {
		v.wide = make([]logic.Int, len(v.words))
		for j, word := range v.words {
			v.wide[j] = logic.NewInt(word)
		}
	}
}

func (v *vector) negate() {
	for j := range v.words {
		if v.wide != nil {
			v.wide[j] = v.wide[j].Neg()
		} else {
			v.words[j] = -v.words[j]
		}
	}
}

// combine makes v = a*v + b*w, divided by the common factor of its entries.
// The factors are entries of v or w.
func (v *vector) combine(a, b logic.Int, w *vector, spend func(int)) {
	if v.wide != nil || w.wide != nil {
		v.combineWide(a, b, w, spend)
		return
	}
	spend(2 + len(v.words)/6)
	x, _ := a.Int64()
	y, _ := b.Int64()
	var common, magnitudes int64
	for j, word := range v.words {
		word = x*word + y*w.words[j]
		v.words[j], magnitudes = word, magnitudes|max(word, -word)
	}
	for j := len(v.words) - 1; j >= 0 && common != 1; j-- {
		for word := max(v.words[j], -v.words[j]); word != 0; {
			common, word = word, common%word
		}
	}
	if common > 1 {
		spend(len(v.words) / 4)
		for j := range v.words {
			v.words[j] /= common
		}
	}
	if (magnitudes/common)>>wordBits != 0 {
		v.widen()
	}
}

func (v *vector) combineWide(a, b logic.Int, w *vector, spend func(int)) {
	v.widen()
	var common logic.Int
	for j, cell := range v.wide {
		words := (max(a.BitLen(), b.BitLen()) + max(cell.BitLen(), w.at(j).BitLen())) / 62
		spend(2 + 30*words + words*words)
		if v.wide[j] = cell.Mul(a).Add(b.Mul(w.at(j))); common.BitLen() != 1 {
			common = common.GCD(v.wide[j])
		}
	}
	for j := 0; j < len(v.wide) && common.BitLen() > 1; j++ {
		v.wide[j], _ = v.wide[j].DivMod(common)
	}
}
