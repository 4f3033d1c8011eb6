// Package delegation holds the algorithms of "Delegation in Tree-search for Distributed Constraint
// Satisfaction" (Basharu, Brown and Hamadi 2007), all over an order that the agents build.
//
// DisAO ranks agents by their number of neighbours, most first. An agent's parents are the higher
// agents that it listens to, and its children the lower ones that listen to it.
//
// SCBJ passes one partial solution down the order, and at a dead end jumps back to the lowest
// agent to blame. ABT-Hyb is asynchronous backtracking in which an agent that has sent a nogood
// waits for the answer. IDIBT/CBJ waits likewise, but keeps one conflict set where ABT keeps a
// nogood for each value, and adds before the search every link that a jump could need.
//
// With delegation, an agent stops telling a child its values, and has another of that child's
// parents relay them. The child hears less often, and of values that already agree. IDIBT/CBJ
// plans the paths before the search; ABT-Hyb finds them in the nogoods that it receives.
package delegation

import (
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{
	{
		Name:         "scbj",
		Summary:      "synchronous conflict-directed backjumping",
		Options:      []agent.Option{nogoodsOption, rankingOption},
		Messages:     []agent.Message{census{}, lineUp{}, token{}, jump{}, solved{}},
		New:          newBackjumper,
		NoSeparator:  true,
		Satisfaction: true,
		Symmetric:    true,
	},
	{
		Name:          "abt-hyb",
		Summary:       "asynchronous backtracking that waits for the answer to each nogood",
		Options:       []agent.Option{delegationOption, rankingOption},
		Messages:      []agent.Message{greeting{}, info{}, back{}, request{}, delegate{}, discsp.AddLink{}},
		New:           newHybrid,
		NoSeparator:   true,
		Satisfaction:  true,
		Symmetric:     true,
		EndsInSilence: true,
	},
	{
		Name:          "idibt-cbj",
		Summary:       "asynchronous backjumping over links added before the search",
		Options:       []agent.Option{delegationOption, holdOption, rankingOption},
		Messages:      []agent.Message{greeting{}, parents{}, info{}, back{}, delegate{}},
		New:           newIDIBT,
		NoSeparator:   true,
		Satisfaction:  true,
		Symmetric:     true,
		EndsInSilence: true,
	},
}

var delegationOption = agent.Option{
	Name:    "delegation",
	Summary: "whether agents have their children relay their values",
	Default: "off",
	Choices: []string{"off", "on"},
}

var holdOption = agent.Option{
	Name:    "hold",
	Summary: "with delegation, what an agent at a dead end keeps from its children: the values to blame, or all",
	Default: "conflicts",
	Choices: []string{"conflicts", "all"},
}

var nogoodsOption = agent.Option{
	Name:    "nogoods",
	Summary: "whether an agent remembers why each value last failed, which is the paper's SBT",
	Default: "off",
	Choices: []string{"off", "on"},
}

var rankingOption = agent.Option{
	Name:    "ranking",
	Summary: "how the agents rank themselves: most neighbours first, or in the solver's order",
	Default: "degree",
	Choices: []string{"degree", "given"},
}
