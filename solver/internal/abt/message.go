package abt

import (
	"fmt"
	"strings"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

var messages = []agent.Message{ok{}, nogood{}, discsp.AddLink{}}

// ok reports the sender's value, and how many of its values are not ruled out.
type ok struct{ Value, Stamp, Left int }

func (m ok) String() string { return fmt.Sprintf("ok? %d", m.Value) }

// nogood asks its lowest agent for another value.
type nogood struct{ Bindings discsp.Nogood }

func (m nogood) String() string { return "nogood " + discsp.Format(m.Bindings) }

// reorder proposes an order, and says how many of the sender's values are not ruled out.
type reorder struct {
	Order order
	Left  int
}

func (m reorder) String() string {
	var text strings.Builder
	text.WriteString("order ")
	for _, p := range m.Order {
		fmt.Fprintf(&text, "(%d,%d)", p.Agent, p.Counter)
	}
	return text.String()
}
