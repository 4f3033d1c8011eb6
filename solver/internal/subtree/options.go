package subtree

import (
	"errors"
	"strconv"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Options lists the options that a node reads, with the given default for its heuristic.
func Options(heuristic string) []agent.Option {
	return []agent.Option{{
		Name:    "heuristic",
		Summary: "lower bounds that the agents compute before they search",
		Default: heuristic,
		Choices: []string{"none", "dp2"},
	}, {
		Name:    "cache",
		Summary: "how many bounds from earlier contexts an agent may keep for each child",
		Default: "0",
		Check:   checkCount,
	}}
}

func checkCount(text string) error {
	if count, err := strconv.Atoi(text); err != nil || count < 0 {
		return errors.New("it must be a whole number, 0 or more")
	}
	return nil
}
