// Package afb is Asynchronous Forward-Bounding and its variants (Gershman, Meisels and Zivan,
// "Asynchronous Forward-Bounding with Backjumping", 2007).
//
// A current partial assignment, the CPA, passes along a chain of agents as in branch and bound.
// An agent that extends it also sends a copy to every later agent. Each answers with the least
// that its own variable would add, and when the answers reach the best cost known, the agent
// changes its value without waiting for the CPA to come back. Time stamps tell which of the
// assignments in flight is the newest.
//
// AFB-minC tries the cheapest value first. AFB-BJ also asks for an estimate under every prefix
// of the CPA, and so can jump back over agents whose other values cannot help.
//
// Departures from the paper:
//   - Constraints have any arity. One is charged to its last variable, once the others are set.
//   - Only that last variable's agent needs to know it. The paper's h(v), the least that a value
//     will cost with later agents, is worked out by those agents and sent at the start.
//   - The test for a jump (line 44) assumes that an agent's untried values cost no less than its
//     current one. So AFB-BJ sorts by that cost alone, never by the cost plus h.
//   - That test adds h(v), which none of its other terms counts.
//   - AFB-BJ also holds each value against that test's bound, FALB(v), before it tries it (line 23).
package afb

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{
	variant{}.algorithm("afb", "branch and bound along a chain, with bounds from the later agents"),
	variant{cheapestFirst: true}.algorithm("afb-minc", "AFB that tries the cheapest value first"),
	variant{cheapestFirst: true, backjump: true}.algorithm("afb-bj", "AFB-minC with backjumping"),
}

type variant struct{ cheapestFirst, backjump bool }

func (v variant) algorithm(name, summary string) agent.Algorithm {
	return agent.Algorithm{
		Name:        name,
		Summary:     summary,
		Chain:       true,
		NoSeparator: true,
		Messages:    []agent.Message{&floor{}, &extend{}, &forward{}, &estimate{}, &back{}, &solution{}, &terminate{}},
		New:         func(view *agent.View) agent.Agent { return &searcher{variant: v, view: view, cutoff: view.Limit} },
	}
}
