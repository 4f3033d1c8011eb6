package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
)

func ExamplePlan() {
	week := domain.Scenario{
		Settings:  domain.DefaultSettings(),
		Products:  []domain.Product{{Name: "diesel"}},
		Bases:     []domain.Base{{Name: "Refinery"}, {Name: "Terminal"}},
		Pipelines: []domain.Pipeline{{Name: "Main", From: "Refinery", To: "Terminal"}},
		Flowrates: []domain.Flowrate{{Link: "Main", Product: "diesel", ForwardRate: 100}},
		Tariffs:   []domain.Tariff{{Link: "Main", Tariff: 12.5}},
		Balances: []domain.Balance{
			{Base: "Refinery", Product: "diesel", Production: 9000, OpeningStock: 10000, Capacity: 20000},
			{Base: "Terminal", Product: "diesel", Demand: 8500, OpeningStock: 5000, Capacity: 10000},
		},
	}
	network, err := week.Network()
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Plan(context.Background(), network, model.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Plan.Flows[0].Volume, "m³ for", result.Plan.TransportCost)
	// Output: optimal 7500 m³ for 93750
}
