package driver

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// crowd runs each agent on a goroutine of its own, so the Go scheduler decides the order of events.
// A cycle is then a link in the longest chain of messages.
type crowd struct {
	run     *run
	members []member // by slot

	mu   sync.Mutex // guards run
	quit chan struct{}
	over atomic.Bool
	// unhandled counts messages and starts. It only notices an algorithm that floods, or falls silent by mistake.
	unhandled atomic.Int64
}

// member is one agent's mailbox, and its port. Sending takes only the receiver's lock.
type member struct {
	*node
	crowd *crowd
	wake  chan struct{}

	mu   sync.Mutex
	mail []letter

	stats             Stats
	cycle, lastUseful int64
}

type letter struct {
	post
	cycle int64
}

func runOnGoroutines(r *run) {
	if !r.prepare() {
		return
	}
	c := &crowd{run: r, members: make([]member, len(r.nodes)), quit: make(chan struct{})}
	r.send = c.send
	c.unhandled.Store(int64(len(r.nodes)))
	for i := range c.members {
		m := &c.members[i]
		m.node, m.crowd, m.wake = &r.nodes[i], c, make(chan struct{}, 1)
	}
	defer r.abandonStepsOnCancel()()
	var all sync.WaitGroup
	for i := range c.members {
		all.Go(c.members[i].live)
	}
	all.Wait()
	var cycles, lastUseful int64
	for i := range c.members {
		m := &c.members[i]
		r.stats.merge(m.stats)
		cycles, lastUseful = max(cycles, m.cycle), max(lastUseful, m.lastUseful)
	}
	r.sampleAll()
	r.setCycles(cycles, lastUseful)
	r.stats.addChecks(r.nodes)
}

func (c *crowd) send(from, to *node, m agent.Message) {
	sender, receiver := &c.members[from.slot], &c.members[to.slot]
	if from != to {
		c.run.count(&sender.stats, from, to, m)
		if c.run.trace != nil {
			c.mu.Lock()
			c.run.trace.line(sender.cycle, from, to, m)
			c.mu.Unlock()
		}
	}
	c.unhandled.Add(1)
	receiver.mu.Lock()
	receiver.mail = append(receiver.mail, letter{from.post(to, m), sender.cycle + 1})
	receiver.mu.Unlock()
	select {
	case receiver.wake <- struct{}{}:
	default:
	}
}

func (m *member) live() {
	untilAbandoned(m.work)
	m.handled(0) // after an abandoned step, this ends the run
}

func (m *member) work() {
	if m.crowd.over.Load() {
		return
	}
	m.agent.Start(m)
	ended := m.handled(1)
	var letters []letter
	var inbox []agent.Envelope
	for !m.crowd.over.Load() {
		select {
		case <-m.crowd.quit:
			return
		case <-m.wake:
		}
		m.mu.Lock()
		letters, m.mail = m.mail, letters[:0]
		m.mu.Unlock()
		if len(letters) == 0 {
			continue
		}
		if inbox = m.open(letters, inbox[:0]); !ended {
			m.agent.Receive(m, inbox)
		}
		ended = m.handled(len(letters))
		clear(letters)
		clear(inbox)
		// Otherwise two agents that answer each other keep a core from those that they wait for.
		runtime.Gosched()
	}
}

func (m *member) open(letters []letter, inbox []agent.Envelope) []agent.Envelope {
	for _, l := range letters {
		m.catchUp(l.Clock)
		if m.cycle = max(m.cycle, l.cycle); !m.run.isDetection(l.Message) {
			m.lastUseful = max(m.lastUseful, l.cycle)
		}
		inbox = append(inbox, agent.Envelope{From: m.run.nodes[l.From].number, Message: l.Message})
	}
	return inbox
}

// handled does the driver's work after an agent's step, and reports whether its component has ended.
func (m *member) handled(messages int) bool {
	c, r := m.crowd, m.run
	defer m.lock()()
	m.component.credit += messages
	r.sampleIfPaid(m.component)
	r.stopIfCloseEnough()
	r.stopAtCycle(m.cycle)
	unhandled := c.unhandled.Add(-int64(messages))
	if r.stopIfFlooded(unhandled); unhandled == 0 {
		r.stop(fellSilent)
	}
	if r.halted() && !c.over.Swap(true) {
		close(c.quit)
	}
	return m.component.working == 0
}

func (m *member) lock() (unlock func()) {
	m.crowd.mu.Lock()
	return m.crowd.mu.Unlock
}

func (m *member) Assign(value int) {
	defer m.lock()()
	m.node.Assign(value)
}

func (m *member) Offer(assignment []int) {
	defer m.lock()()
	m.node.Offer(assignment)
}

func (m *member) Prove(bound float64) {
	defer m.lock()()
	m.node.Prove(bound)
}

func (m *member) Done() {
	defer m.lock()()
	m.node.Done()
}

func (m *member) Reserve(bytes int64) bool {
	defer m.lock()()
	return m.node.Reserve(bytes)
}
