package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/domain"
)

// Categories is how many categories there are. They are numbered from 1.
const Categories = 7

// CategoryOptions choose one of the pipeline-planning paper's small problems.
type CategoryOptions struct {
	// Category is 1 to 7, for 7, 9, 7, 9, 11, 11 and 15 agents with 7, 9, 14, 18, 22, 33 and 45 variables.
	Category int
	Lot      float64 // m³; default 40,000, which leaves a variable at most nine values
	Seed     uint64  // the instance: it draws the opening stocks, the same in every category
}

// Check says why no problem fits the options, or returns nil.
func (o CategoryOptions) Check() error {
	if o.Category < 1 || o.Category > Categories {
		return fmt.Errorf("the category must be from 1 to %d, not %d", Categories, o.Category)
	}
	return checkLot(cmp.Or(o.Lot, categoryLot))
}

const categoryLot = 40_000

var categories = [Categories]struct{ fusions, products int }{{4, 1}, {3, 1}, {4, 2}, {3, 2}, {2, 2}, {2, 3}, {0, 3}}

// The complete problem: 7 bases, 7 pipelines and a pier, shaped like São Paulo's network.
// Volumes are thousands of m³ of diesel, gasoline and naphtha.
var (
	stateBases = []struct {
		name, kind                   string
		latitude, longitude          float64
		production, demand, capacity [3]float64
	}{
		{"REPLAN", "refinery", -22.73, -47.148, [3]float64{260, 125, 30}, [3]float64{160, 85, 0}, [3]float64{400, 300, 240}},
		{"REVAP", "refinery", -23.185, -45.816, [3]float64{85, 60, 25}, [3]float64{25, 20, 0}, [3]float64{280, 240, 220}},
		{"RPBC", "refinery", -23.873, -46.428, [3]float64{95, 50, 10}, [3]float64{25, 15, 0}, [3]float64{280, 240, 220}},
		{"Guararema", "terminal", -23.411, -46.037, [3]float64{}, [3]float64{60, 35, 0}, [3]float64{380, 300, 240}},
		{"Barueri", "terminal", -23.506, -46.879, [3]float64{}, [3]float64{65, 40, 0}, [3]float64{260, 240, 220}},
		{"São Caetano", "terminal", -23.623, -46.555, [3]float64{}, [3]float64{100, 45, 65}, [3]float64{280, 260, 240}},
		{"Santos", "marine", -23.954, -46.335, [3]float64{}, [3]float64{20, 5, 0}, [3]float64{300, 260, 220}},
	}
	statePipelines = []struct {
		name, from, to           string
		forward, reverse, tariff float64
	}{
		{"OPASA", "REPLAN", "Barueri", 900, 0, 14.2},
		{"OSPLAN", "REPLAN", "Guararema", 800, 550, 18.9},
		{"OSVAT-REVAP", "REVAP", "Guararema", 950, 550, 7.1},
		{"OSVAT", "Guararema", "São Caetano", 800, 550, 11.2},
		{"OBATI", "São Caetano", "Barueri", 600, 550, 8.6},
		{"OSSP", "RPBC", "São Caetano", 950, 550, 9.8},
		{"Santos-RPBC", "Santos", "RPBC", 950, 800, 6.2},
	}
	// stateFusions each fold the second base into the first, and remove two agents.
	stateFusions = [][2]string{{"RPBC", "Santos"}, {"Guararema", "REVAP"}, {"São Caetano", "Barueri"}, {"São Caetano", "RPBC"}}
)

// Category makes a problem as the pipeline-planning paper does: capacities and rates are fixed,
// opening stocks are random, and the simpler categories fuse neighbouring bases of the complete
// one. An agent is a base or a link, and has one variable for each product. The paper gives only
// the sizes of the first and last categories. It panics if [CategoryOptions.Check] fails.
func Category(options CategoryOptions) *domain.Scenario {
	if err := options.Check(); err != nil {
		panic("generate: " + err.Error())
	}
	shape := categories[options.Category-1]
	s := completeState(shape.products, cmp.Or(options.Lot, categoryLot), options.Seed)
	s.Settings.Name = fmt.Sprintf("category %d seed %d", options.Category, options.Seed)
	for _, pair := range stateFusions[:shape.fusions] {
		fuse(s, pair[0], pair[1])
	}
	return s
}

func completeState(productCount int, lot float64, seed uint64) *domain.Scenario {
	random := rand.New(rand.NewPCG(seed, 0x5a0))
	s := &domain.Scenario{Settings: settings(lot)}
	for _, b := range stateBases {
		s.Bases = append(s.Bases, domain.Base{Name: b.name, Kind: b.kind, Latitude: new(b.latitude), Longitude: new(b.longitude)})
		for p, capacity := range b.capacity {
			opening := math.Round(1000 * capacity * between(random, 0.37, 0.63))
			if p < productCount {
				s.Balances = append(s.Balances, domain.Balance{Base: b.name, Product: products[p].name,
					Production: 1000 * b.production[p], Demand: 1000 * b.demand[p], OpeningStock: opening, Capacity: 1000 * capacity})
			}
		}
	}
	addRates := func(link string, forward, reverse float64) {
		for _, p := range products[:productCount] {
			s.Flowrates = append(s.Flowrates, domain.Flowrate{Link: link, Product: p.name,
				ForwardRate: math.Round(forward * p.speed), ReverseRate: math.Round(reverse * p.speed)})
		}
	}
	for _, l := range statePipelines {
		s.Pipelines = append(s.Pipelines, domain.Pipeline{Name: l.name, From: l.from, To: l.to})
		s.Tariffs = append(s.Tariffs, domain.Tariff{Link: l.name, Tariff: l.tariff})
		addRates(l.name, l.forward, l.reverse)
	}
	s.Piers = []domain.Pier{{Name: "Pier Santos", Base: "Santos"}}
	s.Tariffs = append(s.Tariffs, domain.Tariff{Link: "Pier Santos", Tariff: 47.5, ReverseTariff: new(36.0)})
	addRates("Pier Santos", 950, 950)
	for _, p := range products[:productCount] {
		s.Products = append(s.Products, domain.Product{Name: p.name})
	}
	return s
}

// fuse folds one base into another: their tanks add up, and the pipelines between them go.
func fuse(s *domain.Scenario, kept, gone string) {
	rename := func(base *string) {
		if *base == gone {
			*base = kept
		}
	}
	inside := map[string]bool{}
	for i := range s.Pipelines {
		p := &s.Pipelines[i]
		rename(&p.From)
		rename(&p.To)
		inside[p.Name] = p.From == p.To
	}
	for i := range s.Piers {
		rename(&s.Piers[i].Base)
	}
	for _, from := range s.Balances {
		for i := range s.Balances {
			if to := &s.Balances[i]; from.Base == gone && to.Base == kept && to.Product == from.Product {
				to.Production += from.Production
				to.Demand += from.Demand
				to.OpeningStock += from.OpeningStock
				to.Capacity += from.Capacity
			}
		}
	}
	s.Bases = slices.DeleteFunc(s.Bases, func(b domain.Base) bool { return b.Name == gone })
	s.Balances = slices.DeleteFunc(s.Balances, func(b domain.Balance) bool { return b.Base == gone })
	s.Pipelines = slices.DeleteFunc(s.Pipelines, func(p domain.Pipeline) bool { return inside[p.Name] })
	s.Flowrates = slices.DeleteFunc(s.Flowrates, func(f domain.Flowrate) bool { return inside[f.Link] })
	s.Tariffs = slices.DeleteFunc(s.Tariffs, func(t domain.Tariff) bool { return inside[t.Link] })
}
