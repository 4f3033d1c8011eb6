package localsearch

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/neighbourhood"
)

// value opens a round.
type value struct{ Value int }

func (m *value) String() string { return fmt.Sprint("VALUE ", m.Value) }

// climber is what the three algorithms' agents have in common.
type climber struct {
	view   *agent.View
	around *neighbourhood.Neighbourhood
	census census

	current *value
	scores  []score // by own value, beside the neighbours' values
	heard   int     // values received for the next round

	round, rounds int // from 1; the last, or 0
	spent         bool
}

func newClimber(view *agent.View) climber {
	return climber{view: view, census: newCensus(view), round: 1, rounds: neighbourhood.Rounds(view)}
}

func (c *climber) Start(port agent.Port) {
	if c.around = neighbourhood.New(port, c.view); c.around == nil {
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
	if *count < len(c.view.Neighbours) {
		return false
	}
	*count = 0
	return true
}

// rescore brings the scores up to date, and reports whether a neighbour had moved.
func (c *climber) rescore() bool {
	if !c.around.Refresh() {
		return false
	}
	c.scoreWithout(c.scores, nil)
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
	c.current = &value{to}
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
