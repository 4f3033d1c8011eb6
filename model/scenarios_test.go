package model

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// randomScenario is a small week with every trait that the model allows: closed and parallel links,
// one-way lanes, bases without a tank, nominations, free transport, and weights from zero up.
// Links hold up to about the given number of lots a week.
func randomScenario(seed uint64, bases, links, products int, lots float64) *domain.Scenario {
	r := rand.New(rand.NewPCG(seed, 1))
	oneOf := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	s := &domain.Scenario{Settings: domain.DefaultSettings()}
	s.Settings.HorizonHours, s.Settings.Lot, s.Settings.OccupationLimit = 10, 10, oneOf(0.9, 0.9, 0.9, 0.5, 1, 0)
	if r.IntN(4) > 0 {
		s.Settings.BalanceWeight = new(oneOf(0, 30, 500, 5e4, 5e4))
		s.Settings.OccupationWeight = new(oneOf(0, 100, 5e3, 5e5))
		s.Settings.ShortageWeight = new(oneOf(0, 200, 5e6))
	}
	for p := range products {
		s.Products = append(s.Products, domain.Product{Name: fmt.Sprint("p", p)})
	}
	owner := func() string { return string(rune('a' + r.IntN(3))) }
	for b := range bases {
		s.Bases = append(s.Bases, domain.Base{Name: fmt.Sprint("B", b), Owner: owner()})
		for _, product := range s.Products {
			if capacity := math.Round(r.Float64() * 40 * lots); r.IntN(6) > 0 {
				s.Balances = append(s.Balances, domain.Balance{Base: s.Bases[b].Name, Product: product.Name, Capacity: capacity,
					OpeningStock: math.Round(capacity * (0.3 + 0.4*r.Float64())),
					Production:   math.Round(r.Float64() * 8 * lots), Demand: math.Round(r.Float64() * 8 * lots)})
			}
		}
	}
	for l := range links {
		name, from, availability := fmt.Sprint("L", l), r.IntN(bases), new(oneOf(1, 1, 1, 0.95, 0.8, 0.5, 0))
		if r.IntN(4) == 0 {
			s.Piers = append(s.Piers, domain.Pier{Name: name, Base: s.Bases[from].Name, Availability: availability})
		} else {
			s.Pipelines = append(s.Pipelines, domain.Pipeline{Name: name, From: s.Bases[from].Name,
				To: s.Bases[(from+1+r.IntN(bases-1))%bases].Name, Availability: availability, Owner: owner()})
		}
		s.Tariffs = append(s.Tariffs, domain.Tariff{Link: name, Tariff: oneOf(0, 1, 2.5, 4, 7.3), ReverseTariff: new(oneOf(1, 3, 6.1))})
		for _, product := range s.Products {
			if r.IntN(8) == 0 {
				continue
			}
			rate := func() float64 { return math.Round(10*lots*(0.4+0.6*r.Float64())) / 10 }
			s.Flowrates = append(s.Flowrates, domain.Flowrate{Link: name, Product: product.Name, ForwardRate: rate(), ReverseRate: oneOf(0, rate(), rate())})
			if r.IntN(10) == 0 {
				s.Nominations = append(s.Nominations, []domain.Nomination{{Link: name, Product: product.Name, MinVolume: new(10.0)},
					{Link: name, Product: product.Name, MaxVolume: new(oneOf(-10, 0, 10))}}[r.IntN(2)])
			}
			if _, err := s.Network(); err != nil && len(s.Nominations) > 0 && s.Nominations[len(s.Nominations)-1].Link == name {
				s.Nominations = s.Nominations[:len(s.Nominations)-1]
			}
		}
	}
	return s
}

// eachNetwork runs a check on the valid ones of some random scenarios.
func eachNetwork(t *testing.T, count uint64, scenario func(seed uint64) *domain.Scenario, check func(t *testing.T, network *domain.Network)) {
	valid := uint64(0)
	for seed := range count {
		if network, err := scenario(seed).Network(); err == nil {
			valid++
			t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { check(t, network) })
		}
	}
	if valid < count/2 {
		t.Fatalf("only %d of %d scenarios are valid", valid, count)
	}
}

// bruteForce is the least objective of all valid plans.
func bruteForce(network *domain.Network) float64 {
	lots, best := make([]int, len(network.Lanes)), math.Inf(1)
	var try func(lane int)
	try = func(lane int) {
		if lane == len(lots) {
			if plan := network.Evaluate(lots); plan.Valid() {
				best = min(best, plan.Objective)
			}
			return
		}
		for lots[lane] = network.Lanes[lane].Allowed.Low; lots[lane] <= network.Lanes[lane].Allowed.High; lots[lane]++ {
			try(lane + 1)
		}
	}
	try(0)
	return best
}

func exactly() Options {
	options := DefaultOptions()
	options.Gap, options.TimeLimit, options.Patient = 0, 0, true
	return options
}

func mustPlan(t testing.TB, network *domain.Network, options Options) *Result {
	t.Helper()
	result, err := Plan(context.Background(), network, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b), 1) }
