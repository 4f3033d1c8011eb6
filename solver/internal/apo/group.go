package apo

import "github.com/pipeplan/pipeplan/solver/internal/discsp"

// peer is what an agent knows of a linked agent, or of itself, besides its value.
type peer struct {
	tables     []table
	introduced bool
	member     bool // of the group
	priority   int
	wants      bool

	toldStamp  int // the status that it was last sent; 0 before the introduction
	toldWants  bool
	toldTuples int
}

// group is the paper's good_list: the linked agents that known constraints connect to this one.
type group struct {
	view    *discsp.View
	peers   []peer      // by slot
	members []int       // slots, in the order of joining; Own first
	border  map[int]int // by outsider: how often the members' constraints name it
}

// link returns an agent's slot, and whether it had to make one.
func (g *group) link(agent int) (slot int, isNew bool) {
	slot, isNew = g.view.Meet(agent)
	if isNew {
		g.peers = append(g.peers, peer{})
	}
	return slot, isNew
}

// introduce records an agent's constraints, and admits whomever they connect to the group.
func (g *group) introduce(slot int, tables []table) {
	g.peers[slot].tables, g.peers[slot].introduced = tables, true
	if slot != discsp.Own && g.border[g.view.Agents[slot]] == 0 {
		return
	}
	next := len(g.members)
	for g.admit(slot); next < len(g.members); next++ {
		for _, t := range g.peers[g.members[next]].tables {
			for _, other := range t.Scope {
				switch slot := g.view.Slot(other); {
				case slot < 0 || !g.peers[slot].introduced:
					g.border[other]++
				case !g.peers[slot].member:
					g.admit(slot)
				}
			}
		}
	}
	g.peers[discsp.Own].priority = max(g.peers[discsp.Own].priority, len(g.members))
}

func (g *group) admit(slot int) {
	g.peers[slot].member = true
	g.members = append(g.members, slot)
	delete(g.border, g.view.Agents[slot])
}

// closestOutsider is the agent most tied to the group, or −1 if the group is the whole component.
func (g *group) closestOutsider() int {
	closest := -1
	for outsider, ties := range g.border {
		if most := g.border[closest]; ties > most || ties == most && outsider < closest {
			closest = outsider
		}
	}
	return closest
}

// outranks compares the agents in two slots: by priority, then by the solver's order.
func (g *group) outranks(slot, other int) bool {
	if p, q := g.peers[slot].priority, g.peers[other].priority; p != q {
		return p > q
	}
	return g.view.Agents[slot] < g.view.Agents[other]
}

// expectsAbove reports whether another agent, above the one in a slot, wants to mediate.
func (g *group) expectsAbove(slot int) bool {
	for other := discsp.Own + 1; other < len(g.peers); other++ {
		if g.peers[other].wants && g.outranks(other, slot) {
			return true
		}
	}
	return false
}
