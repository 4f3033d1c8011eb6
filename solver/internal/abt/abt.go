// Package abt is asynchronous backtracking, with a fixed order of agents (Yokoo and others 1998,
// in the form of Bessiere and others 2005) or a dynamic one (ABT_DO, Zivan and Meisels 2005).
//
// Every agent holds a value that suits the higher agents' values, and reports it in ok? messages.
// One that has no such value sends a nogood to the lowest agent that it blames, forgets that
// agent's value, and tries again. The receiver of a nogood that is not out of date gives up its
// value, and asks the strangers in the nogood for a link. Silence means a solution, and an empty
// nogood that there is none. Space is polynomial; time is exponential at worst.
//
// In ABT_DO an agent that changes its value may also reorder the agents below it.
package abt

import "github.com/pipeplan/pipeplan/solver/internal/agent"

// Algorithms are this package's lines of the solver's table.
var Algorithms = []agent.Algorithm{
	{
		Name:          "abt",
		Summary:       "asynchronous backtracking",
		Messages:      messages,
		New:           newFixed,
		Satisfaction:  true,
		EndsInSilence: true,
		NoSeparator:   true,
	},
	{
		Name:    "abt-do",
		Summary: "asynchronous backtracking in which agents reorder those below them",
		Options: []agent.Option{{
			Name:    "heuristic",
			Summary: "how they are reordered: a nogood's sender first, fewest values left first, or at random",
			Default: byNogood,
			Choices: []string{byNogood, byDomain, atRandom},
		}},
		Messages:      append([]agent.Message{reorder{}}, messages...),
		New:           newDynamic,
		Satisfaction:  true,
		Symmetric:     true,
		EndsInSilence: true,
		NoSeparator:   true,
	},
}
