package discsp

import (
	"fmt"
	"math"
	"strings"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Binding says that an agent took a value. Its first has stamp 1, and each change adds one.
type Binding struct{ Agent, Value, Stamp int }

// Nogood is a set of bindings that no solution contains.
type Nogood []Binding

// Format prints bindings as "x0=1 #3=2".
func Format(bindings []Binding) string {
	var text strings.Builder
	for i, b := range bindings {
		if i > 0 {
			text.WriteByte(' ')
		}
		fmt.Fprintf(&text, "#%d=%d", b.Agent, b.Value)
	}
	return text.String()
}

// AddLink asks an agent to report its value from now on. Stamp is the last that the sender saw.
type AddLink struct{ Stamp int }

func (AddLink) String() string { return "add-link" }

// Refute ends the run with the proof that there is no solution.
func Refute(port agent.Port) { port.Prove(math.Inf(1)) }
