package adoptng

import (
	"math/bits"
	"slices"
)

// agentSet has one bit for each agent of the component.
type agentSet []uint64

func newAgentSet(agents int) agentSet { return make(agentSet, (agents+63)/64) }

func (s agentSet) add(agent int)      { s[agent/64] |= 1 << (agent % 64) }
func (s agentSet) has(agent int) bool { return s[agent/64]&(1<<(agent%64)) != 0 }

func (s agentSet) join(other agentSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s agentSet) meets(other agentSet) bool {
	for i, word := range other {
		if s[i]&word != 0 {
			return true
		}
	}
	return false
}

// next is the first member from the given agent on, or a number past them all.
func (s agentSet) next(from int) int {
	for ; from/64 < len(s); from += 64 - from%64 {
		if rest := s[from/64] >> (from % 64); rest != 0 {
			return from + bits.TrailingZeros64(rest)
		}
	}
	return from
}

func (s agentSet) members() []int {
	var members []int
	for agent := s.next(0); agent < 64*len(s); agent = s.next(agent + 1) {
		members = append(members, agent)
	}
	return members
}

// nogood is a valued nogood as an agent holds it. All that it holds agree with its context, so
// it is enough to say which variables they rest on, leaving out the agent's own.
type nogood struct {
	cost      float64
	sources   agentSet // empty where any constraint may have counted
	variables agentSet
	target    int // the last of variables, or −1
}

func (n *nogood) reset() {
	n.cost, n.target = 0, -1
	clear(n.sources)
	clear(n.variables)
}

// include takes on all that another nogood rests on, but not its cost.
func (n *nogood) include(other *nogood) {
	n.sources.join(other.sources)
	n.variables.join(other.variables)
	n.target = max(n.target, other.target)
}

// add sums a nogood that is known to count other constraints.
func (n *nogood) add(other *nogood) {
	n.cost += other.cost
	n.include(other)
}

// independent reports whether no constraint counts in both.
func (n *nogood) independent(other *nogood) bool {
	return len(n.sources) > 0 && !n.sources.meets(other.sources)
}

// beats is the paper's criterion o: the higher cost, then the earlier target.
func (n *nogood) beats(other *nogood) bool {
	return n.cost > other.cost || n.cost == other.cost && n.target < other.target
}

// infer is sum-inference in place: the sum where that is sound, and otherwise the better.
func (n *nogood) infer(other *nogood) {
	if n.independent(other) {
		n.add(other)
	} else if other.beats(n) {
		n.reset()
		n.add(other)
	}
}

// inferred is sum-inference that changes neither nogood. The first may be nil.
func inferred(held, fresh *nogood) *nogood {
	switch {
	case held == nil:
		return fresh
	case held.independent(fresh):
		sum := &nogood{held.cost, slices.Clone(held.sources), slices.Clone(held.variables), held.target}
		sum.add(fresh)
		return sum
	case fresh.beats(held):
		return fresh
	}
	return held
}
