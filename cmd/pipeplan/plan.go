package main

import (
	"slices"

	"github.com/urfave/cli/v2"
)

func planCommand() *cli.Command {
	return &cli.Command{
		Name:      "plan",
		Usage:     "plan a week, and write its reports",
		UsageText: "pipeplan plan INPUT... [-o REPORT.xlsx] [--html PAGE.html] [--json PLAN.json]",
		Description: `Finds how much of each product to move on each pipeline and pier so that demand is met and
stocks end in their bands, at the least cost. The summary says what falls short, and why.

` + inputsHelp + `

    pipeplan plan week.xlsx -o plan.xlsx
    pipeplan plan network.xlsx week-12.xlsx outage.xlsx -o plan.xlsx --html plan.html

Ctrl-C, like the time limit, ends the run with the best plan so far and its proven gap.`,
		Flags:  slices.Concat(reportFlags(), []cli.Flag{strictFlag(), decimalFlag()}, limitFlags(), methodFlags()),
		Action: runPlan,
	}
}

func runPlan(c *cli.Context) error {
	paths, err := scenarioPaths(c)
	if err != nil {
		return err
	}
	options, err := planningOptions(c)
	if err != nil {
		return err
	}
	if err := checkReports(c, paths); err != nil {
		return err
	}
	input, err := readScenario(c, paths)
	if err != nil {
		return err
	}
	report := newReport(c, input)
	if report.Result, err = planWithProgress(c.Context, input.Network, options); err != nil {
		return err
	}
	if err := deliver(c, report); err != nil {
		return err
	}
	return checkStrict(c, report.Result.Plan.WithinLimits())
}
