package driver

import (
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// simulator runs the agents in cycles. In each, every agent with mail handles all of it, and what
// it sends arrives in the next cycle unless the network holds it back. A cycle touches only the
// agents that have mail.
type simulator struct {
	run        *run
	stats      *Stats
	network    network // nil for a perfect one
	cycle      int64
	lastUseful int64 // the last cycle with a message that was not the detection layer's

	next     []post // due in the next cycle
	outgoing []post // for other processes

	due       []post
	receivers []*node
	inboxes   []agent.Envelope
}

// network carries the messages between different agents.
type network interface {
	carry(p post)
	// arrivals moves on one cycle, and appends what arrives in it to due.
	arrivals(due []post) []post
	load() int // what it has under way
}

func runInSimulator(r *run) {
	if !r.prepare() {
		return
	}
	s := newSimulator(r, &r.stats)
	defer r.abandonStepsOnCancel()()
	untilAbandoned(s.runToEnd)
	r.halted() // says why, if a step was abandoned
	r.sampleAll()
	r.setCycles(s.cycle, s.lastUseful)
	r.stats.addChecks(r.nodes)
	r.noteCutOff(s.heard())
}

func (s *simulator) runToEnd() {
	r := s.run
	for s.start(); !r.halted(); s.step() {
		r.stopIfCloseEnough()
		r.stopAtCycle(s.cycle)
		if s.quiet() {
			r.stop(fellSilent)
		}
		if r.over {
			break
		}
	}
}

func newSimulator(r *run, stats *Stats) *simulator {
	s := &simulator{run: r, stats: stats}
	r.send = s.send
	if o := &r.options; o.faulty() || o.Delay > 0 {
		// The agents' streams are numbered by variable; the network takes one that none has.
		random := rand.New(rand.NewPCG(mix(o.Seed), mix(^uint64(0))))
		if o.faulty() {
			s.network = newFaultyNetwork(s, random)
		} else {
			s.network = newSlowNetwork(o.Delay, random)
		}
	}
	return s
}

func (s *simulator) send(from, to *node, m agent.Message) {
	p := from.post(to, m)
	if from == to {
		s.next = append(s.next, p)
		return
	}
	s.run.count(s.stats, from, to, m)
	if s.run.trace != nil {
		s.run.trace.line(s.cycle, from, to, m)
	}
	if to.agent == nil {
		s.outgoing = append(s.outgoing, p)
	} else {
		s.accept(p)
	}
}

// accept takes a message for an agent of this process.
func (s *simulator) accept(p post) {
	if s.network == nil {
		s.next = append(s.next, p)
	} else {
		s.network.carry(p)
	}
}

func (s *simulator) inFlight() int {
	if s.network == nil {
		return len(s.next)
	}
	return len(s.next) + s.network.load()
}

func (s *simulator) quiet() bool { return s.inFlight() == 0 }

// start is cycle 0.
func (s *simulator) start() {
	r := s.run
	for i := 0; i < len(r.nodes) && !r.halted(); i++ {
		if n := &r.nodes[i]; n.agent != nil {
			n.agent.Start(n)
			r.stopIfFlooded(int64(s.inFlight()))
		}
	}
	if r.options.Peers == nil {
		r.sampleAll()
	}
}

// step runs one cycle.
func (s *simulator) step() {
	r := s.run
	s.cycle++
	s.due, s.next = s.next, s.due[:0]
	if s.network != nil {
		s.due = s.network.arrivals(s.due)
	}
	s.sort()
	for i, n := range s.receivers {
		inbox := s.inboxes[n.next-n.arrived : n.next : n.next]
		n.arrived = 0
		if n.component.working > 0 && (i == 0 || !r.halted()) {
			n.component.credit += len(inbox)
			n.agent.Receive(n, inbox)
			r.stopIfFlooded(int64(s.inFlight()))
		}
	}
	if r.options.Peers == nil {
		for _, n := range s.receivers {
			r.sampleIfPaid(n.component)
		}
	}
	// Messages may hold large tables, which must not outlive their use.
	clear(s.due)
	clear(s.inboxes)
}

// sort deals the due messages into inboxes, by counting, so each keeps its order of arrival.
func (s *simulator) sort() {
	nodes := s.run.nodes
	s.receivers = s.receivers[:0]
	for i := range s.due {
		n := &nodes[s.due[i].To]
		if n.arrived++; n.arrived == 1 {
			s.receivers = append(s.receivers, n)
		}
	}
	// When most of a large problem has mail, it pays to visit the agents as they lie in memory.
	if len(s.receivers) > max(64, len(nodes)/8) {
		s.receivers = s.receivers[:0]
		for i := range nodes {
			if nodes[i].arrived > 0 {
				s.receivers = append(s.receivers, &nodes[i])
			}
		}
	}
	place := 0
	for _, n := range s.receivers {
		n.next = place
		place += n.arrived
	}
	s.inboxes = slices.Grow(s.inboxes[:0], place)[:place]
	for i := range s.due {
		p := &s.due[i]
		n := &nodes[p.To]
		// Both ends are in one component, where numbers and slots differ by the same amount.
		s.inboxes[n.next] = agent.Envelope{From: int(p.From) - n.slot + n.number, Message: p.Message}
		n.next++
		n.catchUp(p.Clock)
		if !s.run.isDetection(p.Message) {
			s.lastUseful = s.cycle
		}
	}
}
