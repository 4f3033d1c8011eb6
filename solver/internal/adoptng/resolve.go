package adoptng

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// sums is the working space of inference.
type sums struct {
	costs                         []float64 // h, by value, from the latest resolution
	total, branch, resolved, best nogood
	targets                       agentSet
}

// sumsBytes is the most that newSums takes. Its sets grow with the component, at every agent.
func sumsBytes(view *agent.View) int64 {
	const sets = 9
	return 8 * int64(view.Sizes[view.Self]+sets*(len(view.Sizes)/64+1))
}

func newSums(view *agent.View) sums {
	agents := len(view.Sizes)
	s := sums{costs: make([]float64, view.Sizes[view.Self]), targets: newAgentSet(agents)}
	for _, n := range []*nogood{&s.total, &s.branch, &s.resolved, &s.best} {
		n.variables = newAgentSet(agents)
		if view.Options["variant"] != "pon" {
			n.sources = newAgentSet(agents)
		}
	}
	return s
}

// assess works out h[value] in s.total, from the nogoods that rest on no agent after last.
//
// The order matters. A branch starts from its own child's nogood, and branches always add, so the
// total covers what every child has reported; that is what makes the final assignment optimal.
func (s *searcher) assess(value, last int) {
	s.total.reset()
	for i := range s.terms {
		term := &s.terms[i]
		if term.Costs[value] == 0 || term.Last() > last {
			continue
		}
		s.total.cost += term.Costs[value]
		s.total.target = max(s.total.target, term.Last())
		if !s.parentOnly {
			s.total.sources.add(s.view.Self)
		}
		for _, v := range term.Scope() {
			if v != s.view.Self && s.view.Sizes[v] > 1 {
				s.total.variables.add(v)
			}
		}
	}
	for i, from := range s.senders {
		if n := from.byValue[value]; n != nil && n.target <= last {
			s.branch.infer(n)
		}
		if i+1 == len(s.senders) || s.senders[i+1].branch != from.branch {
			s.total.add(&s.branch)
			s.branch.reset()
		}
	}
	for _, n := range s.thresholds {
		if n.target <= last {
			s.total.infer(n)
		}
	}
	if s.total.cost >= s.view.Limit {
		s.total.cost = math.Inf(1)
	}
}

// resolve is min-resolution over the prefix that ends at last, into s.resolved. It gives up as
// soon as the result cannot cost more than floor.
func (s *searcher) resolve(last int, floor float64) bool {
	s.resolved.reset()
	s.resolved.cost = math.Inf(1)
	for value := range s.costs {
		s.assess(value, last)
		if s.costs[value] = s.total.cost; s.total.cost <= floor {
			return false
		}
		s.resolved.cost = min(s.resolved.cost, s.total.cost)
		s.resolved.include(&s.total)
	}
	return true
}

// markTargets notes the agents at which a longer prefix lets in something new.
func (s *searcher) markTargets() {
	clear(s.targets)
	for i := range s.terms {
		s.targets.add(max(s.terms[i].Last(), 0))
	}
	for _, n := range s.thresholds {
		s.targets.add(max(n.target, 0))
	}
	for _, from := range s.senders {
		for _, n := range from.byValue {
			if n != nil {
				s.targets.add(max(n.target, 0))
			}
		}
	}
}

// sendNogoods resolves ever longer prefixes of the higher agents, keeping a nogood only if it
// costs more than a shorter prefix's. It leaves h in s.costs, and returns the least of it.
func (s *searcher) sendNogoods(port agent.Port) float64 {
	s.markTargets()
	s.best.reset()
	for j := 0; j < s.parent; j++ {
		if s.targetsOnly {
			if j = s.targets.next(j); j >= s.parent {
				break
			}
		}
		if s.targets.has(j) && s.resolve(j, s.best.cost) {
			s.best, s.resolved = s.resolved, s.best
		}
		if s.best.cost == 0 || s.targetsOnly && max(s.best.target, 0) != j {
			continue
		}
		if branch, allowed := s.route(j); allowed {
			s.send(port, j, branch)
		}
	}
	s.resolve(s.view.Self, -1)
	least := s.resolved.cost
	if least > s.best.cost {
		s.best, s.resolved = s.resolved, s.best
	}
	if s.parent >= 0 && s.best.cost > 0 {
		branch, _ := s.route(s.parent)
		s.send(port, s.parent, branch)
	}
	return least
}

// route says whether nogoods may go to a higher agent, and under which of its children this one lies.
func (s *searcher) route(to int) (branch int, allowed bool) {
	if s.ordered {
		return to + 1, true
	}
	i, allowed := slices.BinarySearch(s.ancestors, to)
	if i+1 < len(s.ancestors) {
		return s.ancestors[i+1], allowed
	}
	return s.view.Self, allowed
}

// send reports s.best, unless the receiver is sure to have it still.
func (s *searcher) send(port agent.Port, to, branch int) {
	last, sent := s.lastSent[to]
	if sent && s.repeats(&last) || !sent && !port.Reserve(s.nogoodBytes()+16*int64(len(s.context))) {
		return
	}
	s.lastSent[to] = s.spell(&s.best)
	port.Send(to, report{s.lastSent[to], branch})
}

// repeats reports whether s.best is the same as a nogood that was sent, stamps and all.
func (s *searcher) repeats(sent *valuedNogood) bool {
	if sent.Cost != s.best.cost || !slices.Equal(sent.Sources, s.best.sources) {
		return false
	}
	rest := sent.Context
	for _, b := range s.context {
		if s.best.variables.has(int(b.Agent)) {
			if len(rest) == 0 || rest[0] != b {
				return false
			}
			rest = rest[1:]
		}
	}
	return len(rest) == 0
}
