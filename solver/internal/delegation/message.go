package delegation

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// greeting tells a neighbour the sender's degree.
type greeting struct{ Degree int }

func (m greeting) String() string { return fmt.Sprintf("degree %d", m.Degree) }

// parents tells each of the sender's parents who all of them are, the highest first.
type parents struct {
	Sender  member
	Parents []member
}

func (m parents) String() string { return fmt.Sprint("parents ", agentsOf(m.Parents)) }

// info carries values down: the sender's own, those that it relays, or both.
type info struct{ Bindings []discsp.Binding }

func (m info) String() string { return "info " + discsp.Format(m.Bindings) }

// back asks the last agent of a nogood for another value.
type back struct {
	Nogood  discsp.Nogood
	Degrees []int // of the nogood's agents, where the receiver may not know them all
}

func (m back) String() string { return "back " + discsp.Format(m.Nogood) }

// request offers to relay the receiver's values to Target.
type request struct{ Target int }

func (m request) String() string { return fmt.Sprintf("request to relay to #%d", m.Target) }

// delegate has the receiver relay the sender's values after the one with Stamp.
type delegate struct {
	Targets []int
	Stamp   int
}

func (m delegate) String() string { return fmt.Sprint("delegate ", m.Targets) }

// census carries the degrees of a subtree's agents towards the root.
type census struct{ Members []member }

func (m census) String() string { return fmt.Sprint("census ", agentsOf(m.Members)) }

// lineUp carries the total order to every agent.
type lineUp struct {
	Agents    []int // by position
	Positions []int // by agent
}

func (m lineUp) String() string { return fmt.Sprint("order ", m.Agents) }

// token is a partial solution, by position, and the right to extend it.
type token struct{ Values []int32 }

func (m token) String() string { return fmt.Sprint("extend ", m.Values) }

// jump returns that right to the last of the positions to blame for a dead end.
type jump struct{ Conflicts positionSet }

func (m jump) String() string { return fmt.Sprint("jump ", slices.Collect(m.Conflicts.all)) }

// solved tells an agent that the last in the line has completed a solution.
type solved struct{}

func (solved) String() string { return "solved" }
