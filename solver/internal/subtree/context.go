package subtree

import (
	"fmt"
	"strings"
)

// Binding is a variable's value. Every variable starts at value 0 with stamp 0, which all agents
// know without being told, and raises its stamp with each change.
type Binding struct {
	Agent, Value int32
	Stamp        int64
}

func (b Binding) String() string { return fmt.Sprintf("#%d=%d", b.Agent, b.Value) }

// Context is a list of bindings, ascending by agent.
type Context []Binding

func (c Context) String() string {
	words := make([]string, len(c))
	for i, b := range c {
		words[i] = b.String()
	}
	return "{" + strings.Join(words, " ") + "}"
}

// Find gives the position of an agent's binding, or the place where it belongs.
func (c Context) Find(agent int) (position int, found bool) {
	low, high := 0, len(c)
	for low < high {
		if middle := (low + high) / 2; int(c[middle].Agent) < agent {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, low < len(c) && int(c[low].Agent) == agent
}

// Agrees reports whether the two give the same values to the variables that both name.
func (c Context) Agrees(other Context) bool {
	i := 0
	for _, b := range other {
		for i < len(c) && c[i].Agent < b.Agent {
			i++
		}
		if i < len(c) && c[i].Agent == b.Agent && c[i].Value != b.Value {
			return false
		}
	}
	return true
}
