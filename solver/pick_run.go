package solver

import (
	"context"
	"fmt"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
)

// solvePicked runs what pick chooses.
func solvePicked(ctx context.Context, p *dcop.Problem, options Options) (*Result, error) {
	if len(options.Variants) > 0 {
		return nil, driver.Refuse("an algorithm's options need the algorithm's name")
	}
	c := pick(ctx, p, options)
	if c.mayThrash {
		if result := decideQuickly(ctx, p, c); result != nil {
			return result, nil
		}
	}
	var scouted *Result
	if c.scout {
		if scouted = scout(ctx, p, options); scouted != nil && scouted.Status == Optimal && options.Trace == nil {
			scouted.Picked = "it ran before " + c.Algorithm + ", and gave every constraint its best cost"
			return scouted, nil
		}
	}
	if c.hopeful && scouted != nil {
		c.MaxCycles = luckyCycles
	}
	result, err := Solve(ctx, p, c.Options)
	if err != nil {
		return nil, err
	}
	result.Picked = c.reason
	if scouted != nil && (result.Status == Unknown || result.Status == Feasible && isBetter(p, scouted, result)) {
		result.Status, result.Assignment, result.Objective = scouted.Status, scouted.Assignment, scouted.Objective
		result.FoundBy, result.LocalOptimum = scouted.Stats.Algorithm, scouted.LocalOptimum
	}
	return result, nil
}

// decideQuickly gives a backtracking search a short turn, and then DBA. On a large, loose problem the
// first can stay under an early mistake for good, where the second soon has a solution. The result
// is nil if neither decides.
func decideQuickly(ctx context.Context, p *dcop.Problem, c choice) *Result {
	const cyclesPerVariable, rounds = 200, "1000"
	search, breakout := c, c
	search.MaxCycles = cyclesPerVariable * int64(len(p.Variables))
	breakout.Algorithm, breakout.Variants = "dba", map[string]string{"rounds": rounds}
	breakout.reason = fmt.Sprintf("every cost is zero or forbidden, and %s had not decided after %d cycles", c.Algorithm, search.MaxCycles)
	for _, turn := range []choice{search, breakout} {
		untraced := turn.Options
		untraced.Trace = nil
		// An error is left for the full run to report.
		result, err := Solve(ctx, p, untraced)
		if err != nil {
			break
		}
		if result.Status == Unknown && ctx.Err() == nil {
			continue
		}
		if turn.Trace != nil {
			if result, err = Solve(ctx, p, turn.Options); err != nil {
				break
			}
		}
		result.Picked = turn.reason
		return result
	}
	return nil
}

// scout gives the best allowed assignment of a few local searches, or nil.
func scout(ctx context.Context, p *dcop.Problem, options Options) (best *Result) {
	const mostRuns, constraintsInAllRuns, rounds, largeDomain = 8, 10_000, "200", 64
	options.Algorithm, options.Variants = "mgm2", map[string]string{"rounds": rounds}
	if slices.ContainsFunc(p.Variables, func(v dcop.Variable) bool { return v.Size > largeDomain }) {
		options.Algorithm = "mgm" // a pair's move tries every pair of values
	}
	options.Trace, options.Order, options.Priority = nil, "", nil
	algorithm, err := find(options.Algorithm)
	if err != nil {
		return nil
	}
	for range min(mostRuns, 1+constraintsInAllRuns/(1+len(p.Constraints))) {
		// An error is the picked algorithm's to report, if it has the same one.
		outcome, err := driver.Solve(ctx, p, algorithm, options.forDriver())
		if err != nil {
			break
		}
		if run := resultOf(outcome); run.Assignment != nil && (best == nil || isBetter(p, run, best)) {
			best = run
		}
		if options.Seed++; ctx.Err() != nil || best != nil && best.Status == Optimal {
			break
		}
	}
	return best
}

func isBetter(p *dcop.Problem, a, b *Result) bool {
	return a.Objective != b.Objective && a.Objective > b.Objective == p.Maximize
}
