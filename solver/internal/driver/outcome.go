package driver

import (
	"fmt"
	"math"

	"github.com/pipeplan/pipeplan/solver/internal/agent"
)

// Agents and the driver add the same costs in different orders, so their sums may differ by rounding.
const (
	// roundingPerTerm is a few units in the last place for each constraint in a sum.
	roundingPerTerm = 0x1p-51
	// looseTolerance is the share by which a bound must pass an assignment's cost to count as a
	// contradiction, and by which it may fall short when the algorithm itself has ended the search.
	looseTolerance = 1e-9
	// exactBelow is where whole numbers stop adding up exactly.
	exactBelow = 1 << 53
)

// Status is what a run established.
type Status string

// The statuses, as package solver documents them.
const (
	Optimal    Status = "optimal"
	Satisfied  Status = "satisfied"
	Infeasible Status = "infeasible"
	Feasible   Status = "feasible"
	Unknown    Status = "unknown"
)

// Result is the outcome of a run, as package solver documents it.
type Result struct {
	Status     Status
	Assignment []int
	Objective  float64
	Bound      float64
	Stopped    string
	Stats      Stats
	// LocalOptimum, if not 0, says that Assignment is at least as good as one that no group of so
	// many variables can improve.
	LocalOptimum int
}

// totals are the cost of the best assignment and the proven bound, both above the offset.
func (r *run) totals() (best, bound float64) {
	for i := range r.components {
		best += r.components[i].best
		bound += r.components[i].bound
	}
	return best, max(bound, r.floor)
}

// rounding bounds the error in a sum of costs that comes to total. It never hides a whole unit
// where whole numbers are exact.
func (r *run) rounding(total float64) float64 {
	size := r.Magnitude + total
	tolerance := size * roundingPerTerm * float64(len(r.problem.Constraints)+1)
	if r.stopped == "" && r.options.ErrorBound == 0 && r.options.RelativeGap == 0 {
		tolerance = max(tolerance, total*looseTolerance)
	}
	if size < exactBelow {
		return min(tolerance, 0.5)
	}
	return tolerance
}

// stopIfCloseEnough ends the run once nothing is allowed, or the gap asked for is proven. An exact
// run goes on until its agents know that it is over.
func (r *run) stopIfCloseEnough() {
	if !r.improved {
		return
	}
	r.improved = false
	approximate := r.options.ErrorBound > 0 || r.options.RelativeGap > 0
	if !approximate && math.IsInf(r.limit, 1) {
		return
	}
	best, bound := r.totals()
	if bound >= r.limit {
		r.over = true
	} else if approximate && best < r.limit && best-bound <= max(r.options.ErrorBound, r.options.RelativeGap*math.Abs(r.Offset+best)) {
		r.stop("the assignment is proven to be within the gap")
	}
}

// result draws the conclusions of a run that is over.
func (r *run) result() (*Result, error) {
	if r.trace != nil {
		if err := r.trace.out.Flush(); err != nil {
			r.fail(fmt.Errorf("writing the trace: %w", err))
		}
	}
	r.checkClaims()
	if err := r.failure.Load(); err != nil {
		return nil, *err
	}
	if r.options.Delay == 0 && !r.options.faulty() {
		r.stats.ENCCC = 0
	}
	result := &Result{Status: Unknown, Stopped: r.stopped, Stats: r.stats, Bound: r.sign * r.Offset}
	if math.IsInf(r.Offset, -1) {
		return result, nil
	}
	limit := math.Inf(1)
	if r.problem.Limit != nil {
		limit = r.sign * *r.problem.Limit
	}
	best, bound := r.totals()
	if !math.IsInf(r.Offset+best, 1) && !r.cutOff {
		if assignment, objective := r.bestAssignment(best); r.sign*objective < limit {
			result.Status, result.Assignment, result.Objective = Feasible, assignment, objective
			result.LocalOptimum = r.localOptimum()
		}
	}
	switch {
	case result.Status == Feasible && best-bound <= r.rounding(best):
		if result.Status, result.Bound = Optimal, result.Objective; !r.Soft {
			result.Status = Satisfied
		}
	case result.Status == Unknown && (math.IsInf(r.Offset+bound, 1) || r.limit-bound <= r.rounding(bound)):
		result.Status, result.Bound = Infeasible, r.sign*limit
	case r.Offset == math.Trunc(r.Offset) && bound == math.Trunc(bound) && r.Magnitude+bound < exactBelow:
		result.Bound = r.sign*(r.Offset+bound) + 0 // adding zero turns −0 into 0
	default:
		result.Bound = r.sign * (r.Offset + bound - r.rounding(bound))
	}
	return result, nil
}

// localOptimum is the size of group for which every component's agents vouch.
func (r *run) localOptimum() int {
	if r.running > 0 || r.options.Peers != nil || len(r.components) == 0 {
		return 0
	}
	k := math.MaxInt
	for i := range r.components {
		root, ok := r.components[i].nodes[0].agent.(agent.LocalOptimum)
		if !ok {
			return 0
		}
		k = min(k, root.LocalOptimum())
	}
	return k
}

// checkClaims fails the run if an assignment contradicts a bound.
func (r *run) checkClaims() {
	if r.failure.Load() != nil || math.IsInf(r.Offset, 0) {
		return
	}
	contradicts := func(cost, bound float64) bool { return cost+looseTolerance*(r.Magnitude+cost+1) < bound }
	if best, _ := r.totals(); contradicts(best, r.floor) {
		r.fail(Refuse("the threshold %g is not a lower bound: an assignment costs %g", r.options.Threshold, r.Offset+best))
	}
	for i := range r.components {
		if c := &r.components[i]; contradicts(c.best, c.bound) {
			r.fail(fmt.Errorf("%s proved a bound of %g, but an assignment costs %g", r.algorithm.Name, c.bound, c.best))
		}
	}
}

// bestAssignment joins the components' assignments, which together cost best, and gives its objective.
func (r *run) bestAssignment(best float64) ([]int, float64) {
	assignment := append([]int{}, r.values...)
	for i := range r.components {
		c := &r.components[i]
		for j, v := range c.variables {
			assignment[v] = c.assignment[j]
		}
	}
	if r.options.Peers != nil {
		return assignment, r.sign*(r.Offset+best) + 0
	}
	return assignment, r.problem.Objective(assignment)
}
