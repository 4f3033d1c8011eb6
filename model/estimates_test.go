package model

import (
	"math"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// The estimates are slopes of a convex function, so each must lie between what a step down saves
// and what a step up costs, when the week is planned again. Lots of 1 m³ keep rounding small.
func TestEstimatesAgreeWithPlanningAgain(t *testing.T) {
	options := exactly()
	options.Gap = 1e-7
	for seed, outages := range []int{0, 0, 2} {
		s := generatedScenario(t, 8, 2, 1, outages, uint64(seed))
		objective := func(change func(*domain.Scenario)) (*Result, *domain.Network) {
			changed := *s
			changed.Balances, changed.Pipelines = slices.Clone(s.Balances), slices.Clone(s.Pipelines)
			change(&changed)
			network, err := changed.Network()
			if err != nil {
				t.Fatal(err)
			}
			return mustPlan(t, network, options), network
		}
		base, network := objective(func(*domain.Scenario) {})
		binding := 0
		check := func(what string, estimate, step float64, change func(s *domain.Scenario, by float64)) {
			down, _ := objective(func(s *domain.Scenario) { change(s, -step) })
			up, _ := objective(func(s *domain.Scenario) { change(s, step) })
			below, above := (base.Objective-down.Objective)/step, (up.Objective-base.Objective)/step
			if margin := 0.02*math.Abs(estimate) + 3e-7*base.Objective/step; estimate < min(below, above)-margin || estimate > max(below, above)+margin {
				t.Errorf("seed %d, %s: estimated %v; planning again gives %v to %v", seed, what, estimate, below, above)
			}
		}
		for i, row := range s.Balances {
			check(row.Product+" at "+row.Base, base.MarginalCosts[i], 200, func(s *domain.Scenario, by float64) {
				s.Balances[i].Demand += max(by, 0)
				s.Balances[i].Production += max(-by, 0)
			})
		}
		for i, pipeline := range s.Pipelines {
			if link := network.Links[i]; link.Availability > 0.01 && link.Availability < 0.99 {
				if base.HourValues[i] > 0 {
					binding++
				}
				check("an hour on "+pipeline.Name, -base.HourValues[i], 1, func(s *domain.Scenario, by float64) {
					s.Pipelines[i].Availability = new(link.Availability + by/s.Settings.HorizonHours)
				})
			}
		}
		if binding == 0 {
			t.Errorf("seed %d has no bottleneck to test", seed)
		}
	}
}
