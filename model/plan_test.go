package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model/generate"
	"github.com/pipeplan/pipeplan/solver"
)

func tinyScenario(seed uint64) *domain.Scenario {
	if seed%2 == 0 {
		return randomScenario(seed, 3, 3, 2, 2.6)
	}
	return randomScenario(seed, 4, 5, 1, 3)
}

func wantOptimum(t *testing.T, network *domain.Network, options Options, optimum float64) {
	t.Helper()
	got := mustPlan(t, network, options)
	if got.Status != Optimal || !near(got.Objective, optimum) || !near(got.LowerBound, optimum) || got.Plan.Objective != got.Objective {
		t.Errorf("%s %s %s %s %s: %s at %v, bound %v; the optimum is %v", options.Algorithm, options.Preprocess,
			options.Values, options.Order, options.Structure, got.Status, got.Objective, got.LowerBound, optimum)
	}
	if got.Preprocessing.LowerBound > optimum && !near(got.Preprocessing.LowerBound, optimum) {
		t.Errorf("%s proved %v, above the optimum %v", options.Preprocess, got.Preprocessing.LowerBound, optimum)
	}
}

// everyMethod lists ADOPT and SBB under each preprocessing, ordering and structure.
func everyMethod() []Options {
	var all []Options
	for i := range 2 * 3 * 2 * 3 * 2 {
		options := exactly()
		options.Algorithm = []string{"adopt", "sbb"}[i%2]
		options.Preprocess = []string{"prices", "paper", "none"}[i/2%3]
		options.Values = []string{"alternating", "increasing"}[i/6%2]
		options.Order = []string{"small-tree", "domain", "degree"}[i/12%3]
		options.Structure = []string{"tree", "chain"}[i/36]
		all = append(all, options)
	}
	return all
}

func TestEveryMethodAgreesWithBruteForce(t *testing.T) {
	eachNetwork(t, 60, tinyScenario, func(t *testing.T, network *domain.Network) {
		optimum := bruteForce(network)
		for _, options := range everyMethod() {
			wantOptimum(t, network, options, optimum)
		}
	})
}

func TestEveryAlgorithmPlansOrIsRefused(t *testing.T) {
	eachNetwork(t, 12, tinyScenario, func(t *testing.T, network *domain.Network) {
		optimum := bruteForce(network)
		for _, algorithm := range solver.Algorithms() {
			for _, preprocess := range []string{"prices", "none"} {
				options := exactly()
				options.Algorithm, options.Preprocess = algorithm.Name, preprocess
				var refusal *OptionError
				switch got, err := Plan(context.Background(), network, options); {
				case algorithm.Satisfaction:
					if !errors.As(err, &refusal) {
						t.Errorf("%s: want a refusal, got %v", algorithm.Name, err)
					}
				case err != nil:
					t.Errorf("%s: %v", algorithm.Name, err)
				case algorithm.Complete:
					wantOptimum(t, network, options, optimum)
				case got.LowerBound > optimum*(1+1e-9):
					t.Errorf("%s claims %v, above the optimum %v", algorithm.Name, got.LowerBound, optimum)
				}
			}
		}
	})
}

// Links of a few lots make whole-lot prices and branching do the work, at a size that the paper's
// plain search, which shares none of their code, can still settle.
func TestBranchingAgreesWithPlainSearch(t *testing.T) {
	branched := 0
	eachNetwork(t, 150, func(seed uint64) *domain.Scenario { return randomScenario(seed, 4, 5, 3, 6) }, func(t *testing.T, network *domain.Network) {
		priced, plain := exactly(), exactly()
		priced.Algorithm = "mgm" // proves nothing, so branching must
		plain.Preprocess, plain.Algorithm = "none", "bnb-adopt"
		got := mustPlan(t, network, priced)
		if got.Preprocessing.Branches == 0 {
			return
		}
		branched++
		if want := mustPlan(t, network, plain); got.Status != Optimal || !near(got.Objective, want.Objective) {
			t.Errorf("%s at %v; plain search gives %v", got.Status, got.Objective, want.Objective)
		}
	})
	if branched < 10 {
		t.Errorf("only %d scenarios needed branching", branched)
	}
}

func mediumScenario(seed uint64) *domain.Scenario {
	return randomScenario(seed, 8, 14, 3, []float64{6, 40, 5000}[seed%3])
}

func TestAGapNeverHidesTheOptimum(t *testing.T) {
	eachNetwork(t, 60, mediumScenario, func(t *testing.T, network *domain.Network) {
		optimum := mustPlan(t, network, exactly())
		for _, gap := range []float64{0.2, 0.01} {
			options := exactly()
			options.Gap = gap
			got := mustPlan(t, network, options)
			if got.Status == Feasible || got.Gap > gap || got.LowerBound > optimum.Objective*(1+1e-9) || got.Objective < optimum.LowerBound*(1-1e-9) {
				t.Errorf("gap %v: %s between %v and %v; the optimum is %v", gap, got.Status, got.LowerBound, got.Objective, optimum.Objective)
			}
		}
	})
}

// cheaperRerouting looks for a negative cycle in one product's residual network, by Bellman and
// Ford's method on costs that it takes from the domain's evaluation alone.
func cheaperRerouting(plan *domain.Plan) error {
	network, lots := plan.Network, plan.Lots()
	type arc struct {
		from, to int
		cost     float64
	}
	outside := len(network.Tanks)
	var arcs []arc
	for i, lane := range network.Lanes {
		for _, step := range []int{1, -1} {
			lots[i] += step
			moved := network.Evaluate(lots)
			lots[i] -= step
			a := arc{lane.From, lane.To, moved.Flows[i].Cost - plan.Flows[i].Cost +
				network.Weights.Occupation*(moved.Links[lane.Link].Excess-plan.Links[lane.Link].Excess)}
			if a.from == domain.Sea {
				a.from = outside
			}
			if step < 0 {
				a.from, a.to = a.to, a.from
			}
			if moved.Valid() {
				arcs = append(arcs, a)
			}
		}
	}
	for i, tank := range network.Tanks {
		penalty := func(inflow int) float64 {
			return network.Weights.Balance*math.Pow(float64(tank.Band.Distance(inflow)), 2) + network.Weights.Shortage*float64(tank.Physical.Distance(inflow))
		}
		inflow := plan.Stocks[i].Inflow
		arcs = append(arcs, arc{i, outside, penalty(inflow+1) - penalty(inflow)}, arc{outside, i, penalty(inflow-1) - penalty(inflow)})
	}
	distance := make([]float64, outside+1)
	for range len(distance) + 1 {
		changed := false
		for _, a := range arcs {
			if d := distance[a.from] + a.cost; d < distance[a.to]-1e-6-1e-12*(math.Abs(a.cost)+math.Abs(distance[a.from])) {
				distance[a.to], changed = d, true
			}
		}
		if !changed {
			return nil
		}
	}
	return fmt.Errorf("rerouting one product lowers the objective, %v", plan.Objective)
}

func TestNoReroutingImprovesAPlanThatIsShown(t *testing.T) {
	stopped, stop := context.WithCancel(context.Background())
	stop()
	eachNetwork(t, 90, mediumScenario, func(t *testing.T, network *domain.Network) {
		loose, plain := DefaultOptions(), DefaultOptions()
		loose.Gap, plain.Preprocess = 0.5, "none"
		if err := cheaperRerouting(mustPlan(t, network, loose).Plan); err != nil {
			t.Error("with a wide gap:", err)
		}
		for _, options := range []Options{DefaultOptions(), plain} {
			got, err := Plan(stopped, network, options)
			if err != nil {
				t.Fatal(err)
			}
			if err := cheaperRerouting(got.Plan); err != nil {
				t.Errorf("%s, interrupted: %v", options.Preprocess, err)
			}
			if got.Status == Feasible && got.Stopped != StopInterrupted {
				t.Errorf("%s stopped as %q", options.Preprocess, got.Stopped)
			}
		}
	})
}

func TestTheReroutingCheckCanFail(t *testing.T) {
	network := generated(t, 12, 3, 1000, 0, 1)
	if cheaperRerouting(network.Evaluate(make([]int, len(network.Lanes)))) == nil {
		t.Error("moving nothing passed")
	}
}

func generatedScenario(t testing.TB, bases, products int, lot float64, outages int, seed uint64) *domain.Scenario {
	t.Helper()
	return generate.Network(generate.NetworkOptions{Bases: bases, Products: products, Lot: lot, Outages: outages, Owners: 3, Seed: seed})
}

func generated(t testing.TB, bases, products int, lot float64, outages int, seed uint64) *domain.Network {
	t.Helper()
	network, err := generatedScenario(t, bases, products, lot, outages, seed).Network()
	if err != nil {
		t.Fatal(err)
	}
	return network
}

func TestTheSameSeedGivesTheSameResult(t *testing.T) {
	network, options := generated(t, 30, 4, 1000, 2, 3), exactly()
	options.Gap = 0.002
	if first, second := mustPlan(t, network, options), mustPlan(t, network, options); !reflect.DeepEqual(first, second) {
		t.Errorf("objective %v, then %v", first.Objective, second.Objective)
	}
}

func TestTheNumberOfCoresChangesNothing(t *testing.T) {
	network, options := generated(t, 700, 8, 100, 0, 1), exactly()
	options.Gap = 0.005
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := mustPlan(t, network, options)
	runtime.GOMAXPROCS(4)
	if four := mustPlan(t, network, options); !reflect.DeepEqual(one, four) {
		t.Errorf("bound %v on one core, %v on four", one.LowerBound, four.LowerBound)
	}
}

// Default weights beside an outage put prices twelve orders of magnitude apart.
func TestExtremePricesStayFinite(t *testing.T) {
	s := generatedScenario(t, 50, 5, 1000, 6, 2)
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = nil, nil, nil
	network, err := s.Network()
	if err != nil {
		t.Fatal(err)
	}
	ctx, enough := context.WithCancel(context.Background())
	defer enough()
	options, reports := exactly(), 0
	options.Progress = func(Progress) {
		if reports++; reports == 250 {
			enough()
		}
	}
	got, err := Plan(ctx, network, options)
	if err != nil || !(got.LowerBound > 0.9*got.Objective && got.LowerBound <= got.Objective) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestDefaultWeightsPayNoAvoidablePenaltyInAnyCurrency(t *testing.T) {
	for seed := range uint64(8) {
		var cost float64
		for _, currency := range []float64{1, 1e-4, 1e4} {
			s := generatedScenario(t, 10, 3, []float64{1000, 100, 1}[seed%3], 0, seed)
			s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = nil, nil, nil
			for i := range s.Tariffs {
				if s.Tariffs[i].Tariff *= currency; s.Tariffs[i].ReverseTariff != nil {
					s.Tariffs[i].ReverseTariff = new(*s.Tariffs[i].ReverseTariff * currency)
				}
			}
			network, err := s.Network()
			if err != nil {
				t.Fatal(err)
			}
			plan := mustPlan(t, network, DefaultOptions()).Plan
			if currency == 1 {
				cost = plan.TransportCost
			}
			if !plan.WithinLimits() || math.Abs(plan.TransportCost/currency-cost) > 1e-4*cost {
				t.Errorf("seed %d × %v: transport %v against %v, penalties %v", seed, currency, plan.TransportCost/currency, cost, plan.Objective-plan.TransportCost)
			}
		}
	}
}

func TestAStalledRunStopsAndSaysSo(t *testing.T) {
	r := &run{Result: Result{Objective: 100, LowerBound: 90}}
	for _, step := range []struct {
		work    int64
		bound   float64
		stalled bool
	}{{1, 90, false}, {stallWork, 91, false}, {2*stallWork - 1, 91.1, false}, {2 * stallWork, 91.2, true}} {
		if r.work, r.LowerBound = step.work, step.bound; r.stalled() != step.stalled {
			t.Fatalf("after work %d: stalled is not %v", step.work, step.stalled)
		}
	}
	if r.Stopped != StopStalled {
		t.Errorf("stopped as %q", r.Stopped)
	}
	if r.Options.Patient = true; r.stalled() {
		t.Error("a patient run stalled")
	}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	network := generated(t, 40, 3, 1, 0, 1)
	for word, change := range map[string]func(*Options){
		"quick":   func(o *Options) { o.Algorithm = "quick" },
		"magic":   func(o *Options) { o.Preprocess = "magic" },
		"widest":  func(o *Options) { o.Order = "widest" },
		"colour":  func(o *Options) { o.Variants = map[string]string{"colour": "red"} },
		"gap":     func(o *Options) { o.Gap = math.NaN() },
		"a large": func(o *Options) { o.Preprocess = "none" },
	} {
		options := DefaultOptions()
		change(&options)
		var refusal *OptionError
		if _, err := Plan(context.Background(), network, options); !errors.As(err, &refusal) || !strings.Contains(err.Error(), word) {
			t.Errorf("want a refusal that says %q, got %v", word, err)
		}
	}
}
