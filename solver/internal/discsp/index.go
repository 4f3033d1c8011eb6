package discsp

// denseLimit is the largest component in which each agent affords an array over all the others.
const denseLimit = 512

// Index gives consecutive slots to the agents that one agent has met, so that its memory follows
// its links and not the size of the problem.
type Index struct {
	Agents []int // by slot

	dense  []int16 // slot+1 by agent, in a small component
	sparse map[int]int
}

// NewIndex returns an empty index for a component of the given number of agents.
func NewIndex(agents int) Index {
	if agents <= denseLimit {
		return Index{dense: make([]int16, agents)}
	}
	return Index{sparse: map[int]int{}}
}

// Slot returns an agent's slot, or −1.
func (x *Index) Slot(agent int) int {
	if x.dense != nil {
		return int(x.dense[agent]) - 1
	}
	return x.sparse[agent] - 1
}

// Add returns an agent's slot, and whether it had to make one.
func (x *Index) Add(agent int) (slot int, isNew bool) {
	if slot := x.Slot(agent); slot >= 0 {
		return slot, false
	}
	x.Agents = append(x.Agents, agent)
	if x.dense != nil {
		x.dense[agent] = int16(len(x.Agents))
	} else {
		x.sparse[agent] = len(x.Agents)
	}
	return len(x.Agents) - 1, true
}
