package broker

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"time"

	"github.com/nats-io/nats.go"
)

// tick is the clock's step. A process that has sent a member nothing for a whole tick beats.
const tick = 200 * time.Millisecond

// These stand in the inbox for what is not a message, so that there is only one thing to wait for.
var ticked, lineChanged = &nats.Msg{}, &nats.Msg{}

// post never blocks: a full inbox is being read, and the next tick makes up for any event.
func (p *Peers) post(event *nats.Msg) {
	select {
	case p.inbox <- event:
	default:
	}
}

// keepTime ticks, and reads the inbox while the caller is busy with its own work.
func (p *Peers) keepTime() {
	clock := time.NewTicker(tick)
	defer clock.Stop()
	for {
		select {
		case <-p.closed:
			return
		case <-clock.C:
		}
		if !p.mutex.TryLock() {
			p.post(ticked)
			continue
		}
		for n := len(p.inbox); n > 0 && p.failure == nil; n-- {
			p.handle(<-p.inbox)
		}
		if p.failure == nil {
			p.tick()
		}
		p.mutex.Unlock()
	}
}

func (p *Peers) tick() {
	o := p.options
	p.rebuffed = false
	if p.checkLine(); !p.online {
		if p.offline += tick; p.phase == running && p.offline >= o.BrokerTimeout {
			p.fail(fmt.Errorf("the broker at %s has been away for %v", o.address(), o.BrokerTimeout))
		}
		return
	}
	for _, m := range p.others {
		m.silence += tick
	}
	if p.phase != running {
		p.tickHandshake()
		return
	}
	for _, m := range p.others {
		if m.gone == nil && m.silence >= o.PeerTimeout {
			m.gone = fmt.Errorf("%s has been silent for %v: its agent has stopped, or lost its line", m.name, o.PeerTimeout)
		}
		if m.gone == nil && !m.written {
			p.signal(m, beat)
		}
		m.written = false
	}
}

func (p *Peers) handle(message *nats.Msg) {
	m, data := p.bySubject[message.Subject], message.Data
	switch {
	case message == ticked:
		p.tick()
	case message == lineChanged:
		p.checkLine()
	case m == nil:
		p.hearStranger(message)
	case m == p.self() && message.Header.Get("Status") == "503": // nobody else listens as this member
		if p.phase == claiming {
			p.meet()
		}
	case len(data) > runIDLength && data[0] == frameMark:
		if m != p.self() && p.inRun(string(data[1:1+runIDLength])) {
			p.hearFrame(m, data[1+runIDLength:])
		}
	default:
		if s, ok := decodeSignal(data); ok {
			p.hearSignal(m, s)
		} else {
			p.noteGarbled(m)
		}
	}
}

func (p *Peers) noteGarbled(m *member) {
	if !m.garbled {
		m.garbled = true
		p.options.Notify("ignored a malformed message from " + m.name)
	}
}

// inRun reports whether a message belongs to this run. If so, its sender has seen all agree to start.
func (p *Peers) inRun(run string) bool {
	if run != p.run || run == "" {
		return false
	}
	p.phase = running
	return true
}

func (p *Peers) hearSignal(m *member, s signal) {
	switch {
	case m == p.self():
		if s.Kind == hello {
			p.hearRival(s)
		}
	case s.Kind == hello:
		p.hearHello(m, s)
	case s.Session != m.session:
	case s.Kind == leave && p.phase != running:
		p.seat(m, "")
	case s.Kind == leave:
		m.acknowledge(s.Received)
		if s.Reason != "" {
			m.gone = fmt.Errorf("%s stopped, because %s", m.name, printable(s.Reason))
			p.fail(m.gone) // at once, since it may be the dead member that we wait for
		} else if m.gone == nil {
			m.gone = fmt.Errorf("%s has left the run", m.name)
		}
	case p.inRun(s.Run):
		m.acknowledge(s.Received)
		if m.silence = 0; s.Kind == resend {
			for number := m.acknowledged; number < m.sent; number++ {
				p.publish(m, Sent{Kind: "resent", Message: p.envelop(m.sender.Pending(number))})
			}
		} else if s.Sent > m.received {
			p.signal(m, resend)
		}
	}
}

func (p *Peers) hearFrame(m *member, frame []byte) {
	payloads, ack := m.receiver.Receive(frame)
	if ack == nil {
		p.noteGarbled(m)
		return
	}
	m.silence = 0
	for _, payload := range payloads {
		if m.received++; !m.take(payload) {
			p.fail(fmt.Errorf("%s sent a malformed message", m.name))
			return
		}
	}
}

// take adds a frame's payload to the member's batches. It reports whether the payload made sense.
func (m *member) take(payload []byte) bool {
	const mostAhead = 2 // batches: a member cannot finish an exchange without ours
	used, width := binary.Uvarint(payload)
	if width <= 0 || width == len(payload) {
		return false
	}
	ending, piece := payload[width], payload[width+1:]
	if ending > endsOutcome || len(m.batches) == mostAhead || len(m.partial)+len(piece) > largestBatch {
		return false
	}
	m.acknowledge(used)
	if m.partial != nil {
		piece = append(m.partial, piece...)
	}
	if m.partial = piece; ending != moreFollows {
		m.partial, m.batches = nil, append(m.batches, batch{piece, ending, m.received})
	}
	return true
}

// acknowledge notes that the member holds so many of our frames.
func (m *member) acknowledge(frames uint64) {
	for ; m.acknowledged < min(frames, m.sent); m.acknowledged++ {
		m.sender.Forget(m.acknowledged)
	}
}

// signal tells a member how the frames between it and this process stand.
func (p *Peers) signal(m *member, kind string) {
	p.send(m, signal{Kind: kind, Sent: m.sent, Received: m.received})
}

func (p *Peers) send(m *member, s signal) {
	s.Protocol, s.Session, s.Run = protocol, p.self().session, p.run
	message := s.encode()
	p.publish(m, Sent{Kind: s.Kind, Content: message[:len(message)-crc32.Size], Message: message})
}
