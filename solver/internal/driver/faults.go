package driver

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/reliable"
	"github.com/pipeplan/pipeplan/solver/internal/silence"
	"github.com/pipeplan/pipeplan/solver/internal/wire"
)

// maxAttempts is how often a frame is sent before its sender gives up. With half of all frames
// lost, a working link fails so many times in a row once in 10²⁵ messages.
const maxAttempts = 200

const networkFailed = "the network failed: "

// faultyNetwork loses, damages, delays and reorders frames of bytes. Each ordered pair of agents
// talks through package reliable, so the algorithm above sees only delays.
type faultyNetwork struct {
	calendar[event]
	simulator *simulator
	random    *rand.Rand
	codec     *wire.Codec
	streams   map[pair]*stream
	timeout   int64 // just over the longest round trip
	delivered bool
	events    []event
	buffer    []byte
}

type stream struct {
	from, to *node
	sender   reliable.Sender
	receiver reliable.Receiver
}

// event is a frame that arrives, or a sender's timer that runs out.
type event struct {
	stream   *stream
	kind     eventKind
	frame    []byte
	number   uint64 // of the frame that the timer waits for
	attempts int
}

type eventKind int

const (
	dataArrives eventKind = iota
	ackArrives
	timerRunsOut
)

// parcel is what a frame carries.
type parcel struct {
	Sent    int64 // the cycle
	Clock   clock
	Message agent.Message
}

func newCodec(r *run) *wire.Codec {
	codec, err := wire.NewCodec(slices.Concat(r.algorithm.Messages, silence.Messages))
	if err != nil {
		r.fail(fmt.Errorf("%s: %w", r.algorithm.Name, err))
	}
	return codec
}

func newFaultyNetwork(s *simulator, random *rand.Rand) *faultyNetwork {
	timeout := 2*(s.run.options.Delay+1) + 1
	return &faultyNetwork{
		calendar: newCalendar[event](timeout), simulator: s, random: random,
		codec: newCodec(s.run), streams: map[pair]*stream{}, timeout: int64(timeout),
	}
}

func (n *faultyNetwork) carry(p post) {
	r := n.simulator.run
	s := n.streams[pair{p.From, p.To}]
	if s == nil {
		s = &stream{from: &r.nodes[p.From], to: &r.nodes[p.To]}
		n.streams[pair{p.From, p.To}] = s
	}
	var err error
	if n.buffer, err = n.codec.Append(n.buffer[:0], &parcel{n.today, p.Clock, p.Message}); err != nil {
		r.fail(fmt.Errorf("%s: %w", r.algorithm.Name, err))
		return
	}
	number, frame := s.sender.Send(n.buffer)
	n.transmit(s, dataArrives, frame)
	n.add(n.today+n.timeout, event{stream: s, kind: timerRunsOut, number: number, attempts: 1})
}

// transmit puts a frame on the wire, where it takes its chances.
func (n *faultyNetwork) transmit(s *stream, kind eventKind, frame []byte) {
	options, stats := &n.simulator.run.options, n.simulator.stats
	if n.random.Float64() < options.Loss {
		stats.Lost++
		n.note(s, kind, "is lost")
		return
	}
	if n.random.Float64() < options.Corrupt {
		stats.Corrupted++
		n.note(s, kind, "is damaged")
		frame = slices.Clone(frame)
		frame[n.random.IntN(len(frame))] ^= byte(1 + n.random.IntN(255))
	}
	n.add(n.today+1+int64(n.random.IntN(options.Delay+1)), event{stream: s, kind: kind, frame: frame})
}

func (n *faultyNetwork) note(s *stream, kind eventKind, what string) {
	switch trace := n.simulator.run.trace; {
	case trace == nil:
	case kind == ackArrives:
		trace.line(n.today, s.to, s.from, "network: an acknowledgement "+what)
	default:
		trace.line(n.today, s.from, s.to, "network: a frame "+what)
	}
}

func (n *faultyNetwork) arrivals(due []post) []post {
	n.events = n.turn(n.events[:0])
	for _, e := range n.events {
		switch {
		case e.stream.from.component.working == 0:
		case e.kind == dataArrives:
			due = n.receive(e.stream, e.frame, due)
		case e.kind == ackArrives:
			e.stream.sender.Acknowledged(e.frame)
		default:
			n.retry(e)
		}
	}
	return due
}

func (n *faultyNetwork) receive(s *stream, frame []byte, due []post) []post {
	payloads, ack := s.receiver.Receive(frame)
	if ack != nil {
		n.simulator.stats.Acknowledgements++
		n.transmit(s, ackArrives, ack)
	}
	for _, payload := range payloads {
		var p parcel
		if err := n.codec.Decode(payload, &p); err != nil {
			n.simulator.run.blame(s.from, "sent a message that cannot be read back: %v", err)
			break
		}
		n.delivered = true
		p.Clock.Delayed += n.today - p.Sent - 1
		due = append(due, post{From: int32(s.from.slot), To: int32(s.to.slot), Clock: p.Clock, Message: p.Message})
	}
	return due
}

func (n *faultyNetwork) retry(timer event) {
	r, s := n.simulator.run, timer.stream
	frame := s.sender.Pending(timer.number)
	if frame == nil {
		return
	}
	if timer.attempts == maxAttempts {
		r.stop(networkFailed + fmt.Sprintf("a message from %q to %q got no acknowledgement in %d attempts",
			variableName(r.problem, s.from.variable()), variableName(r.problem, s.to.variable()), maxAttempts))
		return
	}
	timer.attempts++
	n.simulator.stats.Retransmissions++
	n.note(s, dataArrives, "is sent again")
	n.transmit(s, dataArrives, frame)
	n.add(n.today+n.timeout, timer)
}

// heard reports whether any message has come through a faulty network.
func (s *simulator) heard() bool {
	n, faulty := s.network.(*faultyNetwork)
	return faulty && n.delivered
}

// noteCutOff voids the assignments of a run whose network carries nothing: values that agents took
// in isolation are no agreement, even if they happen to fit.
func (r *run) noteCutOff(heard bool) {
	gaveUp := strings.HasPrefix(r.stopped, networkFailed)
	dead := gaveUp || r.options.Loss == 1 || r.options.Corrupt == 1
	r.cutOff = dead && !heard && r.stats.Lost+r.stats.Corrupted > 0
	if _, bound := r.totals(); r.cutOff && !gaveUp && bound < r.limit {
		r.stopped = networkFailed + "every message was lost or damaged"
	}
}
