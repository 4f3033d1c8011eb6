package decentralised

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

const none = -1

// link is what an agent knows of one neighbour.
type link struct {
	gone    bool      // it has its place
	crossed bool      // by this survey's token
	below   *surveyed // set if this survey first reached it from here
}

type node struct {
	view  *agent.View
	links []link // by place in View.Neighbours
	done  bool

	// The current survey. Neighbours are named by place.
	top, steps int
	parent     int
	probing    int // the neighbour that has the token
	cluster    surveyed
	deepest    int    // the child that leads to cluster.Routes.First; none for this agent
	down       routes // through the clusters that hang from this agent
	longest    int    // the child in which down.First starts
}

func (n *node) Start(port agent.Port) {
	if n.view.Self == 0 {
		n.join(port, 0, 0, none)
	}
}

func (n *node) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		if n.done {
			return
		}
		from, _ := slices.BinarySearch(n.view.Neighbours, e.From)
		switch m := e.Message.(type) {
		case *probe:
			if m.Top != n.top {
				n.join(port, m.Top, m.Steps+1, from)
				continue
			}
			n.links[from].crossed = true
			port.Send(e.From, &seen{n.steps})
		case *seen:
			n.cluster.Low = min(n.cluster.Low, m.Steps)
			n.explore(port, from+1)
		case *surveyed:
			n.absorb(from, m)
			n.explore(port, from+1)
		case *seek:
			if n.deepest == none {
				n.seek(port, m.Up)
			} else {
				port.Send(n.view.Neighbours[n.deepest], m)
			}
		case *placed:
			n.hearPlaced(port, from, m)
		}
	}
}

func (n *node) hearPlaced(port agent.Port, from int, m *placed) {
	n.links[from].gone = true
	switch {
	case m.Role == follower:
		n.place(port, m.Depth+1, func(child int) bool { return !n.hangs(n.links[child].below) })
	case m.Role == leader:
		n.join(port, m.Depth+1, 0, none)
	case from == n.probing && n.top >= 0:
		// The token crossed this notice, and will get no other answer.
		n.explore(port, from+1)
	}
}

// join takes the token of a new survey.
func (n *node) join(port agent.Port, top, steps, parent int) {
	*n = node{view: n.view, links: n.links, top: top, steps: steps, parent: parent, deepest: none, longest: none}
	n.cluster = surveyed{Low: steps, Members: 1}
	for i, l := range n.links {
		n.links[i] = link{gone: l.gone, crossed: i == parent}
	}
	n.explore(port, 0)
}

// explore passes the token to the first open neighbour from a place on, or else back.
func (n *node) explore(port agent.Port, next int) {
	for ; next < len(n.links); next++ {
		if l := n.links[next]; !l.gone && !l.crossed {
			n.probing = next
			port.Send(n.view.Neighbours[next], &probe{n.top, n.steps})
			return
		}
	}
	n.probing = none
	if n.parent == none {
		n.seek(port, 0)
		return
	}
	if n.cluster.Routes.add(n.down.First) {
		n.deepest = none
	}
	report := n.cluster
	port.Send(n.view.Neighbours[n.parent], &report)
}

// hangs reports whether a child's cluster is joined to the rest only through this agent.
func (n *node) hangs(child *surveyed) bool { return child.Low >= n.steps }

func (n *node) absorb(child int, m *surveyed) {
	n.links[child].below = m
	if n.hangs(m) {
		if n.down.add(m.Members + m.Routes.First) {
			n.longest = child
		}
		return
	}
	n.cluster.Low = min(n.cluster.Low, m.Low)
	n.cluster.Members += m.Members
	if n.cluster.Routes.add(m.Routes.First) {
		n.deepest = child
	}
	n.cluster.Routes.add(m.Routes.Second)
}

// seek finds the middle here, or in the cluster below, or passes the search on. Up is the longest
// route from here that starts towards the leader.
func (n *node) seek(port agent.Port, up int) {
	other := max(up, n.down.Second)
	if n.down.First <= other+1 {
		n.place(port, n.top, func(int) bool { return false })
		return
	}
	cluster := n.links[n.longest].below
	if back := cluster.Members + max(other, cluster.Routes.Second); cluster.Routes.First >= back {
		port.Send(n.view.Neighbours[n.longest], &seek{back})
		return
	}
	n.place(port, n.top, func(child int) bool { return child == n.longest })
}

// place takes a depth, and tells the neighbours. Some children of the survey follow in the same
// cluster. Every other cluster of this agent's is the start of a part, and gets one leader.
func (n *node) place(port agent.Port, depth int, follows func(child int) bool) {
	notices := [...]*placed{{depth, bystander}, {depth, follower}, {depth, leader}}
	for i, l := range n.links {
		role := bystander
		switch {
		case l.gone:
			continue
		case l.below != nil && follows(i):
			role = follower
		case l.below != nil && n.hangs(l.below), i == n.parent:
			role = leader
		}
		port.Send(n.view.Neighbours[i], notices[role])
	}
	n.done = true
	port.Assign(depth)
	port.Done()
}
