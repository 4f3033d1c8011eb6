package solver

import "github.com/pipeplan/pipeplan/solver/dcop"

// pick chooses an algorithm for a well-formed problem, and returns options that name it.
func pick(_ *dcop.Problem, options Options) Options {
	options.Algorithm = "sbb"
	return options
}
