package generate

import (
	"reflect"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

func TestNetworksHaveAPlanWithNoPenalty(t *testing.T) {
	for seed := range uint64(120) {
		options := NetworkOptions{Bases: 2 + int(seed*7%60), Products: 1 + int(seed%8), Lot: []float64{1, 2.5, 100, 1000, 20_000}[seed%5], Seed: seed}
		n := draft(options.withDefaults())
		network, err := n.scenario.Network()
		if err != nil {
			t.Fatalf("%+v: %v", options, err)
		}
		var lots []int
		for _, lane := range network.Lanes {
			lots = append(lots, n.links[lane.Link].lots[lane.Product])
		}
		if plan := network.Evaluate(lots); !plan.Valid() || plan.Objective != plan.TransportCost {
			t.Errorf("%+v: the sizing plan is valid: %v, and pays %g in penalties", options, plan.Valid(), plan.Objective-plan.TransportCost)
		}
	}
}

func TestTheSeedDecidesTheNetwork(t *testing.T) {
	a := Network(NetworkOptions{Seed: 1})
	if !reflect.DeepEqual(a, Network(NetworkOptions{Seed: 1})) {
		t.Error("one seed gave two networks")
	}
	if reflect.DeepEqual(a.Balances, Network(NetworkOptions{Seed: 2}).Balances) {
		t.Error("two seeds gave one network")
	}
}

func TestOutagesChangeOnlyAvailability(t *testing.T) {
	whole, broken := Network(NetworkOptions{Bases: 50}), Network(NetworkOptions{Bases: 50, Outages: 9})
	down := 0
	for i := range broken.Pipelines {
		if p := &broken.Pipelines[i]; *p.Availability <= 0.5 {
			down++
			p.Availability = whole.Pipelines[i].Availability
		}
	}
	if down != 9 || !reflect.DeepEqual(whole, broken) {
		t.Errorf("%d pipelines are down, want 9 and no other change", down)
	}
}

func TestALargeNetworkIsValidAndSized(t *testing.T) {
	s := Network(NetworkOptions{Bases: 10_000, Products: 2, Owners: 5})
	if _, err := s.Network(); err != nil {
		t.Fatal(err)
	}
	owners := map[string]bool{}
	for _, b := range s.Bases {
		owners[b.Owner] = true
	}
	if len(s.Bases) != 10_000 || len(s.Pipelines) != 13_999 || len(s.Piers) != 1428 || len(owners) != 5 {
		t.Errorf("%d bases, %d pipelines, %d piers, %d owners", len(s.Bases), len(s.Pipelines), len(s.Piers), len(owners))
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for _, options := range []interface{ Check() error }{
		NetworkOptions{Bases: 1}, NetworkOptions{Products: 9}, NetworkOptions{Owners: 13}, NetworkOptions{Outages: 16},
		NetworkOptions{Lot: -1}, CategoryOptions{}, CategoryOptions{Category: 8}, CategoryOptions{Category: 1, Lot: 1e9},
	} {
		if options.Check() == nil {
			t.Errorf("%+v passed", options)
		}
	}
}

func TestCategoriesHaveTheirSizesAndKeepTheVolumes(t *testing.T) {
	diesel := func(s *domain.Scenario) (total float64) {
		for _, b := range s.Balances {
			if b.Product == "diesel" {
				total += b.OpeningStock + b.Production - b.Demand
			}
		}
		return total
	}
	complete := Category(CategoryOptions{Category: Categories, Seed: 3})
	for i, want := range [][2]int{{7, 7}, {9, 9}, {7, 14}, {9, 18}, {11, 22}, {11, 33}, {15, 45}} {
		s := Category(CategoryOptions{Category: i + 1, Seed: 3})
		n, err := s.Network()
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]int{len(s.Bases) + len(n.Links), len(n.Tanks) + len(n.Lanes)}; got != want {
			t.Errorf("category %d has %v agents and variables, want %v", i+1, got, want)
		}
		if diesel(s) != diesel(complete) {
			t.Errorf("category %d holds %g of diesel, and the complete problem %g", i+1, diesel(s), diesel(complete))
		}
	}
}
