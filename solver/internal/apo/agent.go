package apo

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// bytesPerLink is what an agent holds for another, but for its tables.
const bytesPerLink = 192

// mediator is an agent of APO.
type mediator struct {
	given *agent.View
	group
	tabulator tabulator
	forbidden tupleSet
	found     []tuple // the part of forbidden that this agent ran into itself

	awaited    int      // introductions asked for and not yet received
	locked     bool     // in another's session
	session    *session // its own
	resuming   bool     // a resume is on its way
	fixedAt    int      // the group's size at the last change made alone
	mediatedAt int      // and after the last session
	stopped    bool

	// The tests of the papers' examples set these.
	first     int                 // the first value
	favourite func(agent int) int // the value that wins a tie; the current one if nil
	published bool                // leave out the corrections
}

func newMediator(given *agent.View) *mediator {
	view := discsp.NewView(given, given.Constraints)
	return &mediator{
		given:     given,
		group:     group{view: view, peers: make([]peer, len(view.Agents)), border: map[int]int{}},
		tabulator: tabulator{view: given},
		awaited:   len(given.Neighbours),
		first:     given.Rand.IntN(given.Sizes[given.Self]),
	}
}

func (a *mediator) Start(port agent.Port) {
	a.view.Take(port, a.first)
	a.peers[discsp.Own].wants = true
	a.act(port, nil)
}

func (a *mediator) Receive(port agent.Port, inbox []agent.Envelope) {
	for _, e := range inbox {
		if !a.stopped {
			a.read(port, e)
		}
	}
	if !a.stopped {
		a.act(port, inbox)
	}
}

func (a *mediator) read(port agent.Port, e agent.Envelope) {
	slot := a.view.Slot(e.From)
	switch m := e.Message.(type) {
	case introduction:
		if slot >= 0 {
			a.awaited--
		} else {
			slot, _ = a.link(e.From)
		}
		a.stopped = !port.Reserve(bytesPerLink)
		a.update(slot, m.Status)
		a.introduce(slot, m.Tables)
	case ok:
		a.update(slot, m.Status)
	case invitation:
		a.peers[slot].priority, a.peers[slot].wants = m.Priority, true
	case refusal:
		a.peers[slot].priority = m.Priority
		a.session.awaited--
	case evaluation:
		a.update(slot, m.Status)
		a.session.enrol(slot, m.Labels)
		a.session.awaited--
		for _, t := range m.Tuples {
			a.forbidden.add(port, t)
		}
	case accept:
		a.update(slot, m.Status)
		a.adopt(port, m.Solution)
		a.locked = false
	case resume:
		a.resuming = false
	}
}

// act does all that the news allows. Invitations come last: were they answered first, a run of
// them could keep the agent locked, and its wish to mediate out of date, for ever.
func (a *mediator) act(port agent.Port, inbox []agent.Envelope) {
	if !a.peers[discsp.Own].introduced {
		if !a.tabulator.advance(port) {
			a.pause(port)
			return
		}
		a.introduce(discsp.Own, a.tabulator.tables)
		a.peers[discsp.Own].priority = len(a.given.Neighbours) + 1
	}
	a.announceLinks(port)
	if a.session != nil && a.session.awaited == 0 {
		a.chooseSolution(port)
	}
	if a.stopped {
		return
	}
	if a.awaited == 0 && !a.locked && a.session == nil {
		a.checkView(port)
	}
	a.announce(port)
	for _, e := range inbox {
		if _, is := e.Message.(invitation); is {
			a.answer(port, a.view.Slot(e.From))
		}
	}
}

func (a *mediator) pause(port agent.Port) {
	if !a.resuming {
		a.resuming = true
		port.Send(a.given.Self, resume{})
	}
}

func (a *mediator) status() status {
	own := &a.peers[discsp.Own]
	return status{Value: a.view.Values[discsp.Own], Stamp: a.view.Stamps[discsp.Own], Priority: own.priority, Wants: own.wants}
}

func (a *mediator) update(slot int, s status) {
	a.hear(slot, s.Value, s.Stamp)
	a.peers[slot].priority, a.peers[slot].wants = s.Priority, s.Wants
}

func (a *mediator) hear(slot, value, stamp int) {
	if stamp > a.view.Stamps[slot] {
		a.view.Values[slot], a.view.Stamps[slot] = value, stamp
	}
}

// adopt takes this agent's value from a session's solution, and the others' into its view.
func (a *mediator) adopt(port agent.Port, solution []discsp.Binding) {
	for _, b := range solution {
		if slot := a.view.Slot(b.Agent); slot == discsp.Own {
			a.view.Take(port, b.Value)
		} else if slot > discsp.Own {
			a.hear(slot, b.Value, b.Stamp)
		}
	}
}

// tell sends a message that carries the agent's status.
func (a *mediator) tell(port agent.Port, slot int, m agent.Message) {
	p := &a.peers[slot]
	p.toldStamp, p.toldWants = a.view.Stamps[discsp.Own], a.peers[discsp.Own].wants
	port.Send(a.view.Agents[slot], m)
}

// announceLinks introduces the agent to its new links, which have the last slots.
func (a *mediator) announceLinks(port agent.Port) {
	first := len(a.peers)
	for first-1 > discsp.Own && a.peers[first-1].toldStamp == 0 {
		first--
	}
	for slot := first; slot < len(a.peers); slot++ {
		a.tell(port, slot, introduction{Status: a.status(), Tables: a.tabulator.tables})
	}
}

// announce brings every link up to date.
func (a *mediator) announce(port agent.Port) {
	var m agent.Message
	now := a.status()
	for slot := discsp.Own + 1; slot < len(a.peers); slot++ {
		if p := &a.peers[slot]; p.toldStamp != now.Stamp || p.toldWants != now.Wants {
			if m == nil {
				m = ok{now}
			}
			a.tell(port, slot, m)
		}
	}
}

// checkView deals with a conflict, unless a higher agent is expected to.
func (a *mediator) checkView(port agent.Port) {
	own := &a.peers[discsp.Own]
	own.wants = a.conflicts(a.view.Values[discsp.Own])
	if !own.wants || a.expectsAbove(discsp.Own) {
		return
	}
	if (a.published || a.fixedAt < len(a.members)) && !a.conflictsWithHigher() {
		for value := range a.given.Sizes[a.given.Self] {
			if !a.conflicts(value) {
				a.view.Take(port, value)
				a.fixedAt, own.wants = len(a.members), false
				return
			}
		}
	}
	a.mediate(port)
}

func (a *mediator) conflicts(value int) bool {
	for i := range a.view.Rules {
		if a.view.Forbids(&a.view.Rules[i], value) {
			return true
		}
	}
	return false
}

func (a *mediator) conflictsWithHigher() bool {
	for i := range a.view.Rules {
		r := &a.view.Rules[i]
		for _, slot := range r.Others {
			if a.outranks(slot, discsp.Own) && a.view.Forbids(r, a.view.Values[discsp.Own]) {
				return true
			}
		}
	}
	return false
}

// answer joins or refuses the session of the agent in a slot.
func (a *mediator) answer(port agent.Port, slot int) {
	if a.locked || a.session != nil || a.expectsAbove(slot) {
		port.Send(a.view.Agents[slot], refusal{a.peers[discsp.Own].priority})
		return
	}
	a.locked = true
	labels, p := a.labels(port), &a.peers[slot]
	a.tell(port, slot, evaluation{Status: a.status(), Labels: labels, Tuples: a.found[p.toldTuples:]})
	p.toldTuples = len(a.found)
}

// labels lists what each value would break, and notes the tuples that no table shows.
func (a *mediator) labels(port agent.Port) []label {
	var labels []label
	for value := range a.given.Sizes[a.given.Self] {
		for i := range a.view.Rules {
			r := &a.view.Rules[i]
			if !a.view.Forbids(r, value) {
				continue
			}
			labels = append(labels, label{value, r.Scope})
			if a.tabulator.tables[i].Forbidden == nil {
				if t := (tuple{r.ID, r.LastTuple()}); a.forbidden.add(port, t) {
					a.found = append(a.found, t)
				}
			}
		}
	}
	return labels
}
