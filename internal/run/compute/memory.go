package compute

import "github.com/loopw/loopw/logic"

const (
	rememberedArity = 4
	rememberedSteps = 32
	// generationWords bounds each of a memory's two generations.
	generationWords = 1 << 20
	entryWords      = 16
)

// memory holds the values of recent costly calls, which makes Fibonacci's function
// linear, and an invariant such as S = sum(i) cheap to test in every round.
type memory struct {
	young, old map[callKey]logic.Int
	words      int64 // in young
}

type callKey struct {
	function *Code
	args     [rememberedArity]int64
}

func keyOf(function *Code, registers []logic.Int) (key callKey, fits bool) {
	key.function, fits = function, function.arity <= rememberedArity
	for i := 0; fits && i < function.arity; i++ {
		key.args[i], fits = registers[i].Int64()
	}
	return key, fits
}

func (m *memory) recall(function *Code, registers []logic.Int) (value logic.Int, known bool) {
	if m.young == nil {
		return value, false
	}
	if key, fits := keyOf(function, registers); fits {
		if value, known = m.young[key]; !known {
			value, known = m.old[key]
		}
	}
	return value, known
}

func (m *memory) remember(function *Code, registers []logic.Int, value logic.Int) {
	key, fits := keyOf(function, registers)
	if !fits {
		return
	}
	if m.young == nil || m.words > generationWords {
		*m = memory{young: map[callKey]logic.Int{}, old: m.young}
	}
	m.young[key] = value
	m.words += entryWords + words(value)
}
