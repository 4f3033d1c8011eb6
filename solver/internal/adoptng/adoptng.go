// Package adoptng is ADOPT-ng (Silaghi and Yokoo, 2006), ADOPT with valued nogoods.
//
// A valued nogood [SRC, c, N] says that the constraints of the agents SRC cost at least c
// wherever the assignments N hold. Nogoods whose SRCs share no agent add up (sum-inference), and
// the least over an agent's values gives a nogood without that agent (min-resolution). Since a
// nogood names only the assignments that it rests on, it outlives changes to the others, and can
// go straight to the lowest of them, its target.
//
// Every agent takes the value whose nogoods cost least. The variants differ in where nogoods go:
//
//	pon  to the parent alone, without SRCs
//	dos  to every ancestor in the tree      Dos  to the parent, and to each nogood's target
//	aos  to every predecessor in the order  Aos  to the one just before, and to each nogood's target
//
// When no message is left, the assignment costs no more than the root's least nogood, so it is optimal.
package adoptng

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:    "adopt-ng",
	Summary: "ADOPT with valued nogoods, which go straight to the agents that cause a cost",
	Options: []agent.Option{{
		Name:    "variant",
		Summary: "where nogoods go: p the parent, d all ancestors, a all predecessors; D and A only their targets",
		Default: "Dos",
		Choices: []string{"pon", "aos", "Aos", "dos", "Dos"},
	}},
	Messages:      []agent.Message{ok{}, report{}, addLink{}, lineage{}},
	New:           newSearcher,
	EndsInSilence: true,
	NoSeparator:   true,
}}

type searcher struct {
	view   *agent.View
	parent int // gets every nogood
	// The variant.
	parentOnly, targetsOnly, ordered bool

	own       subtree.Binding
	context   subtree.Context // the agent-view: the variables that it is linked to
	ancestors []int           // those that nogoods may go to, ascending, as far as they are known
	listeners []int           // the outgoing links, ascending

	terms      []subtree.Term
	senders    []*sender            // ca and lr, ascending by branch and then by agent
	thresholds []*nogood            // th, one for each target
	lastSent   map[int]valuedNogood // by destination

	sums
	proven  float64
	stopped bool // memory has run out
}

func newSearcher(view *agent.View) agent.Agent {
	s := &searcher{view: view, parent: view.Parent, lastSent: map[int]valuedNogood{}}
	switch scheme := view.Options["variant"][0]; scheme {
	case 'p':
		s.parentOnly, s.targetsOnly = true, true
	case 'a', 'A':
		s.ordered, s.parent, s.targetsOnly = true, view.Self-1, scheme == 'A'
	default:
		s.targetsOnly = scheme == 'D'
	}
	return s
}

func (s *searcher) Start(port agent.Port) {
	view := s.view
	if s.stopped = !port.Reserve(subtree.TermBytes(view) + sumsBytes(view)); s.stopped {
		return
	}
	s.own.Agent = int32(view.Self)
	s.terms, s.sums = subtree.NewTerms(view), newSums(view)
	for _, v := range view.Neighbours {
		if v > view.Self {
			s.listeners = append(s.listeners, v)
		} else {
			s.context = append(s.context, subtree.Binding{Agent: int32(v)})
		}
	}
	if s.parent >= 0 {
		s.ancestors = []int{s.parent}
	} else if !s.parentOnly {
		s.descendFrom(port, nil)
	}
	port.Assign(0)
	s.checkAgentView(port)
}

func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		if s.stopped {
			return
		}
		switch m := e.Message.(type) {
		case ok:
			s.integrate(subtree.Context{m.Binding})
			s.storeThreshold(m.Threshold)
		case report:
			s.storeReport(port, e.From, &m)
		case addLink:
			s.link(port, e.From, m.Stamp)
		case lineage:
			s.descendFrom(port, m.Ancestors)
		}
	}
	if !s.stopped {
		s.checkAgentView(port)
	}
}

// descendFrom learns the agent's ancestors in the tree, and passes them on.
func (s *searcher) descendFrom(port agent.Port, ancestors []int) {
	if s.ordered {
		return
	}
	if s.stopped = !port.Reserve(8 * int64(len(ancestors))); s.stopped {
		return
	}
	s.ancestors = ancestors
	var m agent.Message = lineage{append(slices.Clip(ancestors), s.view.Self)}
	for _, child := range s.view.Children {
		port.Send(child, m)
	}
}

func (s *searcher) link(port agent.Port, listener int, stamp int64) {
	if i, found := slices.BinarySearch(s.listeners, listener); !found {
		s.listeners = slices.Insert(s.listeners, i, listener)
	}
	if stamp != s.own.Stamp {
		port.Send(listener, ok{Binding: s.own})
	}
}

// checkAgentView sends the nogoods that are news, and then takes the value that costs least.
func (s *searcher) checkAgentView(port agent.Port) {
	for i := range s.terms {
		s.terms[i].Update(s.context)
	}
	least := s.sendNogoods(port)
	accepted := least
	if s.parent < 0 {
		accepted = min(max(least, s.view.Threshold)+s.view.ErrorBound, math.MaxFloat64)
		if least > s.proven {
			s.proven = least
			port.Prove(least)
		}
	}
	if cost := s.costs[s.own.Value]; cost <= accepted || cost == least {
		return
	}
	s.own.Value = int32(slices.Index(s.costs, least))
	s.own.Stamp++
	port.Assign(int(s.own.Value))
	for _, listener := range s.listeners {
		port.Send(listener, ok{s.own, s.thresholdFor(listener)})
	}
}
