package delegation

import (
	"cmp"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// tokenHeadroom is how many agents can extend a copied partial solution without copying it again.
const tokenHeadroom = 8

// backjumper is an agent of SCBJ (Zivan and Meisels 2003). It needs DisAO's ranking as one line,
// so the degrees first travel up the solver's tree, and the order comes back down.
type backjumper struct {
	view     *agent.View
	members  []member // of the subtree, so far
	awaited  int      // children of the tree still to report
	line     lineUp
	position int
	checks   []check

	early     *token      // a partial solution that overtook the order
	prefix    []int32     // the values of the agents before this one
	value     int         // the next to try
	conflicts positionSet // to blame for the values tried under this prefix

	records bool
	nogoods [][]choice // by value: what a jump last blamed with it; nil if none did
}

// choice is a value at a position of the line.
type choice struct{ position, value int32 }

// check is a constraint whose last agent in the line is this one.
type check struct {
	*agent.Constraint
	earlier []argument
	own     int // this agent's index in the scope
	last    int // the largest position in earlier, or −1
	tuple   []int
}

// argument ties an index in a scope to a position in the line.
type argument struct{ index, position int }

func newBackjumper(view *agent.View) agent.Agent {
	return &backjumper{
		view: view, members: []member{ownMember(view)}, awaited: len(view.Children),
		records: view.Options[nogoodsOption.Name] == "on",
	}
}

func (a *backjumper) Start(port agent.Port) { a.count(port) }

func (a *backjumper) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case token:
			a.extend(port, m)
		case jump:
			a.conflicts.join(m.Conflicts)
			a.conflicts.remove(a.position)
			if a.records {
				a.record(a.value-1, m.Conflicts)
			}
			a.advance(port)
		case census:
			a.members = append(a.members, m.Members...)
			a.awaited--
			a.count(port)
		case lineUp:
			a.join(port, m)
		case solved:
			port.Done()
		}
	}
}

// count passes a complete census up. The root ranks it.
func (a *backjumper) count(port agent.Port) {
	if a.awaited > 0 {
		return
	}
	members := a.members
	a.members = nil
	if a.view.Parent >= 0 {
		port.Send(a.view.Parent, census{members})
		return
	}
	slices.SortFunc(members, compareMembers)
	line := lineUp{Agents: agentsOf(members), Positions: make([]int, len(members))}
	for position, agent := range line.Agents {
		line.Positions[agent] = position
	}
	a.join(port, line)
}

// join passes the order on, and takes this agent's place in it.
func (a *backjumper) join(port agent.Port, line lineUp) {
	for _, child := range a.view.Children {
		port.Send(child, line)
	}
	a.line, a.position = line, line.Positions[a.view.Self]
	a.conflicts = newPositionSet(min(a.position, len(a.view.Sizes))) // the number came in a message
	for _, constraint := range a.view.Constraints {
		c := check{Constraint: constraint, last: -1, tuple: make([]int, len(constraint.Scope))}
		for i, other := range c.Scope {
			if other == a.view.Self {
				c.own = i
				continue
			}
			c.earlier = append(c.earlier, argument{i, line.Positions[other]})
			c.last = max(c.last, line.Positions[other])
		}
		if c.last < a.position {
			a.checks = append(a.checks, c)
		}
	}
	// The first check that fails then blames the earliest agents, for the longest jump.
	slices.SortStableFunc(a.checks, func(x, y check) int { return cmp.Compare(x.last, y.last) })
	if a.position == 0 {
		a.extend(port, token{})
	} else if a.early != nil {
		a.extend(port, *a.early)
	}
}

func (a *backjumper) extend(port agent.Port, m token) {
	if a.conflicts == nil {
		a.early = &token{m.Values}
		return
	}
	a.prefix, a.value = m.Values, 0
	clear(a.conflicts)
	a.advance(port)
}

// advance passes on the next value that suits the prefix, or jumps back.
func (a *backjumper) advance(port agent.Port) {
	for size := a.view.Sizes[a.view.Self]; a.value < size; a.value++ {
		if a.suits(a.value) && !a.failedBefore(a.value) {
			a.pass(port)
			a.value++
			return
		}
	}
	if culprit := a.conflicts.last(); culprit >= 0 {
		port.Send(a.line.Agents[culprit], jump{slices.Clone(a.conflicts[:culprit/64+1])})
	} else {
		discsp.Refute(port)
	}
}

// suits checks a value, and adds to the conflict set if it fails.
func (a *backjumper) suits(value int) bool {
	for i := range a.checks {
		c := &a.checks[i]
		c.tuple[c.own] = value
		for _, arg := range c.earlier {
			c.tuple[arg.index] = int(a.prefix[arg.position])
		}
		if c.Cost(c.tuple) > 0 {
			for _, arg := range c.earlier {
				a.conflicts.add(arg.position)
			}
			return false
		}
	}
	return true
}

// record keeps what a jump blames with a value, in place of what the last one did.
func (a *backjumper) record(value int, blamed positionSet) {
	for len(a.nogoods) <= value {
		a.nogoods = append(a.nogoods, nil)
	}
	nogood := slices.Grow(a.nogoods[value][:0], 1) // not nil, even if nobody else is to blame
	for position := range blamed.all {
		if position != a.position {
			nogood = append(nogood, choice{int32(position), a.prefix[position]})
		}
	}
	a.nogoods[value] = nogood
}

// failedBefore reports whether a value's nogood still holds, and if so adds to the conflict set.
func (a *backjumper) failedBefore(value int) bool {
	if value >= len(a.nogoods) || a.nogoods[value] == nil {
		return false
	}
	for _, c := range slices.Backward(a.nogoods[value]) {
		if a.prefix[c.position] != c.value {
			return false
		}
	}
	for _, c := range a.nogoods[value] {
		a.conflicts.add(int(c.position))
	}
	return true
}

func (a *backjumper) pass(port agent.Port) {
	// The first value may use the room after the prefix, which no message covers. Later ones copy.
	values := a.prefix
	if len(values) == cap(values) {
		values = append(make([]int32, 0, len(values)+1+max(tokenHeadroom, len(values)/8)), values...)
	}
	values = append(values, int32(a.value))
	a.prefix = slices.Clip(a.prefix)

	if next := a.position + 1; next < len(a.line.Agents) {
		port.Send(a.line.Agents[next], token{values})
		return
	}
	solution := make([]int, len(values))
	for position, value := range values {
		solution[a.line.Agents[position]] = int(value)
	}
	port.Offer(solution)
	for _, other := range a.line.Agents[:a.position] {
		port.Send(other, solved{})
	}
	port.Done()
}
