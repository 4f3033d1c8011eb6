package domain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// chain is a refinery A with 300 m³ to spare, then B with no tank, then C, which is 300 m³ below its band.
// Each pipeline can carry 1,000 m³ in the 10 hours.
func chain() *Scenario {
	s := &Scenario{Settings: DefaultSettings(), Products: []Product{{"diesel"}, {"petrol"}},
		Bases:     []Base{{Name: "A", Owner: "x"}, {Name: "B", Owner: "y"}, {Name: "C", Owner: "y"}},
		Pipelines: []Pipeline{{Name: "AB", From: "A", To: "B"}, {Name: "BC", From: "B", To: "C"}},
		Flowrates: []Flowrate{{"AB", "diesel", 100, 0}, {"BC", "diesel", 100, 0}},
		Tariffs:   []Tariff{{Link: "AB", Tariff: 2}, {Link: "BC", Tariff: 3}},
		Balances: []Balance{{Base: "A", Product: "diesel", OpeningStock: 700, Capacity: 1000, MaxStock: new(900.0)},
			{Base: "C", Product: "diesel", OpeningStock: 500, Demand: 400, Capacity: 1000}}}
	s.Settings.HorizonHours = 10
	s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight = new(1e4), new(1e3), new(1e6)
	return s
}

func networkFor(t *testing.T, s *Scenario, owner string) *Network {
	t.Helper()
	n, err := s.NetworkOf(owner)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func moving(ab, bc float64) []Movement {
	return []Movement{{Link: "AB", Product: "diesel", Volume: ab}, {Link: "BC", Product: "diesel", Volume: bc}}
}

func TestTroublesNameTheCause(t *testing.T) {
	for _, c := range []struct {
		name   string
		change func(*Scenario)
		owner  string
		moved  float64
		want   string
	}{
		{"full", func(s *Scenario) { s.Pipelines[1].Availability = new(0.25) }, "", 200, "C below_band 100: cut_off BC=full"},
		{"full far upstream", func(s *Scenario) { s.Pipelines[0].Availability = new(0.2) }, "", 200, "C below_band 100: cut_off AB=full"},
		{"closed", func(s *Scenario) { s.Pipelines[0].Availability = new(0.0) }, "", 0, "C below_band 300: cut_off AB=closed"},
		{"short", func(s *Scenario) {
			s.Pipelines[1].Availability, s.Balances[1].Demand, s.Balances[0].Production = new(0.0), 650, 200
		}, "", 0, "C short 550: cut_off BC=closed lacking 50"},
		{"nominated", func(s *Scenario) { s.Nominations = []Nomination{{"BC", "diesel", nil, new(100.0)}} }, "", 100, "C below_band 200: cut_off BC=nomination"},
		{"lot above a link's week", func(s *Scenario) { s.Flowrates[1].ForwardRate = 9 }, "", 0, "C below_band 300: cut_off BC=lot_too_large"},
		{"one way", func(s *Scenario) { s.Pipelines[1].From, s.Pipelines[1].To = "C", "B" }, "", 0, "C below_band 300: no_route BC=one_way lacking 300"},
		{"not carried", func(s *Scenario) { s.Flowrates[1].Product = "petrol" }, "", 0, "C below_band 300: no_route BC=not_carried lacking 300"},
		{"too little anywhere", func(s *Scenario) { s.Balances[0].Demand = 100 }, "", 200, "C below_band 100: network lacking 100"},
		{"a closed link with nothing behind it", func(s *Scenario) {
			s.Balances[0].Demand, s.Balances[1].Demand, s.Pipelines[1].Availability = 300, 200, new(0.0)
		}, "", 0,
			"C below_band 100: network lacking 100"},
		{"too much anywhere", func(s *Scenario) { s.Balances[0].Production = 800 }, "", 500, "A above_band 100: network lacking 100"},
		{"island", func(s *Scenario) {
			s.Balances[0].Demand = 100
			s.Bases = append(s.Bases, Base{Name: "D"})
			s.Balances = append(s.Balances, Balance{Base: "D", Product: "diesel", OpeningStock: 6000, Capacity: 10000})
		}, "", 200, "C below_band 100: island lacking 100"},
		{"band between two lots", func(s *Scenario) { s.Balances[1].MinStock, s.Balances[1].MaxStock = new(420.0), new(450.0) }, "", 300, "C below_band 20: lots"},
		{"enough, but not a whole lot", func(s *Scenario) { s.Balances[0].OpeningStock, s.Balances[1].Demand = 680, 350 }, "", 200, "C below_band 50: lots"},
		{"dearer than the penalty", func(s *Scenario) { s.Settings.BalanceWeight = new(400.0) }, "", 200, "C below_band 100: weights from A, 500 for 400"},
		{"held at the limit", func(s *Scenario) {
			s.Settings.OccupationWeight, s.Settings.OccupationLimit, s.Flowrates[0].ForwardRate = new(1e6), 0.2, 1000
		},
			"", 200, "C below_band 100: weights BC=at_limit from A, 100500 for 10000"},
		{"left undone", func(*Scenario) {}, "", 200, "C below_band 100: avoidable from A, 500 for 10000"},
		{"beyond the border", func(s *Scenario) { s.Pipelines[0].Availability = new(0.2) }, "y", 200, "C below_band 100: across_borders AB=border"},
		{"within the border", func(s *Scenario) { s.Pipelines[1].Availability = new(0.2) }, "y", 200, "C below_band 100: cut_off BC=full"},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := chain()
			c.change(s)
			n := networkFor(t, s, c.owner)
			var got []string
			for _, trouble := range n.Check(moving(c.moved, c.moved)).Plan.Troubles() {
				got = append(got, describeTrouble(n, trouble))
			}
			if !reflect.DeepEqual(got, []string{c.want}) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func describeTrouble(n *Network, t Trouble) string {
	text := fmt.Sprintf("%s %s %.6g: %s", n.Scenario.Bases[n.Tanks[t.Tank].Base].Name, t.State, t.Outside, t.Cause)
	for _, o := range t.Obstacles {
		text += fmt.Sprintf(" %s=%s", n.Links[o.Link].Name, o.Barrier)
	}
	switch {
	case t.Lacking > 0:
		text += fmt.Sprintf(" lacking %.6g", t.Lacking)
	case t.Cause == LowWeights, t.Cause == Avoidable:
		text += fmt.Sprintf(" from %s, %.6g for %.6g", n.Scenario.Bases[t.Partner].Name, t.MoveCost, t.Saving)
	}
	return text
}

// tangled is a small network in which much goes wrong.
func tangled(random *rand.Rand) *Scenario {
	pick := func(values ...float64) float64 { return values[random.IntN(len(values))] }
	s := &Scenario{Settings: DefaultSettings(), Products: []Product{{"p"}, {"q"}}}
	s.Settings.HorizonHours, s.Settings.BalanceWeight = 10, new(pick(100, 1e5))
	for i := range 3 + random.IntN(4) {
		s.Bases = append(s.Bases, Base{Name: fmt.Sprint("B", i)})
		for _, p := range s.Products {
			if random.IntN(5) > 0 {
				s.Balances = append(s.Balances, Balance{Base: s.Bases[i].Name, Product: p.Name, Capacity: 1000, OpeningStock: 500,
					Production: pick(0, 0, 330, 700), Demand: pick(0, 100, 260, 700)})
			}
		}
	}
	for i := range 2 + random.IntN(6) {
		name, ends, availability := fmt.Sprint("L", i), random.Perm(len(s.Bases)), new(pick(0, 0.5, 1, 1, 1))
		if random.IntN(8) == 0 {
			s.Piers = append(s.Piers, Pier{name, s.Bases[ends[0]].Name, availability})
		} else {
			s.Pipelines = append(s.Pipelines, Pipeline{name, s.Bases[ends[0]].Name, s.Bases[ends[1]].Name, availability, ""})
		}
		s.Tariffs = append(s.Tariffs, Tariff{Link: name, Tariff: pick(1, 4)})
		for _, p := range s.Products {
			if random.IntN(6) > 0 {
				s.Flowrates = append(s.Flowrates, Flowrate{name, p.Name, pick(12, 25, 40), pick(0, 25)})
				if random.IntN(8) == 0 {
					s.Nominations = append(s.Nominations, Nomination{name, p.Name, new(0.0), new(pick(0, 100))})
				}
			}
		}
	}
	return s
}

// widened is the scenario with every link but those kept open, vast and free of nominations.
func widened(s *Scenario, kept func(link string) bool) *Scenario {
	wide := *s
	wide.Pipelines, wide.Piers, wide.Flowrates = slices.Clone(s.Pipelines), slices.Clone(s.Piers), slices.Clone(s.Flowrates)
	wide.Nominations = slices.DeleteFunc(slices.Clone(s.Nominations), func(n Nomination) bool { return !kept(n.Link) })
	for i := range wide.Pipelines {
		if !kept(wide.Pipelines[i].Name) {
			wide.Pipelines[i].Availability = nil
		}
	}
	for i := range wide.Piers {
		if !kept(wide.Piers[i].Name) {
			wide.Piers[i].Availability = nil
		}
	}
	for i := range wide.Flowrates {
		if rate := &wide.Flowrates[i]; !kept(rate.Link) {
			rate.ForwardRate, rate.ReverseRate = 1000*rate.ForwardRate, 1000*rate.ReverseRate
		}
	}
	return &wide
}

// cures tries every route for one lot to or from a tank, and gives what each valid one that
// leaves the tanks better off adds to the objective. It knows only Evaluate.
func cures(n *Network, lots []int, tank, need int) []float64 {
	misery := func(p *Plan) (total int) {
		for _, s := range p.Stocks {
			total += 1e6*s.Shortage + s.Deviation*s.Deviation
		}
		return total
	}
	var found []float64
	var extend func(at int, visited []int)
	start := n.Evaluate(lots)
	extend = func(at int, visited []int) {
		for i, lane := range n.Lanes {
			far, step := lane.From, need
			if lane.From == at {
				far, step = lane.To, -need
			}
			if lane.From != at && lane.To != at || slices.Contains(visited, far) {
				continue
			}
			lots[i] += step
			if p := n.Evaluate(lots); p.Valid() {
				if misery(p) < misery(start) {
					found = append(found, p.Objective-start.Objective)
				}
				if far != Sea {
					extend(far, append(visited, far))
				}
			}
			lots[i] -= step
		}
	}
	extend(tank, []int{tank})
	return found
}

func TestTroublesAgreeWithTryingEveryRoute(t *testing.T) {
	seen := map[Cause]int{}
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		s := tangled(random)
		n, err := s.Network()
		if err != nil || len(n.Lanes) == 0 {
			continue
		}
		lots := make([]int, len(n.Lanes))
		for range 60 {
			i, step, before := random.IntN(len(lots)), 2*random.IntN(2)-1, n.Evaluate(lots).Objective
			lots[i] += step
			if p := n.Evaluate(lots); !p.Valid() || p.Objective > before && random.IntN(8) > 0 {
				lots[i] -= step
			}
		}
		plan := n.Evaluate(lots)
		for _, trouble := range plan.Troubles() {
			seen[trouble.Cause]++
			need := -1
			if trouble.State.Low() {
				need = 1
			}
			try := func(kept func(string) bool) []float64 {
				return cures(networkFor(t, widened(s, kept), ""), lots, trouble.Tank, need)
			}
			blamed := func(link string) bool {
				return slices.ContainsFunc(trouble.Obstacles, func(o Obstacle) bool { return n.Links[o.Link].Name == link })
			}
			var right bool
			switch now, unhindered := cures(n, lots, trouble.Tank, need), try(func(string) bool { return false }); trouble.Cause {
			case LowWeights, Avoidable:
				change := trouble.MoveCost - trouble.Saving
				right = slices.ContainsFunc(now, func(x float64) bool { return math.Abs(x-change) < 1e-3 }) && (change < 0) == (trouble.Cause == Avoidable)
			case CutOff:
				right = len(unhindered) > 0 && len(try(blamed)) == 0
			default:
				right = len(unhindered) == 0
			}
			if !right {
				t.Errorf("seed %d: wrong: %+v", seed, trouble)
			}
		}
	}
	for _, cause := range []Cause{CutOff, NoRoute, IslandBalance, NetworkBalance, LowWeights, Avoidable} {
		if seen[cause] < 10 {
			t.Errorf("only %d cases of %s were tried", seen[cause], cause)
		}
	}
}
