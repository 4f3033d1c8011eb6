// Package localsearch improves a complete assignment by moves of one or two agents: MGM and MGM-2
// (Maheswaran, Pearce and Tambe, 2004) and DSA (Zhang, Wang, Xing and Wittenburg, 2005).
//
// All three go in rounds. An agent waits for a message from each neighbour before its next step,
// so delays change when it acts, never what it does.
//
// In DSA an agent that can improve does so by chance, whatever its neighbours do. In MGM it first
// announces its gain, and moves only if that is the largest around. No two movers then share a
// constraint, so their gains add up and the cost never rises. In MGM-2 agents also pair up, and a
// pair bids and moves as one.
//
// MGM comes to rest in a 1-optimum, which no agent can improve alone, and MGM-2 in a 2-optimum,
// which no two can. The agents find that out by a [census], and stop.
//
// Forbidden combinations are counted apart from costs (see [score]), so a search that starts among
// them still has a slope to follow.
package localsearch

import (
	"errors"
	"strconv"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/neighbourhood"
)

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{
	{
		Name:       "mgm",
		Summary:    "local search: the largest gain around moves, until no agent can improve alone",
		Options:    []agent.Option{neighbourhood.RoundsOption("0"), neighbourhood.InitialOption},
		Messages:   []agent.Message{&value{}, &bid{}, &poll{}, &rested{}, &stop{}},
		New:        func(view *agent.View) agent.Agent { return &mgm{climber: newClimber(view)} },
		Incomplete: true,
		Symmetric:  true,
	},
	{
		Name:    "mgm2",
		Summary: "local search: MGM with moves by pairs, until no two agents can improve",
		Options: []agent.Option{
			neighbourhood.RoundsOption("0"),
			neighbourhood.InitialOption,
			probabilityOption("the chance that an agent makes an offer in a round", "0.5", false),
		},
		Messages:   []agent.Message{&value{}, &offer{}, &reply{}, &bid{}, &commit{}, &poll{}, &rested{}, &stop{}},
		New:        newMGM2,
		Incomplete: true,
		Symmetric:  true,
	},
	{
		Name:    "dsa",
		Summary: "local search: each agent takes its best value by chance",
		Options: []agent.Option{
			neighbourhood.RoundsOption("1000"),
			neighbourhood.InitialOption,
			probabilityOption("the chance that an agent which may move does", "0.7", true),
			{
				Name:    "variant",
				Summary: "when an agent may move to a value that is only as good: A never, B while it has a cost, C always",
				Default: "B",
				Choices: []string{"A", "B", "C"},
			},
		},
		Messages:   []agent.Message{&value{}, &poll{}, &rested{}, &stop{}},
		New:        newDSA,
		Incomplete: true,
		Symmetric:  true,
	},
}

func probabilityOption(summary, byDefault string, mayBeCertain bool) agent.Option {
	check := func(text string) error {
		p, err := strconv.ParseFloat(text, 64)
		switch {
		case err == nil && p > 0 && (p < 1 || p == 1 && mayBeCertain):
			return nil
		case mayBeCertain:
			return errors.New("must be a number above 0 and at most 1")
		}
		return errors.New("must be a number above 0 and below 1")
	}
	return agent.Option{Name: "probability", Summary: summary, Default: byDefault, Check: check}
}

func probability(view *agent.View) float64 {
	p, _ := strconv.ParseFloat(view.Options["probability"], 64) // checked by the driver
	return p
}
