// Package decentralised lets agents build a shallow pseudo-tree by messages between neighbours
// (Chechetka and Sycara, "A Decentralized Variable Ordering Method for Distributed Constraint
// Optimization", 2005).
//
// A cluster is a largest set of agents in which any two lie on a cycle. With its clusters taken as
// nodes, the constraint graph is a tree. The middle of the longest route through that tree, one
// agent or one cluster, goes on top of the pseudo-tree. A cluster is ordered depth-first. What is
// left falls into parts that share no constraint, and each part does the same, alongside the
// others. The paper bounds the depth by √(2k·|V|), where k is the size of the largest cluster.
//
// The paper spells out only the case without cycles. Here each part takes three steps:
//
//  1. Survey. A token goes depth-first from the part's leader. On its way back it finds the
//     clusters, by Tarjan's low points, and the longest route down from each agent. Crossing a
//     cluster counts as visiting all of it.
//  2. Seek. A second token follows the longest route to its middle.
//  3. Place. The agents there take their depths, and name a leader in each part that is left.
//
// Without cycles, that picks the paper's agent: the one whose longest route is shortest.
package decentralised

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Algorithm orders one component. Each agent ends by giving Port.Assign its depth, from 0.
var Algorithm = agent.Algorithm{
	Name:        "decentralised",
	NoSeparator: true,
	Messages:    []agent.Message{&probe{}, &seen{}, &surveyed{}, &seek{}, &placed{}},
	New: func(view *agent.View) agent.Agent {
		return &node{view: view, links: make([]link, len(view.Neighbours)), top: -1}
	},
}

// probe is the survey's token, going down.
type probe struct {
	Top   int // the depth that the part's first agent will get; it tells surveys apart
	Steps int // from the leader to the sender
}

func (m *probe) String() string { return fmt.Sprintf("PROBE for depth %d, step %d", m.Top, m.Steps) }

// seen returns the token from an agent that is already on its path.
type seen struct{ Steps int }

func (m *seen) String() string { return fmt.Sprint("SEEN at step ", m.Steps) }

// surveyed returns the token with what it found of the cluster that holds sender and receiver,
// from the sender down.
type surveyed struct {
	Low     int // the earliest step of the token's path that is linked to there
	Members int
	Routes  routes // down from two of those members, out of the cluster
}

func (m *surveyed) String() string {
	return fmt.Sprintf("SURVEYED low %d, %d members, routes %v", m.Low, m.Members, m.Routes)
}

// seek goes to the member of a cluster that has the longest route down.
type seek struct {
	Up int // that member's longest route the other way
}

func (m *seek) String() string { return fmt.Sprint("SEEK with a route of ", m.Up) }

// placed tells a neighbour that the sender has left the graph, and what follows for it.
type placed struct {
	Depth int
	Role  role
}

type role int

const (
	bystander role = iota
	follower       // it is in the sender's cluster, and comes next
	leader         // it surveys its part
)

func (m *placed) String() string {
	return fmt.Sprintf("PLACED at depth %d%s", m.Depth, map[role]string{follower: ", follow", leader: ", lead"}[m.Role])
}

// routes are the two longest of some routes, in steps.
type routes struct{ First, Second int }

// add reports whether the route is the longest so far.
func (r *routes) add(length int) bool {
	if length > r.First {
		r.First, r.Second = length, r.First
		return true
	}
	r.Second = max(r.Second, length)
	return false
}
