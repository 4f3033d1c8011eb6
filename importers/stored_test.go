package importers

import (
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

// The files in testdata/stored are as a release wrote them, all for storedScenario. Users have such
// files, so never write them again: when a format changes, add a folder.

func storedScenario() *domain.Scenario {
	return &domain.Scenario{
		Settings: domain.Settings{Name: "Semana 1", Currency: "BRL", HorizonHours: 120, Lot: 50, MinStockShare: 0.25, MaxStockShare: 0.75,
			OccupationLimit: 0.8, BalanceWeight: new(1e5), OccupationWeight: new(2e6), ShortageWeight: new(1e7)},
		Products: []domain.Product{{Name: "diesel"}, {Name: "=nafta"}},
		Bases: []domain.Base{{Name: "Cubatão", Kind: "refinery", Owner: "inland", Latitude: new(-23.895), Longitude: new(-46.425)},
			{Name: "Santos", Kind: "marine", Owner: "coast"}},
		Pipelines: []domain.Pipeline{{Name: "Line", From: "Cubatão", To: "Santos", Availability: new(0.95), Owner: "coast"}},
		Piers:     []domain.Pier{{Name: "Pier", Base: "Santos", Availability: new(0.5)}},
		Flowrates: []domain.Flowrate{{Link: "Line", Product: "diesel", ForwardRate: 100}, {Link: "Line", Product: "=nafta", ForwardRate: 80, ReverseRate: 62.5},
			{Link: "Pier", Product: "diesel", ForwardRate: 500, ReverseRate: 400}, {Link: "Pier", Product: "=nafta", ForwardRate: 500}},
		Tariffs: []domain.Tariff{{Link: "Line", Tariff: 2.125, ReverseTariff: new(3.0)}, {Link: "Pier", Tariff: 10}, {Link: "Pier", Product: "=nafta", Tariff: 12}},
		Balances: []domain.Balance{{Base: "Cubatão", Product: "diesel", Production: 3000, OpeningStock: 750, Capacity: 1000},
			{Base: "Cubatão", Product: "=nafta", Demand: 1200, OpeningStock: 100, Capacity: 1000, MinStock: new(100.0), MaxStock: new(900.0)}},
		Nominations: []domain.Nomination{{Link: "Pier", Product: "=nafta", MinVolume: new(0.0), MaxVolume: new(1150.0)}},
	}
}

func storedFiles(t *testing.T, patterns ...string) (paths []string) {
	for _, pattern := range patterns {
		found, _ := filepath.Glob(filepath.Join("testdata", "stored", "*", pattern))
		if found == nil {
			t.Fatalf("no stored %s", pattern)
		}
		paths = append(paths, found...)
	}
	return paths
}

func TestStoredInputsOpenWhole(t *testing.T) {
	for _, path := range storedFiles(t, "template-*.xlsx", "csv") {
		in, err := ReadScenario([]string{path}, ScenarioOptions{})
		if err != nil {
			t.Errorf("%s: %v", path, err)
		} else if !reflect.DeepEqual(in.Scenario, storedScenario()) || in.Notes != nil {
			t.Errorf("%s reads as %+v, with the notes %q", path, in.Scenario, in.Notes)
		}
	}
}

func TestStoredPlansOpenWhole(t *testing.T) {
	network, err := storedScenario().Network()
	if err != nil {
		t.Fatal(err)
	}
	for _, path := range storedFiles(t, "report-*.xlsx", "*.json") {
		read, err := ReadMovements(path, network, "")
		if err != nil {
			t.Fatal(err)
		}
		volumes := map[string]float64{}
		for _, m := range read.Movements {
			volumes[m.Link+" "+m.Product] = m.Volume
		}
		if got := fmt.Sprint(volumes, read.Notes); got != "map[Line =nafta:-1150 Line diesel:3000 Pier =nafta:1150 Pier diesel:-3000] []" {
			t.Errorf("%s reads as %s", path, got)
		}
		if filepath.Ext(path) != ".json" {
			continue
		}
		record, err := ReadRecord(path)
		if err != nil {
			t.Fatal(err)
		}
		c := domain.Compare(record, network.Check(read.Movements).Plan.Record())
		if len(c.Flows)+len(c.Costs)+len(c.Stocks)+len(c.Occupations) > 0 || record.Costs == nil || record.Occupations == nil ||
			record.TransportCost != 53625 || record.Penalties != 1e5 || record.Objective != 153625 || record.Currency != "BRL" {
			t.Errorf("%s reads as %+v", path, record)
		}
	}
}
