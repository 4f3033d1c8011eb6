package ncbb

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

func (s *searcher) root() bool { return s.view.Parent < 0 }

// target is what an assignment must cost less than for the root to want it.
func (s *searcher) target() float64 {
	if s.best.Found {
		return s.best.Cost - s.view.ErrorBound
	}
	return s.view.Limit
}

// offer keeps a complete assignment if it is the best yet.
func (s *searcher) offer(port agent.Port, found result) {
	if found.Cost < s.view.Limit && (!s.best.Found || found.Cost < s.best.Cost) {
		s.best = found
		port.Offer(found.Witness.Assignment(len(s.view.Sizes)))
	}
}

// review proves what the search has shown so far, and ends the run if that is enough.
func (s *searcher) review(port agent.Port) (ended bool) {
	for ; s.settled < len(s.candidates); s.settled++ {
		if c := &s.candidates[s.settled]; c.unfinished > 0 && c.extra < s.bound {
			return s.prove(port, s.floor+c.own)
		}
	}
	return false
}

// prove takes a bound on the assignments not yet ruled out, and ends the run if it meets the target.
func (s *searcher) prove(port agent.Port, bound float64) (ended bool) {
	if max(bound, s.view.Threshold) < s.target() {
		port.Prove(bound)
		return false
	}
	s.conclude(port)
	return true
}

func (s *searcher) conclude(port agent.Port) {
	port.Prove(max(s.target(), s.floor))
	s.done = true
	subtree.Stop{Solved: s.best.Found, Witness: s.best.Witness}.Obey(port, s.view)
}
