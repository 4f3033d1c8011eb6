package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/reports"
)

var errInvalidPlan = errors.New("the plan breaks a hard rule")

func verifyCommand() *cli.Command {
	plan := &cli.StringFlag{Name: "plan", Usage: "the edited report or plan document, `FILE.xlsx` or FILE.json"}
	return &cli.Command{
		Name:      "verify",
		Usage:     "recompute a plan that was edited by hand",
		UsageText: "pipeplan verify INPUT... --plan REPORT.xlsx|PLAN.json [-o REPORT.xlsx] [--json FILE|-]",
		Description: `Reads the volumes on a report's Movements sheet, or the flows of a plan document, and works out
every other figure again. It lists the hard rules that the edit breaks, and plans the week afresh to
say what the edit costs against the optimum. The exit status is 3 if a hard rule is broken.

Give the same inputs that the plan was made from, or others to see how it fares under them.

    pipeplan verify week.xlsx --plan plan.xlsx -o checked.xlsx`,
		Flags:  slices.Concat([]cli.Flag{plan}, reportFlags(), []cli.Flag{strictFlag(), decimalFlag()}, limitFlags()),
		Action: runVerify,
	}
}

func runVerify(c *cli.Context) error {
	paths, err := scenarioPaths(c)
	if err != nil {
		return err
	}
	edited := c.String("plan")
	if edited == "" {
		return usageErrorf("verify needs the plan to check: add --plan REPORT.xlsx, or --plan PLAN.json")
	}
	options, err := planningOptions(c)
	if err != nil {
		return err
	}
	if err := checkReports(c, append(slices.Clone(paths), edited)); err != nil {
		return err
	}
	input, err := readScenario(c, paths)
	if err != nil {
		return err
	}
	written, err := importers.ReadMovements(edited, input.Network, c.String("decimal"))
	if err != nil {
		return err
	}
	logRemarks("", written.Notes, nil)

	report := newReport(c, input)
	report.Notes = append(report.Notes, written.Notes...)
	report.Edit, report.EditedIn = input.Network.Check(written.Movements), reports.Source(written.File)
	if report.Result, err = planWithProgress(c.Context, input.Network, options); err != nil {
		return err
	}
	if err := deliver(c, report); err != nil {
		return err
	}
	if len(report.Edit.Breaches) > 0 {
		return exitWith(exitBrokenLimits, errInvalidPlan)
	}
	return checkStrict(c, report.Edit.Plan.WithinLimits())
}
