package subtree

import (
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// ChooseLowest takes the choice with the least lower bound, and keeps the current one on a tie.
func (n *Node) ChooseLowest(port agent.Port) { n.choose(port, &n.lower) }

// ChooseWitnessed takes the choice with the least upper bound, and keeps the current one on a tie.
func (n *Node) ChooseWitnessed(port agent.Port) { n.choose(port, &n.upper) }

func (n *Node) choose(port agent.Port, r *ranking) {
	if r.keys[n.choice()] == r.least() {
		return
	}
	if n.shared {
		n.context, n.shared = n.contexts.copy(n.context...), false
	}
	own := &n.context[len(n.context)-1]
	own.Value = int32(r.best())
	own.Stamp++
	for i := range n.children {
		n.children[i].behind = true
	}
	if len(n.others) > 0 {
		var m agent.Message = Value{*own}
		for _, v := range n.others {
			port.Send(v, m)
		}
	}
}

// Context is the separator's values and then the node's own, fit to go in a message.
func (n *Node) Context() Context {
	n.shared = true
	return n.context
}

// Sent is the last threshold that the i-th child was given.
func (n *Node) Sent(i int) float64 { return n.children[i].sent }

// Allow gives the i-th child a threshold, unless it has that one and the newest stamps already.
func (n *Node) Allow(port agent.Port, i int, threshold float64) {
	if c := &n.children[i]; c.behind || c.sent != threshold {
		c.behind, c.sent = false, threshold
		port.Send(c.agent, &n.thresholds.copy(Threshold{n.Context(), threshold})[0])
	}
}

// Behind reports whether the i-th child is due a threshold for its context alone.
func (n *Node) Behind(i int) bool { return n.children[i].behind }

// Report publishes the current value, and passes on the bounds if they are news: to the parent,
// or from the root to the driver.
func (n *Node) Report(port agent.Port) {
	if value := n.value(n.choice()); value != n.assigned {
		n.assigned = value
		port.Assign(value)
	}
	lower, upper := n.Lower(), n.Upper()
	raised, lowered := n.moved || lower != n.reported.Lower, n.moved || upper != n.reported.Upper
	if !raised && !lowered {
		return
	}
	n.moved, n.reported.Lower, n.reported.Upper = false, lower, upper
	witnessed := !math.IsInf(upper, 1)
	if !witnessed {
		n.reported.Witness = Witness{}
	} else if lowered {
		n.reported.Witness = n.Witness()
	}
	if !n.Root() {
		if lower > 0 || witnessed {
			context := n.Context()
			port.Send(n.view.Parent, &n.reports.copy(Cost{context[:len(context)-1], n.reported})[0])
		}
		return
	}
	if lowered {
		port.Offer(n.reported.Witness.Assignment(len(n.view.Sizes)))
	}
	if raised {
		port.Prove(lower)
	}
}
