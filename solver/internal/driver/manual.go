package driver

import (
	"context"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Manual is a run whose caller decides which message arrives when, to reproduce an order of events.
// Agents are named by their variables' indexes in the problem.
type Manual struct {
	run     *run
	pending []post
	step    int64
}

// Letter is a message that has been sent and not yet delivered.
type Letter struct {
	From, To int
	Message  agent.Message
}

// StartManual starts the agents, and delivers nothing.
func StartManual(p *dcop.Problem, algorithm *agent.Algorithm, options Options) (*Manual, error) {
	r, err := newRun(context.Background(), p, algorithm, options)
	if err != nil {
		return nil, err
	}
	m := &Manual{run: r}
	r.send = func(from, to *node, message agent.Message) {
		if from != to {
			if r.count(&r.stats, from, to, message); r.trace != nil {
				r.trace.line(m.step, from, to, message)
			}
		}
		m.pending = append(m.pending, from.post(to, message))
	}
	if r.prepare() {
		for i := range r.nodes {
			r.nodes[i].agent.Start(&r.nodes[i])
		}
	}
	return m, nil
}

// Pending lists the messages on their way, oldest first.
func (m *Manual) Pending() []Letter {
	letters := make([]Letter, len(m.pending))
	for i, p := range m.pending {
		letters[i] = Letter{m.run.nodes[p.From].variable(), m.run.nodes[p.To].variable(), p.Message}
	}
	return letters
}

// Deliver gives an agent one inbox, with the oldest message from each of the senders in turn. If a
// sender has none on its way, it reports false and delivers nothing.
func (m *Manual) Deliver(to int, senders ...int) bool {
	r := m.run
	left := slices.Clone(m.pending)
	var taken []post
	for _, from := range senders {
		i := slices.IndexFunc(left, func(p post) bool { return int(p.From) == r.nodeOf[from] && int(p.To) == r.nodeOf[to] })
		if i < 0 {
			return false
		}
		taken = append(taken, left[i])
		left = slices.Delete(left, i, i+1)
	}
	if len(taken) == 0 {
		return false
	}
	m.pending = left
	m.step++
	n := &r.nodes[r.nodeOf[to]]
	var inbox []agent.Envelope
	for _, p := range taken {
		n.catchUp(p.Clock)
		inbox = append(inbox, agent.Envelope{From: r.nodes[p.From].number, Message: p.Message})
	}
	if n.component.working > 0 {
		n.agent.Receive(n, inbox)
	}
	return true
}

// Over reports whether the run has ended.
func (m *Manual) Over() bool { return m.run.halted() }

// Value is what a variable's agent last assigned, or −1.
func (m *Manual) Value(variable int) int {
	if slot := m.run.nodeOf[variable]; slot >= 0 {
		return m.run.nodes[slot].component.values[m.run.nodes[slot].number]
	}
	return m.run.values[variable]
}

// Finish ends the run. Only offers and the final values count, and each delivery is a cycle.
func (m *Manual) Finish() (*Result, error) {
	m.run.stop("the script ended")
	m.run.sampleAll()
	m.run.stats.Cycles = m.step
	m.run.stats.addChecks(m.run.nodes)
	return m.run.result()
}
