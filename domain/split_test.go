package domain_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// twoCompanies has a pipeline of its source's owner, one of a carrier with no base, and a pier.
func twoCompanies() *domain.Scenario {
	return &domain.Scenario{
		Settings:    domain.DefaultSettings(),
		Products:    []domain.Product{{Name: "diesel"}},
		Bases:       []domain.Base{{Name: "A", Owner: "a"}, {Name: "B", Owner: "b"}},
		Pipelines:   []domain.Pipeline{{Name: "AB", From: "A", To: "B", Availability: new(0.5)}, {Name: "BA", From: "B", To: "A", Owner: "carrier"}},
		Piers:       []domain.Pier{{Name: "pier", Base: "B", Availability: new(0.25)}},
		Flowrates:   []domain.Flowrate{{Link: "AB", Product: "diesel", ForwardRate: 10}, {Link: "BA", Product: "diesel", ForwardRate: 20}, {Link: "pier", Product: "diesel", ForwardRate: 30}},
		Tariffs:     []domain.Tariff{{Link: "AB", Tariff: 1}, {Link: "BA", Tariff: 2}, {Link: "pier", Tariff: 3}},
		Balances:    []domain.Balance{{Base: "A", Product: "diesel", Capacity: 1000}, {Base: "B", Product: "diesel", Capacity: 2000}},
		Nominations: []domain.Nomination{{Link: "BA", Product: "diesel", MinVolume: new(100.0)}},
	}
}

func TestSplitGivesEachFigureToItsOwnerAlone(t *testing.T) {
	s := twoCompanies()
	shared, layers, err := s.Split()
	if err != nil {
		t.Fatal(err)
	}
	network, _ := s.Network()
	want := &domain.Scenario{Settings: s.Settings, Products: s.Products, Bases: s.Bases, Piers: []domain.Pier{{Name: "pier", Base: "B"}},
		Pipelines: []domain.Pipeline{{Name: "AB", From: "A", To: "B", Owner: "a"}, s.Pipelines[1]}}
	w := network.Weights
	want.Settings.BalanceWeight, want.Settings.OccupationWeight, want.Settings.ShortageWeight = &w.Balance, &w.Occupation, &w.Shortage
	if !reflect.DeepEqual(shared, want) {
		t.Errorf("all may know %+v", shared)
	}
	wantLayers := map[string]*domain.Scenario{
		"a": {Products: s.Products, Bases: s.Bases[:1], Flowrates: s.Flowrates[:1], Tariffs: s.Tariffs[:1], Balances: s.Balances[:1],
			Pipelines: []domain.Pipeline{{Name: "AB", From: "A", To: "B", Owner: "a", Availability: new(0.5)}}},
		"b":       {Products: s.Products, Bases: s.Bases[1:], Piers: s.Piers, Flowrates: s.Flowrates[2:], Tariffs: s.Tariffs[2:], Balances: s.Balances[1:]},
		"carrier": {Products: s.Products, Pipelines: s.Pipelines[1:], Flowrates: s.Flowrates[1:2], Tariffs: s.Tariffs[1:2], Nominations: s.Nominations},
	}
	if !reflect.DeepEqual(layers, wantLayers) || !reflect.DeepEqual(s, twoCompanies()) {
		t.Errorf("the layers are %+v, %+v and %+v", layers["a"], layers["b"], layers["carrier"])
	}
}

func TestKnownToListsWhatItLeavesOut(t *testing.T) {
	known, leftOut := twoCompanies().KnownTo("a")
	want := map[string][]string{"piers": {"pier"}, "flowrates": {"BA", "pier"}, "tariffs": {"BA", "pier"}, "nominations": {"BA"}, "balances": {"B"}}
	if !reflect.DeepEqual(leftOut, want) || known.Piers[0].Availability != nil || !slices.Equal(known.Flowrates, twoCompanies().Flowrates[:1]) {
		t.Errorf("left out %v, and kept %+v", leftOut, known)
	}
}
