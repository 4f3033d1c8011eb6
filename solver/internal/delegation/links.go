package delegation

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// links are an agent's forward links, and what has been sent along each.
type links struct {
	index    discsp.Index
	children []child // by slot of the index
}

type child struct {
	delegated bool    // another agent relays this agent's values to it
	owed      bool    // it must be told the current value, even if that stays
	relays    []relay // none until a parent delegates: the paper's f starts true, in error
	offered   []bool  // by slot of the store: the parent has had an offer to relay to this child
}

// relay is a parent whose values a child gets through this agent.
type relay struct {
	slot int // in the store
	sent int // the last stamp that the child was sent
}

// to returns the link to a child, making it if need be. The pointer holds until the next call.
func (l *links) to(agent int) *child {
	slot, isNew := l.index.Add(agent)
	if isNew {
		l.children = append(l.children, child{})
	}
	return &l.children[slot]
}

// delegateAll is the paper's Algorithm 1, which reaches each child by the longest path through the
// others. The extension has linked all of a child's parents, so that path ends at the lowest.
func (l *links) delegateAll(port agent.Port, order *disAO) {
	targets := map[int][]int{}
	for _, c := range order.children {
		if intermediary := order.lowestParent[c.Agent]; intermediary != order.self.Agent {
			l.to(c.Agent).delegated = true
			targets[intermediary] = append(targets[intermediary], c.Agent)
		}
	}
	for _, c := range order.children {
		if len(targets[c.Agent]) > 0 {
			port.Send(c.Agent, delegate{Targets: targets[c.Agent]})
		}
	}
}

// offer is Algorithm 3. A child's nogood names parents that it shares with this agent, and each is
// offered, once, to have its values relayed.
func (l *links) offer(port agent.Port, store *discsp.Store, sender int, nogood discsp.Nogood) {
	c := l.to(sender)
	if c.delegated {
		return
	}
	for len(c.offered) < len(store.Agents) {
		c.offered = append(c.offered, false)
	}
	for _, b := range nogood {
		if slot := store.Slot(b.Agent); slot != discsp.Own && !c.offered[slot] {
			c.offered[slot] = true
			port.Send(b.Agent, request{Target: sender})
		}
	}
}

// answer is Algorithm 4: it accepts an offer, unless the link is off or carries others' values.
func (l *links) answer(port agent.Port, intermediary, target, stamp int) {
	if c := l.to(target); !c.delegated && len(c.relays) == 0 {
		c.delegated = true
		port.Send(intermediary, delegate{Targets: []int{target}, Stamp: stamp})
	}
}

// undertake starts relaying the values of the parent in a slot.
func (l *links) undertake(slot int, m delegate) {
	for _, target := range m.Targets {
		c := l.to(target)
		c.relays = append(c.relays, relay{slot: slot, sent: m.Stamp})
	}
}

// standing is what became of the agent's own value.
type standing int

const (
	kept standing = iota
	changed
	lacking
)

// forward is Algorithm 2: one message to each child that has news. An agent that lacks a value
// holds back its conflict set.
func (l *links) forward(port agent.Port, store *discsp.Store, own standing) {
	var alone agent.Message // shared by the children that get this agent's value and no more
	for i := range l.children {
		c := &l.children[i]
		tell := own == changed && !c.delegated || own == kept && c.owed
		c.owed = c.owed && own == lacking
		var news []discsp.Binding
		for j := range c.relays {
			r := &c.relays[j]
			if store.Stamps[r.slot] > r.sent && (own != lacking || !store.Blamed(r.slot)) {
				if news == nil {
					news = make([]discsp.Binding, 0, min(len(c.relays)-j+1, 4))
				}
				r.sent = store.Stamps[r.slot]
				news = append(news, store.Binding(r.slot))
			}
		}
		switch {
		case news != nil && tell:
			port.Send(l.index.Agents[i], info{append(news, store.Binding(discsp.Own))})
		case news != nil:
			port.Send(l.index.Agents[i], info{news})
		case tell:
			if alone == nil {
				alone = info{[]discsp.Binding{store.Binding(discsp.Own)}}
			}
			port.Send(l.index.Agents[i], alone)
		}
	}
}
