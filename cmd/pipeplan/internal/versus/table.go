package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

func (t task) asked() string {
	switch {
	case t.budget > 0:
		return fmt.Sprintf("the best plan in %v", t.budget)
	case t.gap > 0:
		return fmt.Sprintf("a gap of %g%%", 100*t.gap)
	}
	return "the optimum"
}

func (o outcome) cell(t task) string {
	switch {
	case math.IsInf(o.objective, 1):
		return fmt.Sprintf("no plan in %.0f s, %.0f MB", o.seconds, o.memory)
	case t.budget > 0:
		return fmt.Sprintf("%.0f, %.0f MB", o.objective, o.memory)
	case !o.done:
		return fmt.Sprintf("gap %.2g%% after %.0f s, %.0f MB", 100*(1-o.bound/o.objective), o.seconds, o.memory)
	}
	return fmt.Sprintf("%.3g s, %.0f MB", o.seconds, o.memory)
}

// best is the fastest run to finish or, where none did or a plan was asked for, the one with the cheapest plan.
func (t task) best(runs []outcome) outcome {
	rank := func(o outcome) (seconds float64) {
		if o.done && t.budget == 0 {
			return o.seconds
		}
		return math.Inf(1)
	}
	return slices.MinFunc(runs, func(a, b outcome) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.objective, b.objective))
	})
}

// verdict compares with the peer that did best.
func verdict(t task, ours outcome, theirs []outcome) string {
	best := t.best(theirs)
	var result string
	switch speed := best.seconds / ours.seconds; {
	case t.budget > 0 && math.IsInf(best.objective, 1):
		result = "the only plan"
	case t.budget > 0 && ours.objective <= best.objective:
		result = fmt.Sprintf("%.2g%% cheaper", 100*(1-ours.objective/best.objective))
	case t.budget > 0:
		result = fmt.Sprintf("%.2g%% dearer", 100*(ours.objective/best.objective-1))
	case !ours.done:
		result = "not finished"
	case !best.done:
		result = fmt.Sprintf("over %.0f× faster", speed)
	case speed >= 1:
		result = fmt.Sprintf("%.1f× faster", speed)
	default:
		result = fmt.Sprintf("%.1f× slower", 1/speed)
	}
	return fmt.Sprintf("%s, %.2f× the memory", result, ours.memory/best.memory)
}
