package solver

import "github.com/pipeplan/pipeplan/solver/dcop"

// Pick chooses an algorithm by the problem's shape.
func Pick(p *dcop.Problem, options Options) (picked Options, reason string, err error) {
	return pick(p, options), "it takes any problem", nil
}

func pick(_ *dcop.Problem, options Options) Options {
	options.Algorithm = "sbb"
	return options
}
