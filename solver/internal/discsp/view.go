package discsp

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

const (
	// Own is the slot of the agent that keeps the view.
	Own = 0
	// Unknown stands for a value not heard yet, or forgotten.
	Unknown = -1
)

// View is what one agent believes the values to be. Its neighbours take the slots from 1.
type View struct {
	Index
	Values []int // by slot
	Stamps []int // by slot
	Rules  []Rule
}

// Rule is a constraint on the view's own variable.
type Rule struct {
	*agent.Constraint
	Others []int // the slots of the rest of its scope

	slots []int // of the whole scope, in its order
	tuple []int
	mask  uint64 // of Others
}

// NewView returns a view that has met the neighbours, and knows no value.
func NewView(given *agent.View, constraints []*agent.Constraint) *View {
	v := &View{Index: NewIndex(len(given.Sizes)), Rules: make([]Rule, len(constraints))}
	v.Meet(given.Self)
	for _, neighbour := range given.Neighbours {
		v.Meet(neighbour)
	}
	for i, c := range constraints {
		arity := len(c.Scope)
		space := make([]int, 3*arity)
		r := Rule{Constraint: c, slots: space[:arity], tuple: space[arity : 2*arity], Others: space[2*arity : 2*arity]}
		for j, member := range c.Scope {
			r.slots[j] = v.Slot(member)
			if member != given.Self {
				r.Others = append(r.Others, r.slots[j])
			}
		}
		r.mask = maskOf(r.Others)
		v.Rules[i] = r
	}
	return v
}

// Meet returns an agent's slot, and whether it had to make one.
func (v *View) Meet(agent int) (slot int, isNew bool) {
	slot, isNew = v.Add(agent)
	if isNew {
		v.Values = append(v.Values, Unknown)
		v.Stamps = append(v.Stamps, 0)
	}
	return slot, isNew
}

// Binding returns what the view holds in a slot.
func (v *View) Binding(slot int) Binding {
	return Binding{Agent: v.Agents[slot], Value: v.Values[slot], Stamp: v.Stamps[slot]}
}

// Take makes value the agent's own, and reports whether that is a change.
func (v *View) Take(port agent.Port, value int) bool {
	if value == v.Values[Own] {
		return false
	}
	v.Values[Own] = value
	v.Stamps[Own]++
	port.Assign(value)
	return true
}

// Forbids reports whether a rule forbids a value of the agent's own, given the others' values.
// A rule forbids nothing while one of those is unknown.
func (v *View) Forbids(r *Rule, value int) bool {
	for i, slot := range r.slots {
		if slot == Own {
			r.tuple[i] = value
		} else if r.tuple[i] = v.Values[slot]; r.tuple[i] == Unknown {
			return false
		}
	}
	return r.Cost(r.tuple) > 0
}

// LastTuple returns a copy of the values that [View.Forbids] last checked.
func (r *Rule) LastTuple() []int { return slices.Clone(r.tuple) }

// maskOf folds slots into one word. Sets whose masks share no bit share no slot.
func maskOf(slots []int) uint64 {
	var mask uint64
	for _, slot := range slots {
		mask |= bit(slot)
	}
	return mask
}

func bit(slot int) uint64 { return 1 << (slot & 63) }
