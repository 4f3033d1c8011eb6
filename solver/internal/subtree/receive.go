package subtree

import (
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// News is what one cycle's messages mean for the algorithm.
type News struct {
	Changed      bool // some value in the context is another
	HasThreshold bool // the parent sent a threshold that fits the context
	Threshold    float64
}

// Receive takes in a cycle's messages, and leaves those of other types to the caller. All
// contexts are merged first, so that costs are checked once a cycle.
func (n *Node) Receive(port agent.Port, inbox []agent.Envelope) News {
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case Value:
			n.Hear(Context{m.Binding})
		case *Threshold:
			n.Hear(m.Context)
		case *Cost:
			n.Hear(m.Context)
		}
	}
	news := News{Changed: n.refit(port)}
	unranked := -1 // reports mostly come for one choice, whose sums are then made once
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case *Threshold:
			if n.separator().Agrees(m.Context) {
				news.HasThreshold, news.Threshold = true, m.Threshold
			}
		case *Cost:
			if choice, kept := n.record(port, n.childAt(e.From), m); kept && choice != unranked {
				n.rerank(unranked)
				unranked = choice
			}
		case Heuristic:
			n.raiseFloor(port, n.childAt(e.From), m.Floor)
		}
	}
	n.rerank(unranked)
	return news
}

// Hear takes the newer of each binding. It must be followed by Receive.
func (n *Node) Hear(other Context) {
	own, i := n.separator(), 0
	for _, b := range other {
		for i < len(own) && own[i].Agent < b.Agent {
			i++
		}
		if i == len(own) {
			return
		}
		if own[i].Agent != b.Agent || own[i].Stamp >= b.Stamp {
			continue
		}
		if n.before == nil {
			n.before, n.context, n.shared = n.context, n.contexts.copy(n.context...), false
			own = n.separator()
		}
		own[i] = b
	}
}

func (n *Node) separator() Context { return n.context[:len(n.context)-1] }

func (n *Node) childAt(from int) *child {
	i, _ := slices.BinarySearch(n.view.Children, from)
	return &n.children[i]
}

// refit drops what the news has made invalid, and reports whether any value changed.
func (n *Node) refit(port agent.Port) bool {
	before := n.before
	if before == nil {
		return false
	}
	n.before, n.moved = nil, true
	stale := n.updateLocal()
	for i := range n.children {
		stale = n.children[i].follow(port, before, n.context) || stale
	}
	if stale {
		n.rank()
	}
	return stale || !before.Agrees(n.context)
}

// record takes a child's bounds for one choice, if they fit the context.
func (n *Node) record(port agent.Port, c *child, m *Cost) (choice int, kept bool) {
	context := m.Context
	if last := len(context) - 1; last >= 0 && int(context[last].Agent) == n.view.Self {
		context, choice = context[:last], int(context[last].Value)
	}
	if !c.heard {
		c.learnSeparator(n.context, context)
		c.recall(port, n.context)
	}
	for i, position := range c.depends {
		if context[i].Value != n.context[position].Value {
			c.remember(port, context, choice, &m.Bounds)
			return choice, false
		}
	}
	c.bounds[choice].tighten(&m.Bounds)
	return choice, true
}

func (n *Node) rerank(choice int) {
	if choice >= 0 {
		lower, upper := n.sum(choice)
		n.lower.set(choice, lower)
		n.upper.set(choice, upper)
	}
}

// raiseFloor takes a child's heuristic, which comes before any of its reports.
func (n *Node) raiseFloor(port agent.Port, c *child, floor []float64) {
	c.floor = floor
	c.reset(c.bounds)
	if n.waiting--; n.waiting > 0 {
		return
	}
	n.rank()
	if !n.Root() {
		n.sendHeuristic(port)
	}
}
