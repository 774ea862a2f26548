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
func (l *Library) Summary(f *logic.Function) []*search.Law {
	// maxDepth leaves room, in what the checker accepts, for the proof that cites the law.
	const minHeight, maxSize, maxDepth = 7, 200, 100_000
	if len(f.Callees) == 0 || len(f.Group) > 0 || len(f.Cases) > 1 || f.Func().Arity > maxArity {
		return nil
	}
	return l.find(topic{inquiry: summary, subject: general(f)}, func(p *Prover) []*search.Law {
		if reach, _ := Reach(f); len(reach) < minHeight {
			return nil
		}
		head, depth := general(f).call(), 0
		task := search.Task{Theory: l.Theory, Steps: p.Steps}
		for _, callee := range f.Callees {
			for _, law := range l.Summary(callee) {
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
	}).laws
}
