package broker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/pipeplan/pipeplan/solver"
)

// The timeouts of [Options] that gives none.
const (
	DefaultPeerTimeout   = 10 * time.Second
	DefaultBrokerTimeout = time.Minute
)

// Options say how to join a run.
type Options struct {
	URL string // of a NATS server, or of several with commas between
	// Credentials is a file: one that [Serve] made, a NATS JWT credentials file, an NKey seed, or
	// JSON with "format": 1 and either "user" and "password" or "token". Blank for none.
	Credentials string
	TLS         TLS

	Run     string            // keeps apart runs that share a server at one time; blank is "plan"
	Members []string          // everyone's names, in an order that all share
	Self    int               // index into Members
	Terms   map[string]string // what all must have in common; everyone sees them

	JoinTimeout   time.Duration // for the server and all members to turn up; 0 for no limit
	PeerTimeout   time.Duration // of silence, after which a member counts as dead; at least a second
	BrokerTimeout time.Duration // for a lost server to come back

	// These two are called on any goroutine, one call at a time.
	Notify func(sentence string) // says whom the process waits for, and what befalls its line
	Audit  func(Sent) error      // sees each message before it leaves; an error ends the run
}

// TLS names PEM files. A server needs Cert and Key, and with CA admits only clients whose
// certificates it signed. A client trusts CA in place of the system's, and shows Cert if asked.
type TLS struct{ Cert, Key, CA string }

// Sent is a message on its way out. Its slices last only for the call.
type Sent struct {
	To, Subject string
	Kind        string // "batch", "outcome" or "resent" for a frame; "hello", "beat", "resend" or "leave" for a signal
	Round       int64  // of a batch or an outcome, from 1
	Content     []byte // a signal's JSON; or a whole batch or outcome, with the first of its frames
	Message     []byte // exactly as published
}

// Traffic is what one process has sent. But for Upkeep, it does not depend on timing.
type Traffic struct {
	Rounds   int64 // exchanges
	Messages int64 // frames, each counted once
	Bytes    int64 // in those, without what NATS, TLS and TCP add
	Upkeep   int64 // other messages: signals, and frames sent again
}

// MismatchError refuses a run whose members' [Options.Terms] differ. It is a [solver.ErrRefused].
type MismatchError struct{ Differences []Difference }

// Difference is a term on which another member differs from this one.
type Difference struct{ Member, Term, Theirs, Ours string }

func (e *MismatchError) Error() string {
	var lines []string
	for _, d := range e.Differences {
		lines = append(lines, fmt.Sprintf("%s has %s %q, and here it is %q", d.Member, d.Term, d.Theirs, d.Ours))
	}
	return strings.Join(lines, "\n")
}

func (e *MismatchError) Unwrap() error { return solver.ErrRefused }

// refusal is a fault in how a process was set up, which trying again will not cure.
type refusal struct{ error }

func (refusal) Is(target error) bool { return target == solver.ErrRefused }

func refuse(format string, args ...any) error { return refusal{fmt.Errorf(format, args...)} }

// checked fills in the defaults.
func (o Options) checked() (Options, error) {
	o.Run = cmp.Or(o.Run, "plan")
	o.PeerTimeout, o.BrokerTimeout = cmp.Or(o.PeerTimeout, DefaultPeerTimeout), cmp.Or(o.BrokerTimeout, DefaultBrokerTimeout)
	if o.Notify == nil {
		o.Notify = func(string) {}
	}
	switch {
	case strings.Trim(o.URL, ", ") == "":
		return o, refuse("the broker's address is blank")
	case o.Self < 0 || o.Self >= len(o.Members):
		return o, refuse("member %d is not one of the %d members", o.Self, len(o.Members))
	case o.PeerTimeout < time.Second:
		return o, refuse("the peer timeout is %v; below 1s, a live process could be taken for dead", o.PeerTimeout)
	}
	return o, checkNames(o.Members)
}

func checkNames(members []string) error {
	for i, name := range members {
		if name == "" || slices.Contains(members[:i], name) {
			return refuse("the member name %q is blank or repeated", name)
		}
	}
	return nil
}
