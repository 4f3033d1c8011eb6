package abt

import (
	"cmp"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// The heuristics of ABT_DO.
const (
	byNogood = "nogood"
	byDomain = "domain"
	atRandom = "random"
)

// bytesPerPeer is what an agent of ABT_DO holds for each other agent: its place in the order, its
// position, its values left, and a proposal on its way there.
const bytesPerPeer = 16 + 8 + 8 + 32

// order lists all agents, the highest first. Its counters are a time stamp. It is never changed.
type order []place

type place struct{ Agent, Counter int }

// newerThan compares time stamps. Two orders name the same agents as far as their counters agree.
func (o order) newerThan(other order) bool {
	for i, p := range o {
		if p.Counter != other[i].Counter {
			return p.Counter > other[i].Counter
		}
	}
	return false
}

// renewedAt is a copy with the time stamp of a proposal by the agent at a position.
func (o order) renewedAt(position int) order {
	renewed := slices.Clone(o)
	renewed[position].Counter++
	for i := position + 1; i < len(renewed); i++ {
		renewed[i].Counter = 0
	}
	return renewed
}

// ordering is one agent's knowledge of the dynamic order.
type ordering struct {
	view      *agent.View
	heuristic string
	current   order
	positions []int // by agent
	left      []int // by agent: its values not ruled out, when last heard
}

// start takes the solver's order as the first. It reports false if memory does not allow it.
func (o *ordering) start(port agent.Port) bool {
	agents := len(o.view.Sizes)
	if !port.Reserve(int64(agents) * bytesPerPeer) {
		return false
	}
	o.current = make(order, agents)
	for i := range o.current {
		o.current[i].Agent = i
	}
	o.positions = make([]int, agents)
	o.left = slices.Clone(o.view.Sizes)
	o.locate()
	return true
}

// consider adopts a proposal if it is newer. The positions are stale until locate is called.
func (o *ordering) consider(proposal order) bool {
	newer := proposal.newerThan(o.current)
	if newer {
		o.current = proposal
	}
	return newer
}

func (o *ordering) locate() {
	for position, p := range o.current {
		o.positions[p.Agent] = position
	}
}

func (o *ordering) positionOf(agent int) int { return o.positions[agent] }

func (o *ordering) compareLeft(a, b place) int { return cmp.Compare(o.left[a.Agent], o.left[b.Agent]) }

// preferred picks which of two objectors to move up: the higher, if it is below this agent.
func (o *ordering) preferred(held, other int) int {
	if position := o.positions[other]; position > o.positions[o.view.Self] && (held == nobody || position < o.positions[held]) {
		return other
	}
	return held
}

func (o *ordering) lowestIn(bindings discsp.Nogood) int {
	return slices.MaxFunc(bindings, func(a, b discsp.Binding) int {
		return cmp.Compare(o.positions[a.Agent], o.positions[b.Agent])
	}).Agent
}

// propose reorders the lower agents after a change of value, and tells them. It sends no proposal
// that moves nobody, which would only wipe out the orders that lower agents have found.
func (o *ordering) propose(port agent.Port, objector, left int) {
	own := o.positions[o.view.Self]
	switch below := o.current[own+1:]; {
	case len(below) < 2,
		o.heuristic == byNogood && (objector == nobody || objector == below[0].Agent),
		o.heuristic == byDomain && slices.IsSortedFunc(below, o.compareLeft):
		return
	}
	proposal := o.current.renewedAt(own)
	lower := proposal[own+1:]
	switch o.heuristic {
	case byNogood:
		copy(lower[1:], lower[:o.positions[objector]-own-1])
		lower[0].Agent = objector
	case byDomain:
		slices.SortStableFunc(lower, o.compareLeft)
	case atRandom:
		o.view.Rand.Shuffle(len(lower), func(i, j int) { lower[i], lower[j] = lower[j], lower[i] })
	}
	o.current = proposal
	o.locate()
	var m agent.Message = reorder{Order: proposal, Left: left}
	for _, p := range lower {
		port.Send(p.Agent, m)
	}
}
