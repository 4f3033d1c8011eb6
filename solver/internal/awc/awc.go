// Package awc is asynchronous weak-commitment search (Yokoo 1995), with resolvent-based learning
// (Hirayama and Yokoo 2000).
//
// Every agent has a priority, at first 0; the solver's order breaks ties. An agent keeps a value
// that breaks no constraint or nogood with higher agents, and as few as it can with lower ones. At
// a dead end it joins one broken nogood for each of its values, sends the result to all the agents
// in it, and raises itself above every agent that it knows. So a bad choice is abandoned without
// first being searched to the end.
//
// No nogood is sent twice and none is dropped. That makes the search complete, and its memory
// exponential at worst; the run stops at the memory limit.
package awc

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{{
	Name:          "awc",
	Summary:       "asynchronous weak-commitment search with nogood learning",
	Messages:      []agent.Message{ok{}, nogood{}, discsp.AddLink{}},
	New:           newCommitter,
	Satisfaction:  true,
	Symmetric:     true,
	EndsInSilence: true,
	NoSeparator:   true,
}}

// ok reports the sender's value and priority.
type ok struct{ Value, Priority int }

func (m ok) String() string { return fmt.Sprintf("ok? %d priority %d", m.Value, m.Priority) }

// nogood is a new constraint for each of its agents, which are in ascending order.
type nogood struct{ Bindings discsp.Nogood }

func (m nogood) String() string { return "nogood " + discsp.Format(m.Bindings) }
