package awc

import (
	"encoding/binary"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// What a stored nogood costs, with the slack of growing slices and maps.
const (
	bytesPerNogood  = 128
	bytesPerBinding = 16
)

// memory holds the nogoods that an agent has received.
//
// Most disagree with the view most of the time. Each of those watches one value that it lacks, and
// is looked at again only when that value is taken, so a step does not slow down with the store.
type memory struct {
	view    *discsp.View
	sizes   []int               // by agent
	seen    map[string]struct{} // received or sent
	watches [][][]*lesson       // by slot and value
	live    []*lesson           // those that matched the view when last looked at
	key     []byte
}

// lesson is a nogood: the agent may not take value while the others all hold.
type lesson struct {
	value  int
	others []literal
}

type literal struct{ slot, value int32 }

// admit reports whether a nogood is new, and there is room for it.
func (m *memory) admit(port agent.Port, bindings discsp.Nogood) bool {
	m.key = m.key[:0]
	for _, b := range bindings {
		m.key = binary.AppendUvarint(binary.AppendUvarint(m.key, uint64(b.Agent)), uint64(b.Value))
	}
	if _, old := m.seen[string(m.key)]; old {
		return false
	}
	if !port.Reserve(bytesPerNogood + bytesPerBinding*int64(len(bindings))) {
		return false
	}
	m.seen[string(m.key)] = struct{}{}
	return true
}

// learn stores a nogood that names this agent, and others that the view has met.
func (m *memory) learn(bindings discsp.Nogood) {
	l := &lesson{others: make([]literal, 0, len(bindings)-1)}
	for _, b := range bindings {
		if slot := m.view.Slot(b.Agent); slot == discsp.Own {
			l.value = b.Value
		} else {
			l.others = append(l.others, literal{int32(slot), int32(b.Value)})
		}
	}
	m.live = append(m.live, l)
}

// wake is called when the agent in a slot has taken a value.
func (m *memory) wake(slot, value int) {
	if slot < len(m.watches) && value < len(m.watches[slot]) {
		m.live = append(m.live, m.watches[slot][value]...)
		m.watches[slot][value] = m.watches[slot][value][:0]
	}
}

// matching returns the nogoods whose other agents all hold the values named.
func (m *memory) matching() []*lesson {
	live := m.live[:0]
	for _, l := range m.live {
		if !m.watch(l) {
			live = append(live, l)
		}
	}
	m.live = live
	return live
}

// watch files a nogood under a value that it lacks, and reports whether there was one.
func (m *memory) watch(l *lesson) bool {
	for _, lacked := range l.others {
		slot, value := int(lacked.slot), int(lacked.value)
		if m.view.Values[slot] == value {
			continue
		}
		for len(m.watches) <= slot {
			m.watches = append(m.watches, nil)
		}
		for len(m.watches[slot]) <= min(value, m.sizes[m.view.Agents[slot]]) { // value came in a message
			m.watches[slot] = append(m.watches[slot], nil)
		}
		m.watches[slot][value] = append(m.watches[slot][value], l)
		return true
	}
	return false
}
