package broker

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	// claimPatience is how long a process waits for a word from whoever listens on its subject,
	// which may be a monitor or the connection of a dead process.
	claimPatience = 2 * time.Second
	// refusalPatience is how long a refused process stays, so that those about to come learn the cause too.
	refusalPatience = 3 * time.Second
	helloEvery      = time.Second
)

// Join waits until the server and all members are there, in whatever order they come. The caller must
// close the result. Wrong credentials, a second process for one member, and members that differ in
// protocol or terms give a [solver.ErrRefused].
func Join(ctx context.Context, options Options) (*Peers, error) {
	options, err := options.checked()
	if err != nil {
		return nil, err
	}
	if options.JoinTimeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, options.JoinTimeout, fmt.Errorf("gave up after %v", options.JoinTimeout))
		defer cancel()
	}
	p := newPeers(options)
	if err := p.connect(ctx); err != nil {
		return nil, err
	}
	p.mutex.Lock()
	go p.keepTime()
	err = p.gather(ctx)
	p.fail(err)
	p.mutex.Unlock()
	if err != nil {
		p.Close()
		return nil, err
	}
	return p, nil
}

func newPeers(o Options) *Peers {
	const backlog = 1024 // what overflows is lost, and so sent again
	p := &Peers{options: o, inbox: make(chan *nats.Msg, backlog), closed: make(chan struct{}),
		bySubject: map[string]*member{}, in: make([][]byte, len(o.Members)), started: time.Now().UnixNano()}
	run, own := token(o.Run), token(o.Members[o.Self])
	for i, name := range o.Members {
		m := &member{number: i, name: name, subject: subject(run, token(name), own)}
		p.members, p.bySubject[subject(run, own, token(name))] = append(p.members, m), m
		if i != o.Self {
			p.others = append(p.others, m)
		}
	}
	p.self().session = rand.Text()
	return p
}

// handshake is what a process keeps only until the run starts.
type handshake struct {
	waited     time.Duration // in this phase, or since the first difference
	announced  string        // whom it last said it waits for
	rebuffed   bool          // it has answered a rival since the last tick
	difference []Difference
}

func (p *Peers) gather(ctx context.Context) error {
	p.greet(p.self())
	for p.phase != running {
		unmet := slices.ContainsFunc(p.others, func(m *member) bool { return !m.met })
		switch {
		case p.failure != nil:
			return p.failure
		case p.difference != nil && (!unmet || p.waited >= refusalPatience || ctx.Err() != nil):
			slices.SortStableFunc(p.difference, func(a, b Difference) int { return cmp.Compare(a.Member, b.Member) })
			return &MismatchError{p.difference}
		case ctx.Err() != nil:
			return fmt.Errorf("%w, waiting for %s", context.Cause(ctx), cmp.Or(p.absent(), "the others to see each other"))
		}
		p.handle(<-p.inbox)
	}
	return nil
}

// absent names those who are not here.
func (p *Peers) absent() string {
	var names []string
	for _, m := range p.others {
		if m.session == "" {
			names = append(names, m.name)
		}
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// tickHandshake repeats what may have been lost, and forgets those who have fallen silent.
func (p *Peers) tickHandshake() {
	p.waited += tick
	if p.phase == claiming {
		if p.waited < claimPatience {
			p.greet(p.self())
		} else {
			p.meet()
		}
		return
	}
	for _, m := range p.others {
		if m.session != "" && m.silence >= max(p.options.PeerTimeout, 3*helloEvery) {
			p.seat(m, "")
		}
		if p.waited%helloEvery == 0 {
			p.greet(m)
		}
	}
	if absent := p.absent(); absent != p.announced && absent != "" && p.difference == nil {
		p.options.Notify("waiting for " + absent)
		p.announced = absent
	}
}

func (p *Peers) meet() {
	p.phase, p.waited = meeting, 0
	p.seat(p.self(), p.self().session)
	p.startIfAgreed()
}

// seat notes which process, if any, stands for a member, and tells everyone what follows.
func (p *Peers) seat(m *member, session string) {
	m.session, m.run, p.run = session, "", ""
	if p.absent() == "" && p.difference == nil {
		hash := sha256.New()
		for _, m := range p.members {
			fmt.Fprintf(hash, "%q%q", m.name, m.session)
		}
		p.run = hex.EncodeToString(hash.Sum(nil))[:runIDLength]
	}
	for _, m := range p.others {
		p.greet(m)
	}
}

func (p *Peers) startIfAgreed() {
	if p.run != "" && !slices.ContainsFunc(p.others, func(m *member) bool { return m.run != p.run }) {
		p.phase = running
	}
}

func (p *Peers) greet(m *member) {
	p.send(m, signal{Kind: hello, Phase: p.phase, Started: p.started, Terms: p.options.Terms})
}

func (p *Peers) hearHello(m *member, s signal) {
	switch {
	case p.phase == claiming:
	case p.phase == running:
		// A partner may have missed the last hello. Any other process waits for the next run.
		if s.Session == m.session && s.Phase == meeting {
			p.greet(m)
		}
	default:
		if s.Session != m.session || !m.met {
			p.compareTerms(m, s)
			m.met = true
			p.seat(m, s.Session)
		}
		m.run, m.silence = s.Run, 0
		p.startIfAgreed()
	}
}

func (p *Peers) compareTerms(m *member, s signal) {
	if slices.ContainsFunc(p.difference, func(d Difference) bool { return d.Member == m.name }) {
		return
	}
	note := func(term, theirs, ours string) {
		if theirs == ours {
			return
		}
		if p.difference == nil {
			p.waited = 0
		}
		p.difference = append(p.difference, Difference{m.name, printable(term), printable(theirs), ours})
	}
	if s.Protocol != protocol {
		note("protocol version", strconv.Itoa(s.Protocol), strconv.Itoa(protocol))
		return
	}
	all := map[string]string{}
	maps.Copy(all, s.Terms)
	maps.Copy(all, p.options.Terms)
	for _, term := range slices.Sorted(maps.Keys(all)) {
		note(term, s.Terms[term], p.options.Terms[term])
	}
}

// hearRival settles which of two processes stands for this member: the one further on, or else the older.
func (p *Peers) hearRival(s signal) {
	own := p.self()
	ahead := cmp.Or(cmp.Compare(p.phase, s.Phase), cmp.Compare(s.Started, p.started), cmp.Compare(s.Session, own.session)) > 0
	if s.Protocol != protocol {
		ahead = p.phase != claiming
	}
	switch {
	case s.Session == own.session:
	case !ahead && p.phase != running:
		p.fail(refuse("another agent is already connected as %s; that one goes on, and this one stops", own.name))
	case !p.rebuffed:
		p.rebuffed = true
		p.greet(own)
	}
}

// hearStranger answers a process that counts itself a member and is not one here, so that it
// learns how the terms differ.
func (p *Peers) hearStranger(message *nats.Msg) {
	if s, ok := decodeSignal(message.Data); ok && s.Kind == hello && p.phase == meeting && !p.rebuffed {
		p.rebuffed = true
		from := message.Subject[strings.LastIndexByte(message.Subject, '.')+1:]
		p.greet(&member{name: printable(from), subject: subject(token(p.options.Run), from, token(p.self().name))})
	}
}
