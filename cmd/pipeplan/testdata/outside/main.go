// A program that uses pipeplan as a library: it plans a workbook, then a what-if of its own.
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports"
)

func main() {
	input, err := importers.ReadScenario(os.Args[1:], importers.ScenarioOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result := plan(input.Scenario)
	fmt.Printf("%s %.0f %t\n", result.Status, result.Objective, result.Plan.WithinLimits())

	outage := map[string]float64{"OSBRA": 0.6, "OPASA": 0.25}
	for i, pipeline := range input.Scenario.Pipelines {
		if share, ok := outage[pipeline.Name]; ok {
			input.Scenario.Pipelines[i].Availability = &share
		}
	}
	report := reports.Report{Result: plan(input.Scenario)}
	if err := report.WriteJSON(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func plan(scenario *domain.Scenario) *model.Result {
	network, err := scenario.Network()
	if err != nil {
		log.Fatal(err)
	}
	options := model.DefaultOptions()
	options.Gap, options.Patient = 0, true
	result, err := model.Plan(context.Background(), network, options)
	if err != nil {
		log.Fatal(err)
	}
	return result
}
