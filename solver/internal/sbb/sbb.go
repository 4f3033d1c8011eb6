// Package sbb is Synchronous Branch and Bound (Hirayama and Yokoo, 1997).
//
// The agents stand in a chain and pass one partial assignment along it. Each extends it with a
// value that keeps its cost below the best complete assignment so far, or sends it back when it has
// none left. Only one agent works at a time, so cycles and messages are about equal, and both are
// exponential in the number of variables at worst.
//
// Beyond the paper, costs are n-ary and summed, and the token carries what is needed for a lower
// bound at any moment: every assignment extends either a branch that was closed or one that is
// still open, so none costs less than the cheapest of those.
package sbb

import (
	"cmp"
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:    "sbb",
	Summary: "synchronous branch and bound: one partial assignment passed along a chain",
	Options: []agent.Option{{
		Name:    "values",
		Summary: "the order in which an agent tries its values",
		Default: "cheapest",
		Choices: []string{"cheapest", "domain"},
	}},
	Messages:    []agent.Message{Extend{}, Back{}, Stop{}},
	New:         newSearcher,
	Chain:       true,
	NoSeparator: true,
}}

// branch is a value with the cost of the partial assignment that it makes.
type branch struct {
	value int
	cost  float64
	least float64 // of this branch and those to be tried after it
}

const branchBytes = 24

type searcher struct {
	view          *agent.View
	cheapestFirst bool

	// Made when the search first gets here, since a short run may never do so.
	needed   []int // the agents in this one's constraints, ascending, so itself last
	values   []int // theirs, in path
	argument []int
	places   []int // in needed, of each constraint's scope, one after another

	path     *Step
	open     float64  // the cheapest untried branch of the earlier agents
	branches []branch // this agent's, under path
	tried    int
}

func newSearcher(view *agent.View) agent.Agent {
	return &searcher{view: view, cheapestFirst: view.Options["values"] != "domain"}
}

func (s *searcher) Start(port agent.Port) {
	if s.view.Self == 0 {
		s.extend(port, Extend{Open: math.Inf(1), Bounds: Bounds{Cutoff: s.view.Limit, Closed: math.Inf(1)}})
	}
}

func (s *searcher) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case Extend:
			s.extend(port, m)
		case Back:
			s.advance(port, m.Bounds)
		case Stop:
			port.Done()
		}
	}
}

// extend prices every value under a new partial assignment, and tries the first.
func (s *searcher) extend(port agent.Port, m Extend) {
	if s.branches == nil && !s.prepare(port) {
		return
	}
	s.follow(m.Path)
	s.open, s.branches, s.tried = m.Open, s.branches[:0], 0
	for value := range s.view.Sizes[s.view.Self] {
		if cost := s.price(value, m.Cost, m.Cutoff); cost < m.Cutoff {
			s.branches = append(s.branches, branch{value: value, cost: cost})
		} else {
			m.Closed = min(m.Closed, cost)
		}
	}
	if s.cheapestFirst && len(s.branches) > 1 {
		slices.SortFunc(s.branches, func(a, b branch) int { return cmp.Or(cmp.Compare(a.cost, b.cost), a.value-b.value) })
	}
	least := math.Inf(1)
	for i := len(s.branches) - 1; i >= 0; i-- {
		least = min(least, s.branches[i].cost)
		s.branches[i].least = least
	}
	s.advance(port, m.Bounds)
}

// advance passes the token on with the next value that can still win, or else back.
func (s *searcher) advance(port agent.Port, bounds Bounds) {
	self := s.view.Self
	for s.tried < len(s.branches) {
		b := s.branches[s.tried]
		s.tried++
		if b.cost >= bounds.Cutoff {
			bounds.Closed = min(bounds.Closed, b.cost)
			continue
		}
		path := &Step{Value: b.value, Earlier: s.path}
		if self+1 < len(s.view.Sizes) {
			port.Prove(min(bounds.Closed, s.open, b.least))
			port.Send(self+1, Extend{Path: path, Cost: b.cost, Open: s.cheapestUntried(), Bounds: bounds})
			return
		}
		port.Offer(path.assignment())
		bounds = Bounds{Cutoff: b.cost - s.view.ErrorBound, Closed: min(bounds.Closed, b.cost)}
		if bounds.Cutoff <= s.view.Threshold {
			s.stop(port, max(s.view.Threshold, min(bounds.Closed, s.cheapestUntried())))
			return
		}
	}
	if self == 0 {
		s.stop(port, bounds.Closed)
		return
	}
	port.Send(self-1, Back{bounds})
}

func (s *searcher) cheapestUntried() float64 {
	if s.tried < len(s.branches) {
		return min(s.open, s.branches[s.tried].least)
	}
	return s.open
}

func (s *searcher) stop(port agent.Port, bound float64) {
	port.Prove(bound)
	port.Done()
	for other := range s.view.Sizes {
		if other != s.view.Self {
			port.Send(other, Stop{})
		}
	}
}

func (s *searcher) prepare(port agent.Port) bool {
	size := s.view.Sizes[s.view.Self]
	if !port.Reserve(int64(size) * branchBytes) {
		return false
	}
	s.branches = make([]branch, 0, size)
	total := 1
	for _, c := range s.view.Evaluates {
		total += len(c.Scope)
	}
	room := make([]int, 4*total)
	s.needed, s.values, s.argument, s.places = room[:0], room[total:2*total], room[2*total:3*total], room[3*total:][:0]
	s.needed = append(s.needed, s.view.Self)
	for _, c := range s.view.Evaluates {
		s.needed = append(s.needed, c.Scope...)
	}
	slices.Sort(s.needed)
	s.needed = slices.Compact(s.needed)
	for _, c := range s.view.Evaluates {
		for _, v := range c.Scope {
			place, _ := slices.BinarySearch(s.needed, v)
			s.places = append(s.places, place)
		}
	}
	return true
}

// follow reads the needed values off a new path, as far back as it differs from the old one.
func (s *searcher) follow(path *Step) {
	old := s.path
	s.path = path
	for at, i := s.view.Self-1, len(s.needed)-2; i >= 0 && path != old; at-- {
		if s.needed[i] == at {
			s.values[i] = path.Value
			i--
		}
		if path = path.Earlier; old != nil {
			old = old.Earlier
		}
	}
}

// price adds this agent's constraints to cost, and stops once that reaches cutoff.
func (s *searcher) price(value int, cost, cutoff float64) float64 {
	s.values[len(s.needed)-1] = value
	places := s.places
	for _, c := range s.view.Evaluates {
		argument := s.argument[:len(c.Scope)]
		for i := range argument {
			argument[i] = s.values[places[i]]
		}
		places = places[len(argument):]
		if cost += c.Cost(argument); cost >= cutoff {
			break
		}
	}
	return cost
}
