package localsearch

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// fanOut is the number of children of an agent in the census's tree.
const fanOut = 8

// census finds a round in which every agent was at rest. Nothing can move after such a round.
//
// Each agent knows the span of rounds for which it has rested. The spans are intersected up a
// tree, and agent 0 stops the search if any round is left. If none is, it polls again for the
// round in which the last agent came to rest. An agent holds its report back until it rests, so
// there are few polls.
//
// The tree is a heap over the agents' numbers, whatever their constraints. It is so shallow that
// the end is known within a few rounds, even along a chain of thousands. Only round numbers go
// between agents that are not neighbours.
type census struct {
	self, firstChild, children int

	own     rested // empty while the agent is not at rest
	subtree rested // what this poll's children have reported
	wanted  int    // the round that a report must reach
	awaited int    // children yet to report; −1 between polls

	stopped bool
	settled bool // at agent 0: all were at rest
}

// rested is a span of rounds, with both ends, in which a whole subtree was at rest.
type rested struct{ From, To int }

func (m *rested) String() string { return fmt.Sprintf("RESTED rounds %d to %d", m.From, m.To) }

// poll asks for a report that reaches a round.
type poll struct{ Round int }

func (m *poll) String() string { return fmt.Sprint("POLL round ", m.Round) }

type stop struct{}

func (*stop) String() string { return "STOP" }

func newCensus(view *agent.View) census {
	c := census{self: view.Self, firstChild: view.Self*fanOut + 1, own: rested{From: 1}}
	c.children = min(fanOut, max(0, len(view.Sizes)-c.firstChild))
	c.open(1)
	return c
}

func (c *census) open(round int) {
	const forever = int(^uint(0) >> 1)
	c.wanted, c.awaited, c.subtree = round, c.children, rested{To: forever}
}

// record notes how a round went. Rounds count from 1.
func (c *census) record(port agent.Port, round int, atRest bool) {
	c.own.To = round
	if !atRest {
		c.own.From = round + 1
	}
	c.report(port)
}

// receive handles the census's own messages.
func (c *census) receive(port agent.Port, message agent.Message) {
	switch m := message.(type) {
	case *rested:
		c.subtree = c.subtree.within(*m)
		c.awaited--
		c.report(port)
	case *poll:
		c.open(m.Round)
		c.tellChildren(port, m)
		c.report(port)
	case *stop:
		c.stopped = true
		c.tellChildren(port, m)
		port.Done()
	}
}

func (r rested) within(s rested) rested { return rested{max(r.From, s.From), min(r.To, s.To)} }

func (c *census) report(port agent.Port) {
	if c.awaited != 0 || c.own.To < max(c.own.From, c.wanted) {
		return
	}
	c.awaited = -1
	span := c.subtree.within(c.own)
	switch {
	case c.self > 0:
		port.Send((c.self-1)/fanOut, &rested{span.From, span.To})
	case span.From > span.To:
		c.receive(port, &poll{span.From})
	default:
		c.settled = true
		c.receive(port, &stop{})
	}
}

func (c *census) tellChildren(port agent.Port, m agent.Message) {
	for i := range c.children {
		port.Send(c.firstChild+i, m)
	}
}
