package main

import (
	"context"
	"io"
	"math"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports"
)

func exportCommand() *cli.Command {
	return &cli.Command{
		Name:      "export",
		Usage:     "write the model as an LP file, for any MILP solver to check",
		UsageText: "pipeplan export INPUT... -o MODEL.lp",
		Description: `The file is in CPLEX's LP format. Its optimum is the objective of the best plan.

` + inputsHelp + `

    pipeplan export week.xlsx -o week.lp
    cbc week.lp solve`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the model to `FILE.lp`; - for standard output"},
			decimalFlag(),
		},
		Action: runExport,
	}
}

func runExport(c *cli.Context) error {
	paths, err := scenarioPaths(c)
	if err != nil {
		return err
	}
	var result *model.Result
	file := output{"-o", c.String("output"), func(w io.Writer) error { return reports.WriteLP(w, result) }}
	if file.path == "" {
		return usageErrorf("export needs -o MODEL.lp, or -o - for standard output")
	}
	if err := checkOutputs(paths, file); err != nil {
		return err
	}
	input, err := readScenario(c, paths)
	if err != nil {
		return err
	}
	if result, err = firstPlan(c.Context, input.Network); err != nil {
		return err
	}
	if c.Context.Err() != nil {
		return errInterrupted
	}
	return writeOutputs(file)
}

// firstPlan stops once there are prices and a plan. Any plan gives a right file, and this one keeps it small.
func firstPlan(ctx context.Context, network *domain.Network) (*model.Result, error) {
	ctx, enough := context.WithCancel(ctx)
	defer enough()
	options := model.DefaultOptions()
	options.Progress = func(p model.Progress) {
		if !math.IsInf(p.Objective, 1) && p.Step != model.StepFirstPlan {
			enough()
		}
	}
	return model.Plan(ctx, network, options)
}
