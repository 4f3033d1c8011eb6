package driver

import (
	"math"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/silence"
)

// node holds one variable's agent, and is its port.
type node struct {
	run       *run
	component *component
	agent     agent.Agent // nil if another process hosts the variable
	slot      int         // in run.nodes
	number    int         // in the component
	owner     int
	done      bool
	announced bool // the other processes know its value and whether it is done

	// The agent's constraints count their checks in checks. Messages put its two logical clocks
	// ahead of that by lead.
	checks int64
	lead   clock

	arrived, next int // the simulator's: the length of this cycle's inbox, and a place in it
}

// clock measures the longest causal chain that leads to an event, as Meisels and others count it.
type clock struct {
	Checks  int64 // constraint checks along it
	Delayed int64 // the same, plus the cycles by which its messages were held back
}

func (n *node) clock() clock {
	return clock{n.checks + n.lead.Checks, n.checks + n.lead.Delayed}
}

// catchUp moves the clocks on to a message's.
func (n *node) catchUp(c clock) {
	n.lead = clock{max(n.lead.Checks, c.Checks-n.checks), max(n.lead.Delayed, c.Delayed-n.checks)}
}

func (n *node) variable() int { return n.component.variables[n.number] }

// post is a message on its way. Its fields are exported for the wire.
type post struct {
	From, To int32 // slots
	Clock    clock
	Message  agent.Message
}

// post stamps a message. The detection layer's carry no time, since no agent waits for them.
func (n *node) post(to *node, m agent.Message) post {
	p := post{From: int32(n.slot), To: int32(to.slot), Message: m}
	if !n.run.isDetection(m) {
		p.Clock = n.clock()
	}
	return p
}

func (r *run) isDetection(m agent.Message) bool { return r.algorithm.EndsInSilence && silence.Owns(m) }

// count adds a message to stats.
func (r *run) count(stats *Stats, from, to *node, m agent.Message) {
	if r.isDetection(m) {
		stats.DetectionMessages++
		return
	}
	stats.Messages++
	if from.owner != to.owner {
		stats.BetweenOwners++
	}
	if sized, ok := m.(agent.Sized); ok {
		size := int64(sized.Size())
		stats.TotalSize += size
		stats.LargestSize = max(stats.LargestSize, size)
	}
}

func (n *node) Send(to int, m agent.Message) {
	if nodes := n.component.nodes; to >= 0 && to < len(nodes) && m != nil {
		n.run.send(n, &nodes[to], m)
	} else {
		n.run.blame(n, "sent %v to agent %d of %d", m, to, len(nodes))
	}
}

func (n *node) Assign(value int) {
	c := n.component
	if value < 0 || value >= c.sizes[n.number] {
		n.run.blame(n, "took value %d of %d", value, c.sizes[n.number])
		return
	}
	if old := c.values[n.number]; old != value {
		if old < 0 {
			c.unassigned--
		}
		c.values[n.number], c.changed, n.announced = value, true, false
	}
}

func (n *node) Offer(assignment []int) {
	switch r, c := n.run, n.component; {
	case !c.holds(assignment):
		r.blame(n, "offered %v, which is not an assignment", assignment)
	case r.options.Peers != nil:
		c.offers = append(c.offers, slices.Clone(assignment))
	default:
		r.keep(c, assignment, c.evaluate(assignment, c.best))
	}
}

// holds reports whether each of the component's variables is given one of its values.
func (c *component) holds(assignment []int) bool {
	return slices.EqualFunc(assignment, c.sizes, func(value, size int) bool { return value >= 0 && value < size })
}

func (n *node) Prove(bound float64) {
	if math.IsNaN(bound) {
		n.run.blame(n, "proved a bound that is not a number")
		return
	}
	n.run.prove(n.component, bound)
}

func (n *node) Done() {
	if n.done {
		return
	}
	n.done, n.announced = true, false
	if n.component.working--; n.component.working == 0 {
		if n.run.running--; n.run.running == 0 {
			n.run.over = true
		}
	}
}

// Reserve also reports false after the time limit, which is how a long step is cut short.
func (n *node) Reserve(bytes int64) bool {
	if bytes < 0 {
		n.run.memory += bytes
		return true
	}
	return !n.run.halted() && n.run.reserve(bytes)
}
