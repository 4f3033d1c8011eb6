package broker

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/pipeplan/pipeplan/solver"
)

// site is a server and its members. The names are awkward as subjects on purpose.
type site struct {
	*testing.T
	server  *Server
	serving ServerOptions
	url     string
	members []string
}

func newSite(t *testing.T, change ...func(*ServerOptions)) *site {
	s := &site{T: t, members: []string{"a.b *", "São >", "plain"}}
	s.serving = ServerOptions{Listen: "127.0.0.1:0", Credentials: map[string]string{}}
	keys := t.TempDir()
	for i, name := range s.members {
		s.serving.Credentials[name] = filepath.Join(keys, fmt.Sprint(i))
	}
	for _, apply := range change {
		apply(&s.serving)
	}
	s.start()
	s.url = s.server.URL()
	_, s.serving.Listen, _ = strings.Cut(s.url, "://")
	t.Cleanup(func() { s.server.Close() })
	return s
}

func (s *site) start() {
	s.Helper()
	server, err := Serve(s.serving)
	if err != nil {
		s.Fatal(err)
	}
	s.server = server
}

func (s *site) options(self int) Options {
	return Options{URL: s.url, Credentials: s.serving.Credentials[s.members[self]], Members: s.members, Self: self, JoinTimeout: time.Minute}
}

// joining is a call of Join that is under way.
type joining struct {
	done  chan struct{}
	said  chan string
	peers *Peers
	err   error
}

func begin(t *testing.T, o Options) *joining {
	j := &joining{done: make(chan struct{}), said: make(chan string, 1000)}
	o.Notify = func(sentence string) { j.said <- sentence }
	go func() {
		defer close(j.done)
		j.peers, j.err = Join(t.Context(), o)
	}()
	t.Cleanup(func() {
		if <-j.done; j.err == nil {
			j.peers.Close()
		}
	})
	return j
}

func (j *joining) joined(t *testing.T) *Peers {
	t.Helper()
	if <-j.done; j.err != nil {
		t.Fatal(j.err)
	}
	return j.peers
}

func (j *joining) refused(t *testing.T, cause string) {
	t.Helper()
	if <-j.done; !errors.Is(j.err, solver.ErrRefused) || !strings.Contains(j.err.Error(), cause) {
		t.Fatalf("got %v; want a refusal that says %q", j.err, cause)
	}
}

func (j *joining) says(t *testing.T, want string) {
	t.Helper()
	for {
		select {
		case sentence := <-j.said:
			if strings.Contains(sentence, want) {
				return
			}
		case <-time.After(time.Minute):
			t.Fatalf("it never said %q", want)
		}
	}
}

// join starts so many of the members, with their options changed.
func (s *site) join(t *testing.T, count int, change ...func(*Options)) []*Peers {
	t.Helper()
	var all []*joining
	for self := range count {
		o := s.options(self)
		o.Members = s.members[:count]
		for _, apply := range change {
			apply(&o)
		}
		all = append(all, begin(t, o))
	}
	return joined(t, all...)
}

func joined(t *testing.T, all ...*joining) []*Peers {
	t.Helper()
	var peers []*Peers
	for _, j := range all {
		peers = append(peers, j.joined(t))
	}
	return peers
}

// bare is a NATS connection with a member's credentials.
func (s *site) bare(self int, options ...nats.Option) *nats.Conn {
	s.Helper()
	c, err := readCredentials(s.options(self).Credentials, s.members[self], nil)
	if err != nil {
		s.Fatal(err)
	}
	conn, err := nats.Connect(s.url, append(options, c.login())...)
	if err != nil {
		s.Fatal(err)
	}
	s.Cleanup(conn.Close)
	return conn
}

// each runs every process on a goroutine, and returns their errors.
func each(peers []*Peers, process func(*Peers) error) []error {
	errs := make([]error, len(peers))
	var all sync.WaitGroup
	for i, p := range peers {
		all.Go(func() { errs[i] = process(p) })
	}
	all.Wait()
	return errs
}

// batchOf is what one process sends another in a round: bytes that the receiver can work out too.
func batchOf(round, from, to, largest int) []byte {
	source := rand.NewChaCha8([32]byte{byte(round), byte(round >> 8), byte(from), byte(to)})
	content := make([]byte, largest-rand.New(source).IntN(min(largest, 200)+1))
	source.Read(content)
	return content
}

// converse has all exchange for some rounds, check every batch, agree and leave.
func converse(t *testing.T, peers []*Peers, rounds, largest int, before func(p *Peers, round int)) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	err := errors.Join(each(peers, func(p *Peers) error {
		defer p.Close()
		out := make([][]byte, p.Count())
		for round := range rounds {
			if before != nil {
				before(p, round)
			}
			for to := range out {
				out[to] = batchOf(round, p.Self(), to, largest)
			}
			in, err := p.Exchange(ctx, out)
			if err != nil {
				return err
			}
			for from, content := range in {
				if from != p.Self() && !slices.Equal(content, batchOf(round, from, p.Self(), largest)) {
					return fmt.Errorf("round %d: %d got the wrong batch from %d", round, p.Self(), from)
				}
			}
		}
		return p.Agree(ctx, []byte("done"))
	})...)
	if err != nil {
		t.Fatal(err)
	}
}

// kill stops a process with no farewell.
func kill(p *Peers) { p.conn.Close() }
