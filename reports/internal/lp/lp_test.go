package lp

import (
	"bytes"
	"math"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// randomNetwork is three bases in a row with a pier, small enough to try every plan.
func randomNetwork(t *testing.T, random *rand.Rand, names ...string) *domain.Network {
	pick := func(choices ...float64) *float64 { return &choices[random.IntN(len(choices))] }
	s := &domain.Scenario{Settings: domain.DefaultSettings(), Products: []domain.Product{{Name: "p"}, {Name: "q"}},
		Pipelines: []domain.Pipeline{{Name: "x", From: names[0], To: names[1]}, {Name: "y", From: names[1], To: names[2]}},
		Piers:     []domain.Pier{{Name: "z", Base: names[0]}}}
	s.Settings.HorizonHours, s.Settings.OccupationLimit = 100, *pick(0.5, 0.9, 1)
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = pick(0, 30, 200, 1e5), pick(0, 500, 1e6), pick(0, 400, 1e7)
	for _, name := range names {
		s.Bases = append(s.Bases, domain.Base{Name: name})
		for _, product := range s.Products[:1+random.IntN(2)] {
			s.Balances = append(s.Balances, domain.Balance{Base: name, Product: product.Name, Capacity: *pick(300, 1000),
				OpeningStock: 250, Production: *pick(0, 0, 430, 900), Demand: *pick(0, 120, 700)})
		}
	}
	for _, lane := range [][2]string{{"x", "p"}, {"x", "q"}, {"y", "p"}, {"z", "p"}} {
		s.Flowrates = append(s.Flowrates, domain.Flowrate{Link: lane[0], Product: lane[1], ForwardRate: *pick(2, 3.5, 6), ReverseRate: *pick(0, 2.5)})
		s.Tariffs = append(s.Tariffs, domain.Tariff{Link: lane[0], Product: lane[1], Tariff: *pick(0, 1, 7), ReverseTariff: pick(2, 5)})
	}
	if random.IntN(3) == 0 {
		s.Nominations = []domain.Nomination{{Link: "x", Product: "p", MinVolume: pick(-100, 100)}}
	}
	network, err := s.Network()
	if err != nil {
		t.Fatal(err)
	}
	return network
}

// everyPlan lists the plans whose lots are each allowed, overbooked ones too.
func everyPlan(n *domain.Network, lots ...int) (plans []*domain.Plan) {
	if len(lots) == len(n.Lanes) {
		return []*domain.Plan{n.Evaluate(lots)}
	}
	for q := n.Lanes[len(lots)].Allowed.Low; q <= n.Lanes[len(lots)].Allowed.High; q++ {
		plans = append(plans, everyPlan(n, append(lots, q)...)...)
	}
	return plans
}

// costOf is the program's least objective with a plan's lots, or +Inf. Each other variable is in
// one row, where the cheaper come first.
func (p *program) costOf(plan *domain.Plan) (cost float64) {
	lots := map[string]float64{}
	for i, lane := range p.network.Lanes {
		name, q := p.names.links[lane.Link]+"."+p.names.products[lane.Product], float64(plan.Flows[i].Lots)
		lots["forward."+name], lots["reverse."+name] = max(q, 0), max(-q, 0)
	}
	for _, v := range p.variables {
		if q, isLane := lots[v.name]; isLane && (q < v.low || q > v.high) {
			return math.Inf(1)
		}
		cost += v.cost * lots[v.name]
	}
	for _, r := range p.rows {
		missing := r.value
		for _, t := range r.terms {
			missing -= t.coefficient * lots[p.variables[t.variable].name]
		}
		for _, t := range r.terms {
			v := p.variables[t.variable]
			if _, isLane := lots[v.name]; !isLane {
				value := min(max(missing/t.coefficient, 0), v.high)
				missing, cost = missing-value*t.coefficient, cost+value*v.cost
			}
		}
		if missing < -1e-9 || missing > 1e-9 && r.sense == "=" {
			return math.Inf(1)
		}
	}
	return cost
}

func TestTheProgramHasTheOptimumWhateverPlanAndPricesSizedIt(t *testing.T) {
	cutShort := 0
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 0))
		network := randomNetwork(t, random, "a", "b", "c")
		plans := everyPlan(network)
		var best, other *domain.Plan
		for _, plan := range plans {
			if plan.Valid() && (best == nil || plan.Objective < best.Objective) {
				best = plan
			}
			if plan.Valid() && (other == nil || random.IntN(20) == 0) {
				other = plan
			}
		}
		prices := make([]float64, len(network.Tanks))
		for i, stock := range best.Stocks {
			outside := float64(network.Tanks[i].Band.Clamp(stock.Inflow) - stock.Inflow)
			prices[i] = 2*outside*network.Weights.Balance/network.Scenario.Settings.Lot + random.NormFloat64()
		}
		if bound := price(network, prices).bound; bound > best.Objective+1e-6 {
			t.Fatalf("seed %d: the bound %g is above the optimum %g", seed, bound, best.Objective)
		}
		p, err := build([]*domain.Plan{best, best, other}[seed%3], prices)
		if err != nil {
			t.Fatal(err)
		}
		for _, plan := range plans {
			switch cost := p.costOf(plan); {
			case plan.Valid() == math.IsInf(cost, 1), plan.Valid() && cost > plan.Objective+1e-6, cost < best.Objective-1e-6:
				t.Fatalf("seed %d: %v costs %g in the file, and truly %g (valid: %t); the optimum is %g", seed, plan.Lots(), cost, plan.Objective, plan.Valid(), best.Objective)
			case cost < plan.Objective-1e-6:
				cutShort++
			}
		}
	}
	if cutShort == 0 {
		t.Error("no penalty was ever cut short, so the depths went untested")
	}
}

func TestNamesAreSafeAndDistinct(t *testing.T) {
	long := strings.Repeat("東", 200)
	network := randomNetwork(t, rand.New(rand.NewPCG(1, 0)), "São Paulo", "Sao-Paulo", "a: b/c\nEnd", "=1+1", long+"1", long+"2", strings.Repeat("x", 200))
	labels, seen := namesOf(network).bases, map[string]bool{}
	for _, label := range labels {
		if seen[label] || !regexp.MustCompile(`^\w{1,40}$`).MatchString(label) {
			t.Errorf("%q is unsafe or taken", label)
		}
		seen[label] = true
	}
	if labels[0] != "Sao_Paulo" {
		t.Errorf("São Paulo became %q", labels[0])
	}
	var out bytes.Buffer
	if err := Write(&out, everyPlan(network)[0], nil); err != nil {
		t.Fatal(err)
	}
	if found := regexp.MustCompile(`[^ -~\n]|.{255}|\nEnd.`).FindString(out.String()); found != "" {
		t.Errorf("the file holds %q", found)
	}
}
