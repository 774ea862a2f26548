package induction

import (
	"github.com/loopw/loopw/logic"
	"github.com/loopw/loopw/logic/certificate"
	"github.com/loopw/loopw/solvers/internal/search"
)

// Summary returns, for a function at the top of a tower of definitions without
// recursion, a short term that it equals. It is made from the summaries of the
// callees, so that n obligations on a tower of n do not unfold it n times.
// It is free of charge, as all the summaries of a theory take linear time.
// It returns nothing once cancelled says so.
func (l *Library) Summary(f *logic.Function, cancelled func() bool) []*search.Law {
	// From the bottom up, so that the tower's height is neither a recursion's nor one piece of work's.
	type level struct {
		*logic.Function
		next int // callee
	}
	for path := []level{{f, 0}}; len(path) > 0; {
		top := &path[len(path)-1]
		switch {
		case cancelled():
			return nil
		case !summarised(top.Function) || l.begun(top.Function) || top.next == len(top.Callees):
			l.summary(top.Function)
			path = path[:len(path)-1]
		default:
			top.next++
			path = append(path, level{top.Callees[top.next-1], 0})
		}
	}
	return l.summary(f).laws
}

func (l *Library) begun(f *logic.Function) bool {
	_, begun := l.topics.Load(topic{inquiry: summary, subject: general(f)})
	return begun
}

func summarised(f *logic.Function) bool {
	return len(f.Callees) > 0 && len(f.Group) == 0 && len(f.Cases) == 1 && f.Func().Arity <= maxArity
}

// summary has steps but no law where the function is too large for one. So are all that rest on it.
func (l *Library) summary(f *logic.Function) *findings {
	// maxDepth leaves room, in what the checker accepts, for the proof that cites the law.
	const minHeight, maxSize, maxDepth = 7, 200, 100_000
	if !summarised(f) {
		return &findings{}
	}
	return l.find(topic{inquiry: summary, subject: general(f)}, func(p *Prover) []*search.Law {
		if reach, _ := Reach(f); len(reach) < minHeight {
			return nil
		}
		head, depth := general(f).call(), 0
		task := search.Task{Theory: l.Theory, Steps: p.Steps}
		p.Steps = 0
		for _, callee := range f.Callees {
			below := l.summary(callee)
			if below.steps > 0 && below.laws == nil {
				return nil
			}
			for _, law := range below.laws {
				task.Laws, depth = append(task.Laws, law), max(depth, law.Depth)
			}
		}
		value, _ := search.Normalise(task, head)
		if value == nil || value.Size() > maxSize {
			return nil
		}
		task.Goal = logic.Claim{Left: head, Right: value}
		result := search.Run(task)
		if depth += result.Depth; result.Proof == nil || depth > maxDepth {
			return nil
		}
		lemma := &certificate.Lemma{Sequent: task.Sequent, Proof: result.Proof}
		return []*search.Law{{Sequent: task.Sequent, Lemma: lemma, Use: search.Replace, Head: head, Depth: depth}}
	})
}
