package subtree

import (
	"math"
	"slices"
	"strconv"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Node is one agent's context, costs and bounds.
//
// It picks among choices, which are the agent's values. But an agent with no lower neighbour has
// one choice, its cheapest value, since nothing below depends on which it takes.
type Node struct {
	view *agent.View

	// The separator's variables that can change, then the node itself. Messages share it, so it
	// is copied before it changes.
	context Context
	before  Context // the context that the bounds fit, where news has come since
	shared  bool

	terms    []Term
	local    []float64 // δ, by value
	cheapest int       // the value of least δ
	heeded   bool      // choices are values
	children []child
	others   []int // lower neighbours that are not children

	lower, upper ranking // LB and UB, by choice
	waiting      int     // children whose heuristic is still to come

	reported Bounds // the last that went up
	moved    bool   // the context has changed since
	assigned int

	contexts   slab[Binding]
	reports    slab[Cost]
	thresholds slab[Threshold]
}

// Start readies the node, and reports false if memory does not allow it.
func (n *Node) Start(port agent.Port, view *agent.View) bool {
	size := view.Sizes[view.Self]
	*n = Node{view: view, reported: Bounds{Upper: math.Inf(1)}}
	for _, v := range view.Neighbours {
		if v > view.Self && size > 1 {
			n.heeded = true
			if _, isChild := slices.BinarySearch(view.Children, v); !isChild {
				n.others = append(n.others, v)
			}
		}
	}
	choices := 1
	if n.heeded {
		choices = size
	}
	const rankingBytes = 2 * (8 + 4)
	if !port.Reserve(TermBytes(view) + 8*int64(size) + int64(choices)*(rankingBytes+boundsBytes*int64(len(view.Children)))) {
		return false
	}

	// With a value for the whole separator from the start, no bound leaves out a constraint.
	n.context = make(Context, 0, len(view.Separator)+1)
	for _, v := range view.Separator {
		if view.Sizes[v] > 1 {
			n.context = append(n.context, Binding{Agent: int32(v)})
		}
	}
	n.context = append(n.context, Binding{Agent: int32(view.Self)})

	cache, _ := strconv.Atoi(view.Options["cache"])
	n.children = make([]child, len(view.Children))
	for i, v := range view.Children {
		c := &n.children[i]
		c.agent, c.bounds, c.room, c.behind = v, make([]Bounds, choices), cache/choices/2, true
		c.reset(c.bounds)
	}
	n.terms, n.local = NewTerms(view), make([]float64, size)
	n.lower, n.upper = newRanking(choices), newRanking(choices)
	n.updateLocal()
	n.rank()
	n.assigned = n.value(0)
	port.Assign(n.assigned)

	if view.Options["heuristic"] == "dp2" {
		if n.waiting = len(n.children); n.waiting == 0 {
			n.sendHeuristic(port)
		}
	}
	return true
}

// Ready reports whether the search may begin: the heuristics, if any, are in.
func (n *Node) Ready() bool { return n.waiting == 0 }

// Root reports whether the node has no parent.
func (n *Node) Root() bool { return n.view.Parent < 0 }

// Lower is LB, the least of every choice's lower bound.
func (n *Node) Lower() float64 { return n.lower.least() }

// Upper is UB, the least of every choice's upper bound.
func (n *Node) Upper() float64 { return n.upper.least() }

// ChoiceLower is the lower bound of the current choice.
func (n *Node) ChoiceLower() float64 { return n.lower.keys[n.choice()] }

// Local is δ of the current choice.
func (n *Node) Local() float64 { return n.local[n.value(n.choice())] }

// Child gives the bounds of the i-th child under the current choice.
func (n *Node) Child(i int) *Bounds { return &n.children[i].bounds[n.choice()] }

// Witness is an assignment of the subtree that costs Upper, which must be finite.
func (n *Node) Witness() Witness {
	choice := n.upper.best()
	w := Witness{Agent: int32(n.view.Self), Value: int32(n.value(choice))}
	if len(n.children) > 0 {
		w.Below = make([]Witness, len(n.children))
		for i := range n.children {
			w.Below[i] = n.children[i].bounds[choice].Witness
		}
	}
	return w
}

func (n *Node) choice() int { return int(n.context[len(n.context)-1].Value) }

func (n *Node) value(choice int) int {
	if n.heeded {
		return choice
	}
	return n.cheapest
}

// updateLocal recomputes δ if the context bears on it, and reports whether it did.
func (n *Node) updateLocal() bool {
	changed := false
	for i := range n.terms {
		changed = n.terms[i].Update(n.context) || changed
	}
	if !changed {
		return false
	}
	clear(n.local)
	for i := range n.terms {
		for value, cost := range n.terms[i].Costs {
			n.local[value] += cost
		}
	}
	n.cheapest = 0
	for value, cost := range n.local {
		if cost < n.local[n.cheapest] {
			n.cheapest = value
		}
	}
	return true
}

// sum gives LB and UB of a choice. What reaches the limit is as good as forbidden.
func (n *Node) sum(choice int) (lower, upper float64) {
	lower = n.local[n.value(choice)]
	upper = lower
	for i := range n.children {
		b := &n.children[i].bounds[choice]
		lower, upper = lower+b.Lower, upper+b.Upper
	}
	if lower >= n.view.Limit {
		lower = math.Inf(1)
	}
	if upper >= n.view.Limit {
		upper = math.Inf(1)
	}
	return lower, upper
}

func (n *Node) rank() {
	for choice := range n.lower.keys {
		n.lower.keys[choice], n.upper.keys[choice] = n.sum(choice)
	}
	n.lower.rebuild()
	n.upper.rebuild()
}
