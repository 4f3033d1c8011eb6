// Package adopt is ADOPT (Modi, Shen, Tambe and Yokoo, 2005) and IDB-ADOPT (Yeoh, Koenig and
// Felner, 2007).
//
// Every agent keeps bounds on its subtree's cost for each of its values (see package subtree) and
// a threshold, which it holds between LB and UB. It stays with its value while that value's lower
// bound is within the threshold, and otherwise takes the one with the least. It shares the
// threshold out among its children, which lets a subtree find its way back, depth first, to a
// bound that it has forgotten. The run ends when the root's threshold meets its upper bound.
//
// The two algorithms differ only at the root. ADOPT's threshold rises with the lower bound, so it
// searches best first. IDB-ADOPT's stays just under the best cost so far, so it searches depth
// first for a cheaper assignment until there is none.
//
// As published, ADOPT can loop or end on a wrong assignment (Noshiro and Hasebe, 2023). It has
// their three repairs here: a report only ever tightens a bound; the first context gives every
// separator variable a value; and TERMINATE carries the threshold with the context.
package adopt

import (
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:     "adopt",
	Summary:  "asynchronous best-first search on a pseudo-tree",
	Options:  subtree.Options("none"),
	Messages: subtree.Messages(terminate{}),
	New:      func(view *agent.View) agent.Agent { return &searcher{view: view} },
}, {
	Name:     "idb-adopt",
	Summary:  "ADOPT run depth first under a falling bound",
	Options:  subtree.Options("dp2"),
	Messages: subtree.Messages(terminate{}),
	New:      func(view *agent.View) agent.Agent { return &searcher{view: view, decreasing: true} },
}}

// terminate gives a child its final context, and a cost that its subtree is known to meet there.
// An infinite one says that no assignment is allowed.
type terminate struct {
	Context   subtree.Context
	Threshold float64
}

func (m terminate) String() string { return fmt.Sprintf("TERMINATE %g %v", m.Threshold, m.Context) }

type searcher struct {
	view       *agent.View
	decreasing bool // IDB-ADOPT
	node       subtree.Node

	given  float64   // the threshold, before it is held between the bounds
	shares []float64 // of the threshold, by child
	begun  bool
	ending bool // context and threshold are final
	done   bool
}

func (s *searcher) Start(port agent.Port) {
	if s.done = !s.node.Start(port, s.view); !s.done {
		s.shares = make([]float64, len(s.view.Children))
		s.backtrack(port)
	}
}

func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	if s.done {
		return
	}
	for _, e := range inbox {
		if m, ok := e.Message.(terminate); ok {
			s.node.Hear(m.Context)
			s.ending, s.given = true, m.Threshold
		}
	}
	if news := s.node.Receive(port, inbox); news.HasThreshold && !s.ending {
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
		s.given, s.ending = s.rootThreshold(lower, upper)
	}
	if lower == upper && !s.ending {
		// Nothing is left to learn in this context, so the subtree can rest.
		n.Report(port)
		return
	}
	threshold := min(max(s.given, lower), upper)
	switch {
	case threshold == upper:
		n.ChooseWitnessed(port)
	case n.ChoiceLower() > threshold || !s.begun:
		n.ChooseLowest(port)
	}
	s.begun = true

	if s.ending && threshold == upper {
		s.finish(port)
		return
	}
	n.Report(port)
	s.allocate(port, threshold)
}

// rootThreshold gives the root's threshold, and whether the search is over.
func (s *searcher) rootThreshold(lower, upper float64) (threshold float64, over bool) {
	accepted := max(lower, s.view.Threshold) + s.view.ErrorBound
	if math.IsInf(lower, 1) || upper <= accepted && upper < s.view.Limit {
		return upper, true
	}
	if s.decreasing {
		// The paper's "cost minus one", for costs that need not be whole.
		return below(min(upper-s.view.ErrorBound, s.view.Limit)), false
	}
	return min(accepted, below(s.view.Limit)), false
}

// below is the largest number under x.
func below(x float64) float64 { return math.Nextafter(x, math.Inf(-1)) }

func (s *searcher) finish(port agent.Port) {
	n := &s.node
	n.Report(port)
	for i, child := range s.view.Children {
		threshold := n.Child(i).Upper
		if math.IsInf(n.Upper(), 1) {
			threshold = math.Inf(1)
		}
		port.Send(child, terminate{n.Context(), threshold})
	}
	s.done = true
	port.Done()
}
