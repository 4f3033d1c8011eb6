package domain

import (
	"fmt"
	"strings"
	"testing"
)

func TestWarnings(t *testing.T) {
	for _, f := range []finding{
		{func(*Scenario) {}, ""},
		{func(s *Scenario) { s.Bases = append(s.Bases, Base{Name: "Santos"}) }, "bases, row 3, base: Santos has no link…"},
		{func(s *Scenario) { s.Products = append(s.Products, Product{"Fonte: ANP"}) }, "products, row 3, product: Fonte: ANP is in no row…"},
		{func(s *Scenario) { s.Piers = []Pier{{Name: "Pier", Base: "Barueri"}} }, "piers, row 1, pier: Pier can carry nothing…"},
		{func(s *Scenario) { s.Flowrates[1].ForwardRate, s.Flowrates[1].ReverseRate = 0, 500 }, "balances, row 4, demand: no route can reach the demand for 600 m³ of jet at Barueri…"},
		{func(s *Scenario) { s.Balances[2].Production, s.Balances[2].OpeningStock = 0, 0 }, "balances, row 4, demand: no route…"},
		{func(s *Scenario) {
			s.Flowrates[1].ForwardRate, s.Flowrates[1].ReverseRate, s.Balances[3].Production = 0, 500, 590
		}, ""},
		{func(s *Scenario) { s.Pipelines[0].Availability = new(0.0) },
			"balances, row 2, demand: no route…\nbalances, row 4, demand: no route…\nbalances, row 1, production: the production of 9000 m³ of diesel at Paulínia overfills…"},
		{func(s *Scenario) { // jet comes by sea, through a base with no tank
			s.Balances = append(s.Balances[:2], s.Balances[3])
			s.Piers = []Pier{{Name: "Pier", Base: "Paulínia"}}
			s.Flowrates, s.Tariffs = append(s.Flowrates, Flowrate{"Pier", "jet", 900, 0}), append(s.Tariffs, Tariff{Link: "Pier"})
		}, ""},
		{func(s *Scenario) { s.Balances[1].OpeningStock = 8001 }, "balances, row 2, opening_stock: the opening stock of diesel at Barueri, 8001 m³, is above the capacity, 8000 m³"},
		{func(s *Scenario) { s.Balances[1].MaxStock = new(9000.0) }, "balances, row 2, max_stock: the band of diesel at Barueri goes up to 9000 m³…"},
		{func(s *Scenario) { s.Flowrates[0].ReverseRate = 0.5 }, "flowrates, row 1, reverse_rate: the lot, 100 m³, is larger than the 84 m³ of diesel that OPASA pumps in its whole week…"},
		{func(s *Scenario) { s.Settings.Lot = 500 }, "balances, row 4, capacity: the lot, 500 m³, is larger than the band of jet at Barueri, 800 to 1200 m³…"},
		{func(s *Scenario) { s.Settings.OccupationLimit = 0.009 }, "settings, occupation_limit: is only 0.9%; for 90%…"},
		{nominating(Nomination{Link: "OPASA", Product: "jet"}), "nominations, row 1, link: the nomination of jet on OPASA has neither…"},
		{func(s *Scenario) { s.Pipelines[0].Owner = "inland." }, `pipelines, row 1, owner: "inland." is named only here…`},
		{func(s *Scenario) { s.Balances[3].Capacity *= 1000 }, "balances, row 4, capacity: 2000000 is 200 times the column's median…"},
		{func(s *Scenario) { s.Balances[0].scale(100) }, ""},
		{func(s *Scenario) { s.Balances[0].scale(1000) }, "balances, row 1, capacity: …\nbalances, row 1, opening_stock: …"},
		{func(s *Scenario) { s.Balances[1].OpeningStock /= 1000 }, "balances, row 2, opening_stock: 4 is 500 times smaller…"},
		{func(s *Scenario) {
			for i := range s.Balances {
				s.Balances[i].Demand, s.Balances[i].Production, s.Balances[i].OpeningStock = 0, 0, s.Balances[i].OpeningStock/1000
			}
		}, "balances, opening_stock: is typically 2000 times smaller than the capacity…"},
		{func(s *Scenario) {
			for i := range 100 {
				s.Bases = append(s.Bases, Base{Name: fmt.Sprint("B", i)})
			}
		}, strings.Repeat("bases…\n", 24) + "bases, row 27, base: B24 has no link: no pipeline or pier touches it (and 75 more like this)"},
	} {
		s := soundScenario()
		f.change(s)
		n, err := s.Network()
		if err != nil {
			t.Fatalf("%s: %v", f.want, err)
		}
		f.check(t, n.Warnings())
	}
}

func (b *Balance) scale(by float64) {
	b.Production, b.Demand, b.OpeningStock, b.Capacity = by*b.Production, by*b.Demand, by*b.OpeningStock, by*b.Capacity
}
