package adoptng

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/internal/subtree"
)

// valuedNogood is a nogood as it travels. One that costs nothing stands for none.
type valuedNogood struct {
	Sources agentSet // empty under pon
	Cost    float64
	Context subtree.Context
}

func (n valuedNogood) String() string {
	return fmt.Sprintf("[%v %g %v]", n.Sources.members(), n.Cost, n.Context)
}

// ok is the sender's new value, with what the receiver once said that it costs.
type ok struct {
	Binding   subtree.Binding
	Threshold valuedNogood
}

func (m ok) String() string {
	if m.Threshold.Cost == 0 {
		return fmt.Sprintf("ok? %v", m.Binding)
	}
	return fmt.Sprintf("ok? %v %v", m.Binding, m.Threshold)
}

// report carries a nogood upwards.
type report struct {
	Nogood valuedNogood
	Branch int // the receiver's child whose subtree holds the sender
}

func (m report) String() string { return fmt.Sprintf("nogood %v", m.Nogood) }

// addLink asks to hear of the receiver's values. Stamp is that of the one which the sender knows.
type addLink struct{ Stamp int64 }

func (addLink) String() string { return "add-link" }

// lineage tells a child its ancestors.
type lineage struct{ Ancestors []int }

func (m lineage) String() string { return fmt.Sprintf("ancestors %v", m.Ancestors) }
