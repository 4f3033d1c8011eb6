package main

import (
	"io"

	"github.com/urfave/cli/v2"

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
	// Any plan gives a right file, and a rough one is enough to keep it small.
	options := model.DefaultOptions()
	options.Gap = 0.01
	if result, err = planWithProgress(c.Context, input.Network, options); err != nil {
		return err
	}
	if c.Context.Err() != nil {
		return errInterrupted
	}
	return writeOutputs(file)
}
