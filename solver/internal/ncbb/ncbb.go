// Package ncbb is No-Commitment Branch and Bound (Chechetka and Sycara, 2006).
//
// First every agent picks greedily, and the root learns that assignment's cost and the sum of
// the agents' least possible costs. All later costs and bounds are counted above that sum.
//
// An agent searches only when its parent says so. It tries its values on each child's subtree
// apart, so that one subtree may be on another value than the next. Before it sets a subtree
// searching, it tells its value to the agents there that depend on it, and each answers at once
// with how much its own least cost has risen. That prunes many values without any search.
//
// The paper takes binary constraints. Here a wider one counts at its least until all its
// ancestors have spoken. Results carry the assignment that they stand for, so the root can offer
// each improvement, and the best needs no second search.
package ncbb

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:     "ncbb",
	Summary:  "branch and bound that searches subtrees on different values at once",
	Messages: []agent.Message{greedy{}, estimate{}, announce{}, rise{}, search{}, result{}, subtree.Stop{}},
	New:      func(view *agent.View) agent.Agent { return &searcher{view: view} },

	NoSeparator: true,
}}

type searcher struct {
	view     *agent.View
	own      ownCost
	branches []branch        // by child
	branchOf map[int]*branch // for the children, and the descendants that depend on this agent
	heeded   bool            // some descendant does

	opening
	round
	done bool
}

// branch is the state of one child's subtree.
type branch struct {
	place     int   // among the children
	listeners []int // its agents that depend on this one
	next      int   // the candidate that it is on, or will take
	awaited   int   // rises still to come
}

func (s *searcher) Start(port agent.Port) {
	size := int64(s.view.Sizes[s.view.Self])
	if s.done = !port.Reserve(subtree.TermBytes(s.view) + size*bytesPerValue); s.done {
		return
	}
	s.own = newOwnCost(port, s.view)
	s.branches = make([]branch, len(s.view.Children))
	s.branchOf = map[int]*branch{}
	for i, child := range s.view.Children {
		s.branches[i].place = i
		s.branchOf[child] = &s.branches[i]
	}
	s.opening = opening{values: len(s.own.context), estimates: make([]estimate, len(s.branches)), due: len(s.branches)}
	if s.opening.values == 0 {
		s.pickGreedily(port)
	}
}

func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		if s.done {
			return
		}
		switch m := e.Message.(type) {
		case greedy:
			s.hearGreedy(port, e.From, m.Value)
		case estimate:
			s.hearEstimate(port, s.branchOf[e.From], m)
		case announce:
			port.Send(e.From, rise{s.own.learn(e.From, m.Value)})
		case rise:
			s.hearRise(port, s.branchOf[e.From], m.Cost)
		case search:
			s.begin(port, m.Bound)
		case result:
			s.hearResult(port, s.branchOf[e.From], m)
		case subtree.Stop:
			s.done = true
			m.Obey(port, s.view)
		}
	}
}
