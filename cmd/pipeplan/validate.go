package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
)

func validateCommand() *cli.Command {
	return &cli.Command{
		Name:      "validate",
		Usage:     "check the inputs, and list all that is wrong or doubtful",
		ArgsUsage: "INPUT...",
		Description: `Reads the inputs as plan does. It lists every error at once, each with its file, sheet and cell, and exits with 2.
If there is none, it lists what it ignored or assumed, and warns of what is legal but probably wrong.

` + inputsHelp,
		Flags:  []cli.Flag{decimalFlag()},
		Action: validate,
	}
}

func validate(c *cli.Context) error {
	paths, err := scenarioPaths(c)
	if err != nil {
		return err
	}
	input, err := importers.ReadScenario(paths, importers.ScenarioOptions{Decimal: c.String("decimal")})
	if err != nil {
		return err
	}
	return writeOutputs(output{path: standardOutput, write: func(w io.Writer) error {
		_, err := io.WriteString(w, verdict(input))
		return err
	}})
}

// verdict ends with what was read, so that a planner can hold the counts against the workbook.
func verdict(input *importers.Input) string {
	var text strings.Builder
	for _, note := range input.Notes {
		fmt.Fprintln(&text, "note:", note)
	}
	warnings := input.Warnings()
	for _, warning := range warnings {
		fmt.Fprintln(&text, "warning:", warning)
	}
	s := input.Scenario
	count := func(n int, thing string) string {
		if n == 1 {
			return "1 " + thing
		}
		return fmt.Sprintf("%d %ss", n, thing)
	}
	fmt.Fprintf(&text, "Valid, with %s: %s.\n", count(len(warnings), "warning"), strings.Join([]string{
		count(len(s.Products), "product"), count(len(s.Bases), "base"), count(len(s.Pipelines), "pipeline"),
		count(len(s.Piers), "pier"), count(len(s.Balances), "tank"), count(len(s.Nominations), "nomination")}, ", "))
	var production, demand float64
	for _, row := range s.Balances {
		production, demand = production+row.Production, demand+row.Demand
	}
	fmt.Fprintf(&text, "Production %.0f m³ and demand %.0f m³ over %.12g hours, in lots of %.12g m³.\n",
		production, demand, s.Settings.HorizonHours, s.Settings.Lot)
	return text.String()
}
