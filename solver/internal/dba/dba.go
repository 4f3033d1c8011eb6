// Package dba is the Distributed Breakout Algorithm (Yokoo and Hirayama, 1996), a local search
// for satisfaction.
//
// Each agent weighs its constraints, and wants the value that breaks the least weight. In a round,
// neighbours exchange values and then improvements, and the largest improvement around is made.
// An agent that breaks a constraint where nobody around can improve is in a quasi-local minimum.
// It breaks out by adding 1 to the weight of each constraint that it breaks.
//
// The agents detect a solution by a counter. It is 0 at an agent that breaks a constraint, and
// otherwise one more than the least around. So a counter above d means that in some round all
// agents within distance d were satisfied.
//
// Departures from the paper:
//   - It gives the agents an upper bound on the distance between any two. Here agent 0 learns how
//     far its farthest agent is, from the same messages, and alone declares the solution.
//   - A weight belongs to a constraint, of any arity, and not to a pair of values.
//
// DBA cannot show that there is no solution.
package dba

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/neighbourhood"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:         "dba",
	Summary:      "local search for satisfaction, which raises the weights of the constraints that it is stuck on",
	Options:      []agent.Option{neighbourhood.RoundsOption("10000"), neighbourhood.InitialOption},
	Messages:     []agent.Message{&ok{}, &improve{}, &solved{}},
	New:          func(view *agent.View) agent.Agent { return &breaker{view: view} },
	Incomplete:   true,
	Satisfaction: true,
	Symmetric:    true,
}}

type ok struct{ Value int }

func (m *ok) String() string { return fmt.Sprint("OK? ", m.Value) }

type improve struct {
	Gain    int
	Counter int // the termination counter
	// Reach is the greatest distance from agent 0 that the sender has heard of, plus 1. It is 0
	// until news from agent 0 has come that far.
	Reach int
}

func (m *improve) String() string { return fmt.Sprintf("IMPROVE %d, counter %d", m.Gain, m.Counter) }

type solved struct{}

func (*solved) String() string { return "SOLVED" }

type breaker struct {
	view    *agent.View
	around  neighbourhood.Neighbourhood
	weights []int // by term
	broken  []int // the weight that each own value breaks
	current *ok
	over    bool

	round, rounds  int // from 1; the last, or 0
	counter, reach int

	// This round.
	values, improves int      // messages heard
	own              *improve // nil until it is sent
	best             int
	others           improve // the greatest gain and reach, and the least counter
	rival            int     // the first neighbour with that gain
}

func (a *breaker) Start(port agent.Port) {
	if !a.around.Init(port, a.view) {
		a.over = true
		return
	}
	a.weights = slices.Repeat([]int{1}, len(a.around.Terms))
	a.broken = make([]int, a.view.Sizes[a.view.Self])
	a.round, a.rounds = 1, neighbourhood.Rounds(a.view)
	if a.view.Self == 0 {
		a.reach = 1
	}
	a.move(port, neighbourhood.Initial(a.view))
	a.around.Broadcast(port, a.current)
}

func (a *breaker) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		if a.over {
			return
		}
		switch m := e.Message.(type) {
		case *ok:
			a.around.Set(a.around.Place(e.From), m.Value)
			a.values++
		case *improve:
			a.hear(e.From, m)
		case *solved:
			a.finish(port)
		}
		if a.own == nil && a.values == a.around.Len() {
			a.sendImprove(port)
		}
		if a.own != nil && a.improves == a.around.Len() {
			a.endRound(port)
		}
	}
}

func (a *breaker) hear(from int, m *improve) {
	if a.improves++; a.improves == 1 {
		a.others, a.rival = *m, from
	}
	if m.Gain > a.others.Gain || m.Gain == a.others.Gain && from < a.rival {
		a.others.Gain, a.rival = m.Gain, from
	}
	a.others.Counter = min(a.others.Counter, m.Counter)
	a.others.Reach = max(a.others.Reach, m.Reach)
}

func (a *breaker) sendImprove(port agent.Port) {
	if a.around.Refresh() {
		clear(a.broken)
		for i := range a.around.Terms {
			a.charge(i, a.weights[i])
		}
	}
	least, ties := slices.Min(a.broken), 0
	gain := a.broken[a.current.Value] - least
	for v, weight := range a.broken {
		if gain > 0 && weight == least {
			if ties++; a.view.Rand.IntN(ties) == 0 {
				a.best = v
			}
		}
	}
	if a.counter++; a.broken[a.current.Value] > 0 {
		a.counter = 0
	}
	a.values, a.own = 0, &improve{gain, a.counter, a.reach}
	a.around.Broadcast(port, a.own)
}

// charge adds a weight to each value that breaks a term.
func (a *breaker) charge(term, weight int) {
	for v, cost := range a.around.Terms[term].Row {
		if cost > 0 {
			a.broken[v] += weight
		}
	}
}

func (a *breaker) endRound(port agent.Port) {
	switch gain := a.own.Gain; {
	case gain == 0 && a.others.Gain == 0:
		a.breakOut()
	case gain > a.others.Gain || gain == a.others.Gain && a.view.Self < a.rival:
		a.move(port, a.best)
	}
	a.counter = min(a.counter, a.others.Counter)
	if a.reach == 0 && a.others.Reach > 0 {
		a.reach = a.round + 1 // news from agent 0 goes one step a round
	}
	a.reach = max(a.reach, a.others.Reach)
	a.own, a.improves = nil, 0

	// News of an agent at distance d is back by round 2d, so by now there is none farther.
	knowsReach := a.view.Self == 0 && a.round >= 2*a.reach
	switch {
	case knowsReach && a.counter >= a.reach:
		a.finish(port)
	case a.round == a.rounds:
		a.over = true
		port.Done()
	default:
		a.round++
		a.around.Broadcast(port, a.current)
	}
}

func (a *breaker) breakOut() {
	if a.broken[a.current.Value] == 0 {
		return
	}
	for i := range a.around.Terms {
		if a.around.Terms[i].Row[a.current.Value] > 0 {
			a.weights[i]++
			a.charge(i, 1)
		}
	}
}

func (a *breaker) move(port agent.Port, to int) {
	a.current = &ok{to}
	port.Assign(to)
}

func (a *breaker) finish(port agent.Port) {
	a.over = true
	a.around.Broadcast(port, &solved{})
	port.Done()
}
