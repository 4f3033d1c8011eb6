package discsp

import (
	"cmp"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Store is a view with at most one nogood for each value of the agent's own, as in dynamic
// backtracking (Ginsberg 1993). It keeps only nogoods that agree with the view and name higher
// agents alone, so its size is polynomial, and a nogood is just a list of slots.
type Store struct {
	*View
	// OneConflictSet makes all the nogoods stand or fall together, as in backjumping.
	OneConflictSet bool

	size     int
	rankOf   func(agent int) int // smaller is higher
	ranks    []int               // by slot
	active   []rankedRule        // the rules whose other agents are all higher, the highest first
	reasons  []reason            // by value, as far as any was ruled out
	ruledOut int
	news     uint64 // mask of the slots that changed since the agent's own value was last checked
	blamed   []bool // by slot: in the last resolvent
	scratch  []int
}

type rankedRule struct {
	*Rule
	lowest int
}

// reason is why a value is ruled out.
type reason struct {
	holds bool
	mask  uint64
	slots []int
}

// NewStore returns an empty store. It checks nothing until [Store.Rerank] has been called.
func NewStore(given *agent.View, constraints []*agent.Constraint, rankOf func(agent int) int) *Store {
	view := NewView(given, constraints)
	met := len(view.Agents)
	return &Store{
		View: view, size: given.Sizes[given.Self], rankOf: rankOf,
		ranks: make([]int, met), blamed: make([]bool, met),
	}
}

// Meet returns an agent's slot, and whether it had to make one.
func (s *Store) Meet(agent int) (slot int, isNew bool) {
	slot, isNew = s.View.Meet(agent)
	if isNew {
		s.ranks = append(s.ranks, s.rankOf(agent))
		s.blamed = append(s.blamed, false)
	}
	return slot, isNew
}

// Rerank reads the order again, and drops the nogoods that name an agent that is now lower.
func (s *Store) Rerank() {
	before, own := s.ranks[Own], s.rankOf(s.Agents[Own])
	for slot, other := range s.Agents {
		rank := s.rankOf(other)
		if wasAbove, isAbove := s.ranks[slot] < before, rank < own; wasAbove != isAbove {
			s.invalidate(slot)
		}
		s.ranks[slot] = rank
	}
	s.active = s.active[:0]
	for i := range s.Rules {
		if lowest := s.lowest(s.Rules[i].Others); lowest < own {
			s.active = append(s.active, rankedRule{&s.Rules[i], lowest})
		}
	}
	// The first rule that forbids a value then blames the highest agents, for the longest jump.
	slices.SortStableFunc(s.active, func(a, b rankedRule) int { return cmp.Compare(a.lowest, b.lowest) })
}

// Left counts the values that no stored nogood rules out.
func (s *Store) Left() int { return s.size - s.ruledOut }

// Hear takes in another agent's value, unless the view has a newer one or never met that agent.
func (s *Store) Hear(b Binding) {
	slot := s.Slot(b.Agent)
	if slot <= Own || b.Stamp < s.Stamps[slot] {
		return
	}
	s.Stamps[slot] = b.Stamp
	if s.Values[slot] != b.Value {
		s.Values[slot] = b.Value
		s.invalidate(slot)
	}
}

// Forget drops an agent's value, and the nogoods that name it.
func (s *Store) Forget(agent int) {
	slot := s.Slot(agent)
	s.Values[slot] = Unknown
	s.invalidate(slot)
}

// Agrees takes in whatever is new in a nogood, then reports whether the nogood matches the view.
func (s *Store) Agrees(nogood Nogood) bool {
	agrees := true
	for _, b := range nogood {
		slot := s.Slot(b.Agent)
		if slot < 0 {
			continue
		}
		if b.Stamp > s.Stamps[slot] {
			s.Hear(b)
		}
		agrees = agrees && s.Values[slot] == b.Value
	}
	return agrees
}

// Record rules out the agent's current value by a nogood that agrees with the view, and asks the
// strangers in it for a link. Of two nogoods it keeps the one whose lowest agent is higher.
func (s *Store) Record(port agent.Port, nogood Nogood) {
	slots := s.scratch[:0]
	for _, b := range nogood {
		slot, isNew := s.Meet(b.Agent)
		if isNew {
			s.Hear(b)
			port.Send(b.Agent, AddLink{Stamp: b.Stamp})
		}
		if slot != Own {
			slots = append(slots, slot)
		}
	}
	s.scratch = slots
	if value := s.Values[Own]; !s.isOut(value) || s.lowest(slots) < s.lowest(s.reasons[value].slots) {
		s.ruleOut(value, slots, maskOf(slots))
	}
}

// Choose returns a value that suits the higher agents: the current one if it does, or else the
// first. It reports false if every value is ruled out. The caller must take the value.
func (s *Store) Choose() (value int, found bool) {
	if current := s.Values[Own]; current != Unknown && !s.isOut(current) && s.passes(current, false) {
		s.news = 0
		return current, true
	}
	for value := range s.size {
		if !s.isOut(value) && s.passes(value, true) {
			s.news = 0
			return value, true
		}
	}
	return Unknown, false
}

// Resolve joins the reasons of all values, once Choose has failed. The lowest agent comes last.
func (s *Store) Resolve() Nogood {
	clear(s.blamed)
	slots := s.scratch[:0]
	for i := range s.reasons {
		for _, slot := range s.reasons[i].slots {
			if !s.blamed[slot] {
				s.blamed[slot] = true
				slots = append(slots, slot)
			}
		}
	}
	s.scratch = slots
	slices.SortFunc(slots, func(a, b int) int { return cmp.Compare(s.ranks[a], s.ranks[b]) })
	nogood := make(Nogood, len(slots))
	for i, slot := range slots {
		nogood[i] = s.Binding(slot)
	}
	return nogood
}

// Blamed reports whether the last resolvent names the agent in a slot.
func (s *Store) Blamed(slot int) bool { return s.blamed[slot] }

// passes checks a value against all active rules, or only those that news may have affected.
func (s *Store) passes(value int, all bool) bool {
	for _, r := range s.active {
		if (all || r.mask&s.news != 0) && s.Forbids(r.Rule, value) {
			s.ruleOut(value, r.Others, r.mask)
			return false
		}
	}
	return true
}

func (s *Store) isOut(value int) bool { return value < len(s.reasons) && s.reasons[value].holds }

func (s *Store) ruleOut(value int, slots []int, mask uint64) {
	for len(s.reasons) <= value {
		s.reasons = append(s.reasons, reason{})
	}
	r := &s.reasons[value]
	if !r.holds {
		s.ruledOut++
	}
	r.holds, r.mask, r.slots = true, mask, append(r.slots[:0], slots...)
}

// invalidate drops what rested on the agent in a slot.
func (s *Store) invalidate(slot int) {
	s.news |= bit(slot)
	before := s.ruledOut
	for i := range s.reasons {
		if r := &s.reasons[i]; r.holds && r.mask&bit(slot) != 0 && slices.Contains(r.slots, slot) {
			r.holds = false
			s.ruledOut--
		}
	}
	if s.OneConflictSet && s.ruledOut < before {
		for i := range s.reasons {
			s.reasons[i].holds = false
		}
		s.ruledOut = 0
	}
}

// lowest is the rank of the lowest agent in slots.
func (s *Store) lowest(slots []int) int {
	lowest := math.MinInt
	for _, slot := range slots {
		lowest = max(lowest, s.ranks[slot])
	}
	return lowest
}
