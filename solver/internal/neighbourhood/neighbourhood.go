// Package neighbourhood is what an agent of a local search knows: its neighbours' values, and what
// each of its own values would cost beside them.
package neighbourhood

import (
	"errors"
	"slices"
	"strconv"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Neighbourhood keeps a row of costs for each constraint, one cost for each own value. A row is
// worked out again only after another variable of its constraint has moved.
type Neighbourhood struct {
	// A round without moves reads only these, and seldom leaves the processor's cache for them.
	neighbours []neighbour // by place in View.Neighbours
	stale      bool
	few        [6]neighbour // backs a short list

	Terms  []Term  // in the order of View.Constraints
	shared [][]int // by place, the terms that hold that neighbour
}

type neighbour struct{ agent, value int32 }

// Term is one constraint.
type Term struct {
	Row []float64 // by own value, as of the last Refresh

	constraint *agent.Constraint
	arguments  []int // the values of its scope
	own        int   // this agent's place there
	stale      bool
}

// argumentOf is a neighbour's place in the scope. With two variables it needs no look at the
// scope, which on a large problem would miss the cache.
func (t *Term) argumentOf(neighbour int) int {
	if len(t.arguments) == 2 {
		return 1 - t.own
	}
	return slices.Index(t.constraint.Scope, neighbour)
}

// Init reports false if memory ran out. It leaves the caller room for a few rows of its own.
// The neighbourhood must not be copied afterwards.
func (n *Neighbourhood) Init(port agent.Port, view *agent.View) bool {
	const spareRows, wordsPerNeighbour = 8, 5
	size, arity := view.Sizes[view.Self], 0
	for _, c := range view.Constraints {
		arity += len(c.Scope)
	}
	if !port.Reserve(8 * (int64(size)*int64(len(view.Constraints)+spareRows) + int64(2*arity+wordsPerNeighbour*len(view.Neighbours)))) {
		return false
	}
	*n = Neighbourhood{
		Terms:  make([]Term, len(view.Constraints)),
		shared: make([][]int, len(view.Neighbours)),
		stale:  true,
	}
	n.neighbours = n.few[:0]
	for _, v := range view.Neighbours {
		n.neighbours = append(n.neighbours, neighbour{agent: int32(v)})
	}
	rows, arguments := make([]float64, size*len(n.Terms)), make([]int, arity)
	for i, c := range view.Constraints {
		n.Terms[i] = Term{rows[:size], c, arguments[:len(c.Scope)], slices.Index(c.Scope, view.Self), true}
		rows, arguments = rows[size:], arguments[len(c.Scope):]
		for _, v := range c.Scope {
			if v != view.Self {
				place := n.Place(v)
				n.shared[place] = append(n.shared[place], i)
			}
		}
	}
	return true
}

// Len is the number of neighbours.
func (n *Neighbourhood) Len() int { return len(n.neighbours) }

// Place finds a neighbour in View.Neighbours.
func (n *Neighbourhood) Place(neighbour int) int {
	// A binary search with no branch to mispredict: this runs once a message.
	place := 0
	for span := len(n.neighbours); span > 1; span -= span / 2 {
		notPast := (int(n.neighbours[place+span/2].agent) - neighbour - 1) >> 63
		place += span / 2 & notPast
	}
	return place
}

// Shared lists the terms that hold the neighbour at a place, ascending.
func (n *Neighbourhood) Shared(place int) []int { return n.shared[place] }

// Value is that of the neighbour at a place.
func (n *Neighbourhood) Value(place int) int { return int(n.neighbours[place].value) }

// Agent is the neighbour at a place.
func (n *Neighbourhood) Agent(place int) int { return int(n.neighbours[place].agent) }

// Set records the value of the neighbour at a place.
func (n *Neighbourhood) Set(place, value int) {
	if n.Value(place) == value {
		return
	}
	n.neighbours[place].value, n.stale = int32(value), true
	for _, i := range n.shared[place] {
		t := &n.Terms[i]
		t.arguments[t.argumentOf(n.Agent(place))], t.stale = value, true
	}
}

// Refresh brings the rows up to date, and reports whether any neighbour had moved.
func (n *Neighbourhood) Refresh() bool {
	if !n.stale {
		return false
	}
	for i := range n.Terms {
		t := &n.Terms[i]
		if !t.stale {
			continue
		}
		for v := range t.Row {
			t.arguments[t.own] = v
			t.Row[v] = t.constraint.Cost(t.arguments)
		}
		t.stale = false
	}
	n.stale = false
	return true
}

// CostWith is what a term would cost if both this agent and the neighbour at a place moved.
func (n *Neighbourhood) CostWith(term, own, place, theirs int) float64 {
	t := &n.Terms[term]
	at := t.argumentOf(n.Agent(place))
	t.arguments[t.own], t.arguments[at] = own, theirs
	cost := t.constraint.Cost(t.arguments)
	t.arguments[at] = n.Value(place)
	return cost
}

// Broadcast sends one message to every neighbour.
func (n *Neighbourhood) Broadcast(port agent.Port, m agent.Message) {
	for _, to := range n.neighbours {
		port.Send(int(to.agent), m)
	}
}

// InitialOption chooses the values that a search starts from.
var InitialOption = agent.Option{
	Name:    "initial",
	Summary: "the value that each variable starts with",
	Default: "random",
	Choices: []string{"random", "first"},
}

// Initial is the agent's first value, by [InitialOption].
func Initial(view *agent.View) int {
	if view.Options[InitialOption.Name] == "first" {
		return 0
	}
	return view.Rand.IntN(view.Sizes[view.Self])
}

// RoundsOption limits a search's length.
func RoundsOption(byDefault string) agent.Option {
	return agent.Option{
		Name:    "rounds",
		Summary: "the most rounds of moves; 0 for no limit",
		Default: byDefault,
		Check: func(text string) error {
			if rounds, err := strconv.Atoi(text); err != nil || rounds < 0 {
				return errors.New("must be a whole number, 0 or more")
			}
			return nil
		},
	}
}

// Rounds is the value of [RoundsOption].
func Rounds(view *agent.View) int {
	rounds, _ := strconv.Atoi(view.Options["rounds"]) // checked by the driver
	return rounds
}
