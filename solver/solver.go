// Package solver solves distributed constraint optimisation problems, as package dcop states them.
//
// Each variable is run by an agent that knows its own constraints and talks to the others by
// messages. [Solve] runs one of the [Algorithms] in a deterministic simulator, on goroutines, or
// across processes, and reports the best assignment, a proven bound, and the work that it took.
//
// A [Result] claims only what was shown: the objective is that of the assignment, evaluated afresh,
// and a run that is cut short keeps its best assignment and its bound so far.
package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/decentralised"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// ErrRefused marks an error that blames the problem or the options: one that is malformed, an
// unknown name, or a problem that the algorithm cannot take. Test for it with [errors.Is].
var ErrRefused = driver.ErrRefused

const decentralisedOrder = "decentralised"

// Orders lists the values of [Options.Order].
func Orders() []string { return append(slices.Clone(ordering.Names), decentralisedOrder) }

// Solve runs an algorithm on a problem, which it does not change. When ctx ends, it returns what
// it has so far and no error.
func Solve(ctx context.Context, p *dcop.Problem, options Options) (*Result, error) {
	if options.Order != "" && !slices.Contains(Orders(), options.Order) {
		return nil, driver.Refuse("unknown order %q; choose %s", options.Order, strings.Join(Orders(), ", "))
	}
	if options.Algorithm == "" {
		if err := driver.CheckProblem(p, options.Peers != nil); err != nil {
			return nil, err
		}
		// Processes hold different costs, and might each pick another.
		if options.Peers == nil {
			return solvePicked(ctx, p, options)
		}
		options.Algorithm = "sbb"
	}
	algorithm, err := find(options.Algorithm)
	if err != nil {
		return nil, err
	}
	outcome, err := driver.Solve(ctx, p, algorithm, options.forDriver())
	if errors.Is(err, driver.ErrUnsuited) {
		err = fmt.Errorf("%w; these can take the problem: %s", err, strings.Join(suitedTo(p), ", "))
	}
	if err != nil {
		return nil, err
	}
	result := resultOf(outcome)
	if k := outcome.LocalOptimum; k > 0 {
		result.Guarantee = guaranteeOf(ctx, p, k, result.Objective)
	}
	return result, nil
}

func resultOf(outcome *driver.Result) *Result {
	return &Result{
		Status: Status(outcome.Status), Assignment: outcome.Assignment, Objective: outcome.Objective,
		Bound: outcome.Bound, Stopped: outcome.Stopped, Stats: Stats(outcome.Stats), LocalOptimum: outcome.LocalOptimum,
	}
}

func (o Options) forDriver() driver.Options {
	options := driver.Options{
		Variants: o.Variants, Seed: o.Seed, Order: o.Order, Priority: o.Priority, Structure: o.Structure,
		ErrorBound: o.ErrorBound, RelativeGap: o.RelativeGap, Threshold: o.Threshold,
		MaxCycles: o.MaxCycles, MemoryLimit: o.MemoryLimit,
		Goroutines: o.Goroutines, Delay: o.Delay, Loss: o.Loss, Corrupt: o.Corrupt, Trace: o.Trace,
		Peers: o.Peers, Hosts: o.Hosts, Recycle: true,
	}
	if o.Order == decentralisedOrder {
		options.Order, options.TreeBuilder = "", &decentralised.Algorithm
	}
	return options
}
