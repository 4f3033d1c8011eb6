package solver

import (
	"context"
	"math"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/kopt"
)

// maxGuaranteeChecks is the most combinations, over all constraints, that are searched for each
// one's worst cost. A larger problem gets no guarantee.
const maxGuaranteeChecks = 1 << 24

// Guarantee is what is proven of an assignment because no K variables can improve it (Pearce and
// Tambe, 2007). It covers at least Share of the way from Worst to the optimum. Where rewards are
// maximised and none is negative, it therefore earns at least Share of the best reward.
type Guarantee struct {
	K      int     `json:"k"`
	Share  float64 `json:"share"`  // above 0, at most 1
	Method string  `json:"method"` // how Share was found, in words
	Worst  float64 `json:"worst"`  // the sum of each constraint's worst cost or reward
	Bound  float64 `json:"bound"`  // what follows: no objective is better than this
}

// GuaranteedShare is the share of the best reward that every k-optimum earns, in any problem with
// the same scopes and no negative reward, and how it was found. It reads no costs. It is 0 if a
// constraint has more than k variables.
func GuaranteedShare(ctx context.Context, p *dcop.Problem, k int) (share float64, method string) {
	if k < 1 {
		return 0, kopt.ByAny
	}
	scopes := make([][]int, len(p.Constraints))
	for i, c := range p.Constraints {
		scopes[i] = c.Scope
	}
	return kopt.Share(ctx, scopes, k)
}

// guaranteeOf is for an objective at least as good as a k-optimum's. It is nil where none holds.
func guaranteeOf(ctx context.Context, p *dcop.Problem, k int, objective float64) *Guarantee {
	share, method := GuaranteedShare(ctx, p, k)
	if share == 0 {
		return nil
	}
	best, worst, finite := extremes(ctx, p)
	if !finite {
		return nil
	}
	bound := objective + (objective-worst)*(1/share-1)
	if math.Abs(bound-worst) > math.Abs(best-worst) {
		bound = best // a small share says less than that
	}
	return &Guarantee{K: k, Share: share, Method: method, Worst: worst, Bound: bound}
}

// extremes adds up each constraint's best, and its worst. Measured from the worst, a constraint is
// a reward that is never negative. It reports false if a cost is infinite, or they are too many to tell.
func extremes(ctx context.Context, p *dcop.Problem) (best, worst float64, ok bool) {
	budget := maxGuaranteeChecks
	for _, c := range p.Constraints {
		count := 1
		for _, v := range c.Scope {
			if p.Variables[v].Size > budget/count {
				return 0, 0, false
			}
			count *= p.Variables[v].Size
		}
		budget -= count
		low, high, values := math.Inf(1), math.Inf(-1), make([]int, len(c.Scope))
		for at := range count {
			rest := at
			for i, v := range c.Scope {
				values[i], rest = rest%p.Variables[v].Size, rest/p.Variables[v].Size
			}
			cost := c.Cost(values)
			if math.IsInf(cost, 0) || math.IsNaN(cost) || at%(1<<12) == 0 && ctx.Err() != nil {
				return 0, 0, false
			}
			low, high = min(low, cost), max(high, cost)
		}
		best, worst = best+low, worst+high
	}
	if p.Maximize {
		best, worst = worst, best
	}
	return best, worst, !math.IsInf(best-worst, 0)
}
