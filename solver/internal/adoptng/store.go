package adoptng

import (
	"cmp"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// sender is what one lower agent has reported.
type sender struct {
	agent, branch int
	byValue       []*nogood // ca
	last          *nogood   // lr; kept apart, since the sender will not repeat it while it holds
	lastValue     int       // the value that last is about, or anyValue
}

const anyValue = -1

// integrate takes the newer assignments of linked variables, and drops what rested on the old.
func (s *searcher) integrate(news subtree.Context) {
	for _, b := range news {
		i, linked := s.context.Find(int(b.Agent))
		if !linked || s.context[i].Stamp >= b.Stamp {
			continue
		}
		if s.context[i].Value != b.Value {
			s.discard(int(b.Agent))
		}
		s.context[i] = b
	}
}

func (s *searcher) discard(variable int) {
	stale := func(n *nogood) bool { return n != nil && n.variables.has(variable) }
	s.thresholds = slices.DeleteFunc(s.thresholds, stale)
	for _, from := range s.senders {
		if stale(from.last) {
			from.last = nil
		}
		for value, n := range from.byValue {
			if !stale(n) {
				continue
			}
			from.byValue[value] = nil
			if from.lastValue == value || from.lastValue == anyValue {
				from.byValue[value] = from.last
			}
		}
	}
}

// hold turns a nogood that agrees with the context into the form in which it is kept, and says
// which of the agent's values it is about.
func (s *searcher) hold(m *valuedNogood) (n *nogood, value int) {
	n, value = &nogood{m.Cost, m.Sources, newAgentSet(len(s.view.Sizes)), -1}, anyValue
	for _, b := range m.Context {
		if int(b.Agent) == s.view.Self {
			value = int(b.Value)
		} else {
			n.target = int(b.Agent)
			n.variables.add(n.target)
		}
	}
	return n, value
}

// spell turns a nogood that is held into one that can travel.
func (s *searcher) spell(n *nogood) valuedNogood {
	m := valuedNogood{Sources: slices.Clone(n.sources), Cost: n.cost, Context: make(subtree.Context, 0, len(s.context))}
	for _, b := range s.context {
		if n.variables.has(int(b.Agent)) {
			m.Context = append(m.Context, b)
		}
	}
	return m
}

func (s *searcher) storeReport(port agent.Port, from int, m *report) {
	if s.integrate(m.Nogood.Context); !s.context.Agrees(m.Nogood.Context) {
		return
	}
	for _, b := range m.Nogood.Context {
		if i, linked := s.context.Find(int(b.Agent)); !linked && int(b.Agent) != s.view.Self {
			s.context = slices.Insert(s.context, i, b)
			port.Send(int(b.Agent), addLink{b.Stamp})
		}
	}
	i, known := slices.BinarySearchFunc(s.senders, from, func(other *sender, from int) int {
		return cmp.Or(other.branch-m.Branch, other.agent-from)
	})
	if !known {
		if s.stopped = !port.Reserve(int64(len(s.costs)) * s.nogoodBytes()); s.stopped {
			return
		}
		s.senders = slices.Insert(s.senders, i, &sender{agent: from, branch: m.Branch, byValue: make([]*nogood, len(s.costs))})
	}
	store := s.senders[i]
	store.last, store.lastValue = s.hold(&m.Nogood)
	if store.lastValue != anyValue {
		store.byValue[store.lastValue] = inferred(store.byValue[store.lastValue], store.last)
		return
	}
	for value, held := range store.byValue {
		store.byValue[value] = inferred(held, store.last)
	}
}

// nogoodBytes is the most that one place in a sender's table can take.
func (s *searcher) nogoodBytes() int64 { return 72 + 16*int64(len(s.total.variables)) }

// storeThreshold takes back a nogood that this agent once sent, so its variables are all linked.
func (s *searcher) storeThreshold(m valuedNogood) {
	if s.integrate(m.Context); m.Cost == 0 || !s.context.Agrees(m.Context) {
		return
	}
	n, _ := s.hold(&m)
	i, found := slices.BinarySearchFunc(s.thresholds, n.target, func(other *nogood, target int) int {
		return other.target - target
	})
	if found {
		s.thresholds[i] = inferred(s.thresholds[i], n)
	} else {
		s.thresholds = slices.Insert(s.thresholds, i, n)
	}
}

// thresholdFor is what a listener has reported under the current value.
func (s *searcher) thresholdFor(listener int) valuedNogood {
	for _, from := range s.senders {
		if n := from.byValue[s.own.Value]; from.agent == listener && n != nil {
			m := s.spell(n)
			m.Context = append(m.Context, s.own)
			return m
		}
	}
	return valuedNogood{}
}
