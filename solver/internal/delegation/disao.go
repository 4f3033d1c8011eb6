package delegation

import (
	"cmp"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// bytesPerLink is what the two ends of an added link hold for it.
const bytesPerLink = 256

// member is an agent with what ranks it.
type member struct{ Agent, Degree int }

func ownMember(view *agent.View) member {
	if view.Options[rankingOption.Name] == "given" {
		return member{Agent: view.Self}
	}
	return member{Agent: view.Self, Degree: len(view.Neighbours)}
}

// rank is smaller for a higher agent. The solver's order breaks ties of degree.
func (m member) rank(agents int) int { return m.Agent - m.Degree*agents }

func compareMembers(a, b member) int {
	return cmp.Or(cmp.Compare(b.Degree, a.Degree), cmp.Compare(a.Agent, b.Agent))
}

func agentsOf(members []member) []int {
	agents := make([]int, len(members))
	for i, m := range members {
		agents[i] = m.Agent
	}
	return agents
}

// disAO is one agent's part in Distributed Agent Ordering (Hamadi 2005). Neighbours exchange
// degrees, which splits them into parents and children.
//
// The extension then links any two agents that share a child, from the bottom up. An agent that has
// heard from all its children tells its parents who they all are. Each of those takes the higher
// ones as parents, and the lower ones as children, from whom it must now hear too.
type disAO struct {
	view     *agent.View
	self     member
	extends  bool
	degrees  map[int]int
	parents  []member
	children []member

	ungreeted    int
	unreported   int
	lowestParent map[int]int // by child, once it has reported
}

func newDisAO(view *agent.View, extends bool) *disAO {
	self := ownMember(view)
	return &disAO{
		view: view, self: self, extends: extends,
		degrees:      map[int]int{self.Agent: self.Degree},
		ungreeted:    len(view.Neighbours),
		lowestParent: map[int]int{},
	}
}

func (d *disAO) start(port agent.Port) {
	var m agent.Message = greeting{d.self.Degree}
	for _, neighbour := range d.view.Neighbours {
		port.Send(neighbour, m)
	}
}

func (d *disAO) rankOf(agent int) int {
	return member{agent, d.degrees[agent]}.rank(len(d.view.Sizes))
}

func (d *disAO) greeted(from int, m greeting) {
	d.ungreeted--
	d.link(member{from, m.Degree})
}

func (d *disAO) reported(m parents) {
	d.link(m.Sender)
	d.unreported--
	lowest := m.Parents[len(m.Parents)-1]
	d.lowestParent[m.Sender.Agent] = lowest.Agent
	if lowest != d.self {
		d.link(lowest) // its own report will name all the others
		return
	}
	for _, other := range m.Parents {
		d.link(other)
	}
}

func (d *disAO) link(other member) {
	if _, known := d.degrees[other.Agent]; known {
		return
	}
	d.degrees[other.Agent] = other.Degree
	if compareMembers(other, d.self) < 0 {
		d.parents = append(d.parents, other)
		return
	}
	d.children = append(d.children, other)
	if d.extends {
		d.unreported++
	}
}

// finish reports whether the agent now knows all its parents and children, and if so sorts them.
func (d *disAO) finish(port agent.Port) bool {
	if d.ungreeted > 0 || d.unreported > 0 {
		return false
	}
	slices.SortFunc(d.parents, compareMembers)
	slices.SortFunc(d.children, compareMembers)
	if d.extends {
		if !port.Reserve(int64(len(d.parents)) * bytesPerLink) {
			return false
		}
		var m agent.Message = parents{Sender: d.self, Parents: d.parents}
		for _, parent := range d.parents {
			port.Send(parent.Agent, m)
		}
	}
	return true
}
