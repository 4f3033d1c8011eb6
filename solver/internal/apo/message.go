package apo

import (
	"fmt"
	"strings"

	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// status is what an agent tells its links about itself.
type status struct {
	Value, Stamp int
	Priority     int
	Wants        bool // to mediate
}

func (s status) String() string {
	if s.Wants {
		return fmt.Sprintf("%d priority %d wants", s.Value, s.Priority)
	}
	return fmt.Sprintf("%d priority %d", s.Value, s.Priority)
}

// introduction is the paper's init: it asks for a link, or answers for one.
type introduction struct {
	Status status
	Tables []table
}

func (m introduction) String() string { return "init " + m.Status.String() }

type ok struct{ Status status }

func (m ok) String() string { return "ok? " + m.Status.String() }

// invitation asks a member to join a session.
type invitation struct{ Priority int }

func (m invitation) String() string { return fmt.Sprintf("evaluate? priority %d", m.Priority) }

// refusal says that the member is locked, or expects a higher mediator.
type refusal struct{ Priority int }

func (refusal) String() string { return "wait!" }

// evaluation says that the member is locked for this session, and what each value would break.
type evaluation struct {
	Status status
	Labels []label
	Tuples []tuple // those that this mediator has not had yet
}

// label says that a value would break a constraint over these agents.
type label struct {
	Value int
	Scope []int
}

func (m evaluation) String() string {
	var text strings.Builder
	text.WriteString("evaluate!")
	for _, l := range m.Labels {
		fmt.Fprintf(&text, " %d:%v", l.Value, l.Scope)
	}
	return text.String()
}

// accept ends a session. It has no solution if the session came to nothing.
type accept struct {
	Status   status
	Solution []discsp.Binding
}

func (m accept) String() string { return strings.TrimSpace("accept! " + discsp.Format(m.Solution)) }

// resume is a message to oneself, between two slices of long work.
type resume struct{}

func (resume) String() string { return "resume" }
