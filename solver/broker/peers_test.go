package broker

import (
	"encoding/binary"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/internal/conformance"
	"github.com/pipeplan/pipeplan/solver/internal/reliable"
)

func TestEveryAlgorithmOverTheBroker(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	conformance.Run(t, conformance.AcrossProcesses(4, func(t *testing.T, processes int) []solver.Peers {
		var peers []solver.Peers
		for _, p := range s.join(t, processes) {
			peers = append(peers, p)
		}
		return peers
	}))
}

func TestAnExchangeIsOneMessageToEachPeer(t *testing.T) {
	t.Parallel()
	const rounds = 300
	var audited Traffic
	peers := newSite(t).join(t, 3, func(o *Options) {
		if o.Self == 0 {
			o.Audit = func(sent Sent) error {
				if sent.Round == 0 {
					audited.Upkeep++
				} else {
					audited.Rounds, audited.Messages, audited.Bytes = sent.Round, audited.Messages+1, audited.Bytes+int64(len(sent.Message))
				}
				return nil
			}
		}
	})
	converse(t, peers, rounds, 100, nil)
	if got := peers[0].Traffic(); got != audited || got.Rounds != rounds+1 || got.Messages != 2*got.Rounds || got.Upkeep > rounds/2 {
		t.Errorf("%d rounds took %+v, and the audit saw %+v", rounds, got, audited)
	}
	for _, m := range peers[0].others {
		if m.acknowledged != m.sent || m.sender.Pending(0) != nil {
			t.Errorf("it left while %s had acknowledged %d frames of %d", m.name, m.acknowledged, m.sent)
		}
	}
}

func TestBatchesOfAnySize(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, largest := range []int{0, largestFrame + 40, 5 << 20} {
		converse(t, s.join(t, 2), 3, largest, nil)
	}
	converse(t, s.join(t, 1), 2, 10, nil)
}

func TestARunOutlivesRestartsOfTheBroker(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	peers := s.join(t, 3, func(o *Options) { o.PeerTimeout = 2 * time.Second })
	converse(t, peers, 60, 5000, func(p *Peers, round int) {
		if p.Self() == 0 && round%20 == 19 {
			s.server.Close()
			if round == 39 {
				time.Sleep(2500 * time.Millisecond) // nobody's silence counts meanwhile
			}
			s.start()
		}
	})
}

// One process drops a frame from its inbox, and no reconnection prompts it to ask.
func TestLostFramesAreSentAgain(t *testing.T) {
	t.Parallel()
	peers := newSite(t).join(t, 2)
	deaf := peers[1]
	deaf.mutex.Lock()
	go func() {
		defer deaf.mutex.Unlock()
		for message := range deaf.inbox {
			if len(message.Data) > 0 && message.Data[0] == frameMark {
				return
			}
		}
	}()
	converse(t, peers, 3, 3<<20/2, nil)
}

func TestABusyPeerIsNotTakenForDead(t *testing.T) {
	t.Parallel()
	peers := newSite(t).join(t, 2, func(o *Options) { o.PeerTimeout = 2 * time.Second })
	converse(t, peers, 3, 10, func(p *Peers, round int) {
		if p.Self() == 1 && round == 1 {
			time.Sleep(3 * time.Second)
		}
	})
}

func TestADeadPeerIsNamedByAll(t *testing.T) {
	t.Parallel()
	peers := newSite(t).join(t, 3, func(o *Options) {
		if o.Self == 0 { // the other learns it from this one
			o.PeerTimeout = 2 * time.Second
		} else {
			o.PeerTimeout = time.Hour
		}
	})
	kill(peers[2])
	for _, err := range each(peers[:2], func(p *Peers) error { defer p.Close(); return p.Agree(t.Context(), nil) }) {
		if err == nil || !strings.Contains(err.Error(), "plain has been silent for 2s") {
			t.Errorf("got %v", err)
		}
	}
}

func TestABrokerThatStaysAwayEndsTheRun(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	peers := s.join(t, 2, func(o *Options) { o.BrokerTimeout = time.Second })
	s.server.Close()
	for _, err := range each(peers, func(p *Peers) error { return p.Agree(t.Context(), nil) }) {
		if err == nil || !strings.Contains(err.Error(), "has been away for 1s") {
			t.Errorf("got %v", err)
		}
	}
}

func TestNoAgreementWithoutTheSameEnd(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for cause, other := range map[string]func(*Peers) error{
		"another outcome": func(p *Peers) error { return p.Agree(t.Context(), []byte("B")) },
		"out of step":     func(p *Peers) error { _, err := p.Exchange(t.Context(), [][]byte{[]byte("A"), nil}); return err },
		"has left":        (*Peers).Close,
	} {
		errs := each(s.join(t, 2), func(p *Peers) error {
			defer p.Close()
			if p.Self() == 1 {
				return other(p)
			}
			return p.Agree(t.Context(), []byte("A"))
		})
		if errs[0] == nil || !strings.Contains(errs[0].Error(), cause) {
			t.Errorf("got %v, want %q", errs[0], cause)
		}
	}
}

func TestMalformedMessagesAreIgnored(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	var genuine [][]byte
	peers := s.join(t, 3, func(o *Options) {
		if o.Self == 1 {
			o.Audit = func(sent Sent) error { genuine = append(genuine, append([]byte{}, sent.Message...)); return nil }
		}
	})
	conn, random := s.bare(1), rand.New(rand.NewPCG(1, 1))
	converse(t, peers, 200, 50, func(p *Peers, round int) {
		if p.Self() != 1 {
			return
		}
		p.mutex.Lock()
		message := append([]byte{}, genuine[random.IntN(len(genuine))]...)
		p.mutex.Unlock()
		switch round % 4 { // or else a repeat
		case 0:
			message = message[:random.IntN(len(message))]
		case 1:
			message[random.IntN(len(message))] ^= 1 << random.IntN(8)
		case 2:
			message = batchOf(round, 0, 0, 100)
		}
		conn.Publish(p.members[random.IntN(3)].subject, message)
	})
}

func TestAWellSealedFrameThatMakesNoSenseNamesItsSender(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, payload := range [][]byte{nil, {0}, {0, 9}, binary.AppendUvarint(nil, 1<<60)[:3]} {
		peers := s.join(t, 2)
		_, frame := new(reliable.Sender).Send(payload)
		peers[1].conn.Publish(peers[1].members[0].subject, append([]byte("F"+peers[1].run), frame...))
		if err := peers[0].Agree(t.Context(), nil); err == nil || err.Error() != "São > sent a malformed message" {
			t.Errorf("%v: got %v", payload, err)
		}
		each(peers, (*Peers).Close)
	}
}
