package generate

import (
	"fmt"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

// RewardsOptions describe a problem on one of the k-optimality paper's graphs.
type RewardsOptions struct {
	Graph             string // "ring", "star", "binary-tree" or "complete"
	Variables, Values int
	MaxReward         int // each pair of values on an edge earns a random whole number from 1 to this
	Seed              uint64
}

// Rewards makes a problem to maximise, for which a k-optimum has a guarantee.
func Rewards(o RewardsOptions) (*dcop.Problem, error) {
	count, known := map[string]int{"ring": o.Variables, "star": o.Variables - 1, "binary-tree": o.Variables - 1, "complete": pairs(o.Variables)}[o.Graph]
	if !known {
		return nil, fmt.Errorf("the graph must be ring, star, binary-tree or complete, not %q", o.Graph)
	}
	if err := firstError(checkCount("variables", o.Variables, 3, maxVariables), checkCount("values", o.Values, 1, maxValues),
		checkCount("the highest reward", o.MaxReward, 1, maxCost), checkSize(count, o.Values)); err != nil {
		return nil, err
	}
	random := newRandom(o.Seed)
	p := newProblem(fmt.Sprintf("rewards-%s-%d-seed%d", o.Graph, o.Variables, o.Seed), o.Variables, o.Values, 0)
	p.Maximize, p.Scored = true, true
	join := func(u, v int) { addTable(p, edge{u, v}, randomCosts(random, o.Values*o.Values, o.MaxReward)) }
	for v := 1; v < o.Variables; v++ {
		switch o.Graph {
		case "ring":
			join(v-1, v)
		case "star":
			join(0, v)
		case "binary-tree":
			join((v-1)/2, v)
		default:
			for u := range v {
				join(u, v)
			}
		}
	}
	if o.Graph == "ring" {
		join(0, o.Variables-1)
	}
	return p, nil
}
