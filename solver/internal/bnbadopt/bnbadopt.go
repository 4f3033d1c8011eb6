// Package bnbadopt is BnB-ADOPT (Yeoh, Felner and Koenig, 2010), without repeated messages.
//
// It keeps ADOPT's bounds and messages (see package subtree), but searches depth first. A
// threshold here is a cost not worth reaching: an agent stays with its value until that value's
// lower bound reaches the threshold or the agent's own upper bound, and then takes the value with
// the least. A child's threshold is what is left after the agent's own cost and the other
// children's lower bounds.
//
// When the root's bounds meet, the agents need not be standing on the best assignment. So
// STOP carries the one that gave the upper bound, and each takes its value from that.
package bnbadopt

import (
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:     "bnb-adopt",
	Summary:  "asynchronous depth-first branch and bound on a pseudo-tree",
	Options:  subtree.Options("dp2"),
	Messages: subtree.Messages(subtree.Stop{}),
	New:      func(view *agent.View) agent.Agent { return &searcher{view: view, given: math.Inf(1)} },
}}

type searcher struct {
	view  *agent.View
	node  subtree.Node
	given float64 // the parent's threshold
	begun bool    // a value has been chosen for this context
	done  bool
}

func (s *searcher) Start(port agent.Port) {
	if s.done = !s.node.Start(port, s.view); !s.done {
		s.backtrack(port)
	}
}

func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	if s.done {
		return
	}
	for _, e := range inbox {
		if m, ok := e.Message.(subtree.Stop); ok {
			s.done = true
			m.Obey(port, s.view)
			return
		}
	}
	news := s.node.Receive(port, inbox)
	if news.Changed {
		s.given, s.begun = math.Inf(1), false
	}
	if news.HasThreshold {
		s.given = news.Threshold
	}
	s.backtrack(port)
}

func (s *searcher) backtrack(port agent.Port) {
	n := &s.node
	if !n.Ready() {
		return
	}
	lower, upper := n.Lower(), n.Upper()
	if n.Root() {
		s.given = min(upper-s.view.ErrorBound, s.view.Limit)
		if math.IsInf(lower, 1) || upper < s.view.Limit && upper <= max(lower, s.view.Threshold)+s.view.ErrorBound {
			s.finish(port)
			return
		}
	}
	if lower == upper {
		// Nothing is left to learn in this context, so the subtree can rest.
		n.Report(port)
		return
	}
	threshold := min(s.given, upper)
	if !s.begun || n.ChoiceLower() >= threshold {
		n.ChooseLowest(port)
	}
	s.begun = true
	n.Report(port)
	// Thresholds only steer the search, so their rounding cannot make it wrong or endless.
	slack := threshold - n.ChoiceLower()
	for i := range s.view.Children {
		n.Allow(port, i, n.Child(i).Lower+slack)
	}
}

func (s *searcher) finish(port agent.Port) {
	s.node.Report(port)
	var stop subtree.Stop
	if !math.IsInf(s.node.Upper(), 1) {
		stop = subtree.Stop{Solved: true, Witness: s.node.Witness()}
	}
	s.done = true
	stop.Obey(port, s.view)
}
