package broker

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/pipeplan/pipeplan/solver/internal/reliable"
)

// Peers is one process's line to the others of a run. It is a [solver.Peers], for one goroutine.
type Peers struct {
	options Options
	conn    *nats.Conn
	inbox   chan *nats.Msg
	closed  chan struct{}
	denied  atomic.Pointer[error] // a subject that the server refused

	// Whoever holds the mutex reads the inbox: the caller while it waits, so that a batch reaches it
	// with no goroutine in between, and otherwise the clock.
	mutex     sync.Mutex
	members   []*member
	others    []*member
	bySubject map[string]*member // on which they write to us
	started   int64
	phase     phase
	run       string
	handshake

	online       bool
	offline      time.Duration
	reconnects   uint64
	failure      error
	auditFailure error
	traffic      Traffic

	in               [][]byte
	payload, message []byte // reused
}

// member is what this process knows of one member.
type member struct {
	number        int
	name, subject string // on which we write to it
	session, run  string // as it last said
	met, garbled  bool
	written       bool          // to, since the last tick
	silence       time.Duration // in whole ticks, so that a pause of our own is not held against it
	gone          error

	sender             reliable.Sender
	sent, acknowledged uint64
	receiver           reliable.Receiver
	received, used     uint64
	partial            []byte
	batches            []batch
}

type batch struct {
	content []byte
	ending  byte
	frames  uint64 // received, up to its last
}

var errClosed = errors.New("the line to the other processes is closed")

func (p *Peers) self() *member { return p.members[p.options.Self] }

// Self is this process's index in [Options.Members].
func (p *Peers) Self() int { return p.options.Self }

// Count is how many members there are.
func (p *Peers) Count() int { return len(p.members) }

// Traffic is what this process has sent so far.
func (p *Peers) Traffic() Traffic {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return p.traffic
}

// Exchange sends out[i] to each other member i, and returns what each sent in its own matching call.
// It waits as long as a live member takes, and fails, naming it, if one has left or fallen silent.
func (p *Peers) Exchange(ctx context.Context, out [][]byte) ([][]byte, error) {
	if len(out) != len(p.members) {
		return nil, fmt.Errorf("an exchange among %d processes was given %d batches", len(p.members), len(out))
	}
	return p.exchange(ctx, out, endsBatch)
}

// Agree is a run's last exchange. It succeeds only if every member has come to its end too, and with
// the same outcome. Nothing should be made of a run that was not agreed.
func (p *Peers) Agree(ctx context.Context, outcome []byte) error {
	theirs, err := p.exchange(ctx, slices.Repeat([][]byte{outcome}, len(p.members)), endsOutcome)
	if err != nil {
		return err
	}
	for _, m := range p.others {
		if !bytes.Equal(theirs[m.number], outcome) {
			return fmt.Errorf("%s ended with another outcome: %s there, and %s here", m.name, printable(string(theirs[m.number])), printable(string(outcome)))
		}
	}
	return nil
}

func (p *Peers) exchange(ctx context.Context, out [][]byte, ending byte) ([][]byte, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.fail(ctx.Err()); p.failure != nil {
		return nil, p.failure
	}
	p.traffic.Rounds++
	for _, m := range p.others {
		p.sendBatch(m, out[m.number], ending)
	}
	for p.failure == nil && p.lacksBatch() {
		p.handle(<-p.inbox)
		p.fail(ctx.Err())
	}
	if p.failure != nil {
		return nil, p.failure
	}
	for _, m := range p.others {
		b := m.batches[0]
		if b.ending != ending {
			p.fail(fmt.Errorf("%s and %s are out of step: one has ended, and the other goes on", m.name, p.self().name))
			return nil, p.failure
		}
		p.in[m.number], m.used, m.batches = b.content, b.frames, slices.Delete(m.batches, 0, 1)
	}
	return p.in, nil
}

// lacksBatch reports whether a batch is still to come. One that never will fails the run.
func (p *Peers) lacksBatch() (lacks bool) {
	for _, m := range p.others {
		if len(m.batches) > 0 {
			continue
		}
		if m.gone != nil {
			p.fail(m.gone)
			return false
		}
		lacks = true
	}
	return lacks
}

func (p *Peers) sendBatch(m *member, content []byte, ending byte) {
	if len(content) > largestBatch {
		p.fail(fmt.Errorf("a batch of %d bytes for %s is past the limit of %d", len(content), m.name, largestBatch))
		return
	}
	kind, room := "batch", max(int(min(p.conn.MaxPayload(), largestFrame))-frameOverhead, frameOverhead)
	if ending == endsOutcome {
		kind = "outcome"
	}
	for mark, whole := byte(moreFollows), content; mark == moreFollows; whole = nil {
		piece := content[:min(len(content), room)]
		if content = content[len(piece):]; len(content) == 0 {
			mark = ending
		}
		p.payload = append(append(binary.AppendUvarint(p.payload[:0], m.used), mark), piece...)
		_, frame := m.sender.Send(p.payload)
		m.sent++
		message := p.envelop(frame)
		p.traffic.Messages++
		p.traffic.Bytes += int64(len(message))
		p.publish(m, Sent{Kind: kind, Round: p.traffic.Rounds, Content: whole, Message: message})
	}
}

func (p *Peers) envelop(frame []byte) []byte {
	p.message = append(append(append(p.message[:0], frameMark), p.run...), frame...)
	return p.message
}

// fail ends the run for this process. The first cause stands.
func (p *Peers) fail(err error) {
	if p.failure == nil {
		p.failure = err
	}
}

// Close leaves the run, once every live member has all that was sent to it. If the run failed, it
// leaves at once and tells them why. Its only error is that of [Options.Audit].
func (p *Peers) Close() error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.failure == errClosed {
		return p.auditFailure
	}
	if p.failure == nil {
		for _, m := range p.others {
			p.signal(m, beat)
		}
	}
	owed := func(m *member) bool { return m.gone == nil && m.acknowledged < m.sent }
	for p.failure == nil && slices.ContainsFunc(p.others, owed) {
		p.handle(<-p.inbox)
	}
	if p.phase != claiming {
		for _, m := range p.others {
			p.send(m, signal{Kind: leave, Received: m.received, Reason: p.reason()})
		}
	}
	if p.conn.IsConnected() {
		_ = p.conn.FlushTimeout(time.Second) // if the farewell is lost, silence says the same
	}
	p.failure = errClosed
	close(p.closed)
	p.conn.Close()
	return p.auditFailure
}

// reason is what the others may know of why this process leaves: only what concerns another member.
func (p *Peers) reason() string {
	for _, m := range p.others {
		if m.gone != nil && m.gone == p.failure {
			return m.gone.Error()
		}
	}
	return ""
}
