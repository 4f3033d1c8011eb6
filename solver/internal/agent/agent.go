// Package agent is the contract between algorithms and the runtimes that drive them.
//
// An agent is a state machine for one variable: messages in, messages out. It has no goroutine,
// clock, socket or global random source, and sees only its [View]. An owner of several variables
// runs one such pseudo-agent for each.
//
// The driver spares algorithms the special cases. An algorithm always gets one connected
// component, with at least two variables, numbered from 0 in order of priority, so an ancestor's
// number is below its descendants' and 0 is the root. Costs are minimised and are never negative;
// +Inf is forbidden. Between two agents, messages arrive once, intact and in order, after any delay.
package agent

import "math/rand/v2"

// Agent runs one variable.
type Agent interface {
	// Start is called once, before any message is delivered.
	Start(Port)
	// Receive handles all that arrived in one cycle: at least one message. It must not keep inbox.
	Receive(port Port, inbox []Envelope)
}

// LocalOptimum is an agent that can tell, once the run has ended, that no group of up to k agents
// can improve on the final values. The driver asks agent 0, and 0 means that it cannot tell.
type LocalOptimum interface{ LocalOptimum() (k int) }

// Message is plain data that can cross a wire: exported fields of numbers, strings, booleans,
// slices, structs and pointers to structs. Nobody changes it once it is sent. It prints on one line.
type Message interface{ String() string }

// Sized is a message whose size, in table entries or the like, is worth counting.
type Sized interface{ Size() int }

// Envelope is a message and its sender.
type Envelope struct {
	From    int
	Message Message
}

// Port is all that an agent can do. Only Send reaches other agents; the rest tells the driver.
type Port interface {
	// Send posts a message to any agent of the component. One to itself, which arrives in the
	// next cycle and is not counted, lets an agent go on working without news.
	Send(to int, m Message)
	// Assign publishes the agent's current value. The driver may sample these for the best
	// assignment so far, and reads them when the run ends.
	Assign(value int)
	// Offer hands over a copy of a complete assignment of the component. The driver evaluates it.
	Offer(assignment []int)
	// Prove states that no assignment of the component costs less than bound. A bound of
	// View.Limit or more, +Inf included, says that none is allowed, and ends the run. An optimum
	// counts as proven only through Prove.
	Prove(bound float64)
	// Done says that this agent knows the run is over. The component ends when all have said so;
	// until then, messages still reach this agent.
	Done()
	// Reserve claims bytes of the memory limit, or returns them if negative. If it reports false,
	// the run is stopped, and the agent must return without allocating. It also reports false once
	// the time is up, so a long step should call Reserve(0) now and then.
	Reserve(bytes int64) bool
}

// View is what one agent knows at the start.
type View struct {
	Self  int
	Sizes []int // of every domain in the component; shared, so read-only

	Neighbours  []int         // the agents that share a constraint with this one, ascending
	Constraints []*Constraint // those on this variable; empty unless the algorithm is Symmetric
	Evaluates   []*Constraint // those whose last variable, the highest-numbered, is this one

	// The pseudo-tree. In a chain, Parent is Self−1.
	Parent    int   // −1 at the root; not always a neighbour
	Children  []int // ascending
	Separator []int // the ancestors that share a constraint with this agent or a descendant, ascending; Parent too. Nil for an Incomplete or NoSeparator algorithm

	Limit      float64 // only assignments that cost less are wanted; +Inf by default
	ErrorBound float64 // the run may end this far above the optimum
	Threshold  float64 // a proven lower bound on the component's cost

	Options map[string]string // every option of the algorithm, checked, with defaults filled in
	Rand    *rand.Rand        // this agent's own, from the run's seed
}

// Constraint is one agent's handle on a cost function. It counts that agent's checks.
type Constraint struct {
	ID    int   // the same for every agent that sees the constraint
	Scope []int // agents, in the order that Cost takes their values

	cost   Coster
	checks *int64
	values []int
}

// Coster is a cost function.
type Coster interface{ Cost(values []int) float64 }

// Bind makes c a handle on a cost function, which counts each call in checks. The scratch slice is
// as long as the scope.
func (c *Constraint) Bind(id int, scope []int, cost Coster, checks *int64, scratch []int) {
	*c = Constraint{ID: id, Scope: scope, cost: cost, checks: checks, values: scratch}
}

// Cost is one constraint check, given one value for each variable of the scope.
func (c *Constraint) Cost(values []int) float64 {
	*c.checks++
	return c.cost.Cost(values)
}

// CostIn is one constraint check, given values by agent.
func (c *Constraint) CostIn(assignment []int) float64 {
	for i, v := range c.Scope {
		c.values[i] = assignment[v]
	}
	return c.Cost(c.values)
}

// Count adds checks that the agent made on its own copy of a constraint.
func (c *Constraint) Count(checks int64) { *c.checks += checks }
