// Package silence lets agents find out by themselves that no message is left among them.
//
// It is Dijkstra and Scholten's termination detection (1980). Every message is acknowledged. An
// idle agent that a message wakes withholds that one acknowledgement until all of its own messages
// have been acknowledged, so the agents that are busy always hang in a tree from the root. When
// nothing is owed to the root, nobody is busy and nothing is in flight, and it tells the others.
//
// The paper has a single starter. Here all agents start, each as if woken by its parent in the
// pseudo-tree, and acknowledgements to one agent in one cycle travel together.
package silence

import (
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Ack acknowledges some of its receiver's messages.
type Ack struct{ Count int }

func (m Ack) String() string { return fmt.Sprintf("detection: ACK %d", m.Count) }

// Halt passes down the pseudo-tree once the root has detected silence.
type Halt struct{}

func (Halt) String() string { return "detection: HALT" }

// Messages are one of each type that the layer sends.
var Messages = []agent.Message{Ack{}, Halt{}}

// Owns reports whether m is one of the layer's messages.
func Owns(m agent.Message) bool {
	switch m.(type) {
	case Ack, Halt:
		return true
	}
	return false
}

// Detect wraps an agent, and calls Done for it once the whole component is silent.
func Detect(view *agent.View, inner agent.Agent) agent.Agent {
	return &detector{view: view, inner: inner, busy: true, waker: view.Parent, owed: len(view.Children)}
}

// detector is also the inner agent's port, so as to count what it sends.
type detector struct {
	agent.Port
	view  *agent.View
	inner agent.Agent

	busy  bool
	waker int // whose acknowledgement is withheld while busy; −1 at the root
	owed  int // messages sent and not yet acknowledged

	inbox []agent.Envelope
	toAck []int // a sender for each message to acknowledge
}

func (d *detector) Send(to int, m agent.Message) {
	d.owed++
	d.Port.Send(to, m)
}

func (d *detector) Start(port agent.Port) {
	d.Port = port
	d.inner.Start(d)
	d.acknowledge()
}

func (d *detector) Receive(port agent.Port, inbox []agent.Envelope) {
	d.Port, d.inbox = port, d.inbox[:0]
	for _, e := range inbox {
		switch m := e.Message.(type) {
		case Ack:
			d.owed -= m.Count
		case Halt:
			d.halt()
		default:
			d.inbox = append(d.inbox, e)
			switch {
			case e.From == d.view.Self:
				d.owed--
			case d.busy:
				d.toAck = append(d.toAck, e.From)
			default:
				d.busy, d.waker = true, e.From
			}
		}
	}
	if len(d.inbox) > 0 {
		d.inner.Receive(d, d.inbox)
	}
	d.acknowledge()
}

func (d *detector) acknowledge() {
	if d.busy && d.owed == 0 {
		d.busy = false
		if d.waker < 0 {
			d.halt()
		} else {
			d.toAck = append(d.toAck, d.waker)
		}
	}
	slices.Sort(d.toAck)
	count := 0
	for i, to := range d.toAck {
		if count++; i+1 == len(d.toAck) || d.toAck[i+1] != to {
			d.Port.Send(to, Ack{Count: count})
			count = 0
		}
	}
	d.toAck = d.toAck[:0]
}

func (d *detector) halt() {
	for _, child := range d.view.Children {
		d.Port.Send(child, Halt{})
	}
	d.Done()
}
