package localsearch

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/neighbourhood"
)

// value opens a round.
type value struct{ Value int }

func (m *value) String() string { return fmt.Sprint("VALUE ", m.Value) }

// smallValues are shared by all agents. Reading a neighbour's own copy would miss the cache.
var smallValues = func() (values [256]value) {
	for v := range values {
		values[v].Value = v
	}
	return values
}()

func valueOf(v int) *value {
	if v < len(smallValues) {
		return &smallValues[v]
	}
	return &value{v}
}

// climber is what the three algorithms' agents have in common.
type climber struct {
	round, rounds int // from 1; the last, or 0
	spent         bool
	heard         int // values received for this round
	current       *value
	moved         bool // since the last review

	// As of the last review: the cheapest value but the current one, and what it gains.
	alternative int
	ownGain     score

	census census
	around neighbourhood.Neighbourhood
	scores []score // by own value, beside the neighbours' values
	view   *agent.View
}

func newClimber(view *agent.View) climber {
	return climber{view: view, census: newCensus(view), round: 1, rounds: neighbourhood.Rounds(view)}
}

func (c *climber) Start(port agent.Port) {
	if !c.around.Init(port, c.view) {
		c.spent = true
		return
	}
	c.scores = make([]score, c.view.Sizes[c.view.Self])
	c.move(port, neighbourhood.Initial(c.view))
	c.around.Broadcast(port, c.current)
}

func (c *climber) running() bool { return !c.spent && !c.census.stopped }

// hasAll reports whether a count of messages is one from every neighbour, and if so clears it.
func (c *climber) hasAll(count *int) bool {
	if *count < c.around.Len() {
		return false
	}
	*count = 0
	return true
}

// review weighs the agent's values again if it or a neighbour has moved, and reports whether so.
func (c *climber) review() bool {
	if c.around.Refresh() {
		c.scoreWithout(c.scores, nil)
	} else if !c.moved {
		return false
	}
	c.moved = false
	c.alternative, c.ownGain = c.bestOther()
	return true
}

// scoreWithout sums all terms but some, given in ascending order.
func (c *climber) scoreWithout(scores []score, left []int) {
	clear(scores)
	for i := range c.around.Terms {
		if len(left) > 0 && left[0] == i {
			left = left[1:]
			continue
		}
		for v, cost := range c.around.Terms[i].Row {
			scores[v] = scores[v].with(cost, c.view.Limit)
		}
	}
}

// bestOther is the cheapest value but the current one, by lot among equals, and what it gains.
// With only one value, it is that.
func (c *climber) bestOther() (best int, gain score) {
	best, ties := c.current.Value, 0
	for v, s := range c.scores {
		switch {
		case v == c.current.Value:
		case ties == 0 || s.less(c.scores[best]):
			best, ties = v, 1
		case s == c.scores[best]:
			if ties++; c.view.Rand.IntN(ties) == 0 {
				best = v
			}
		}
	}
	return best, gainOf(c.scores[c.current.Value], c.scores[best], len(c.around.Terms))
}

func (c *climber) move(port agent.Port, to int) {
	c.current, c.moved = valueOf(to), true
	port.Assign(to)
}

// endRound opens the next round, if there is one.
func (c *climber) endRound(port agent.Port, atRest bool) {
	c.census.record(port, c.round, atRest)
	if c.census.stopped {
		return
	}
	if c.round == c.rounds {
		c.spent = true
		port.Done()
		return
	}
	c.round++
	c.around.Broadcast(port, c.current)
}

// optimumOf is k if the agents have found that they are at rest, and otherwise 0.
func (c *climber) optimumOf(k int) int {
	if c.census.settled {
		return k
	}
	return 0
}
