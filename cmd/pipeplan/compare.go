package main

import (
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/reports"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "show what changed between two plans",
		UsageText: "pipeplan compare BEFORE.json AFTER.json [-o FILE.xlsx]",
		Description: `Lists the changes in cost, movements, closing stocks and occupation, largest first.
The plans are documents that --json or batch wrote.

    pipeplan plan week.xlsx --json usual.json
    pipeplan plan week.xlsx outage.xlsx --json outage.json
    pipeplan compare usual.json outage.json -o changes.xlsx`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write every change to `FILE.xlsx`"},
			langFlag(),
		},
		Action: runCompare,
	}
}

func runCompare(c *cli.Context) error {
	paths := c.Args().Slice()
	if len(paths) != 2 {
		return usageErrorf("compare needs two plans, such as `pipeplan compare before.json after.json`; `pipeplan plan --json` writes them")
	}
	report := &reports.Comparison{Before: paths[0], After: paths[1], Lang: c.String("lang")}
	workbook := output{"-o", c.String("output"), report.WriteWorkbook}
	if err := checkOutputs(paths, workbook); err != nil {
		return err
	}
	if c.IsSet("output") && !strings.EqualFold(filepath.Ext(workbook.path), ".xlsx") {
		return usageErrorf("-o writes an Excel workbook; end its name in .xlsx")
	}
	before, err := importers.ReadRecord(paths[0])
	if err != nil {
		return err
	}
	after, err := importers.ReadRecord(paths[1])
	if err != nil {
		return err
	}
	report.Changes = domain.Compare(before, after)
	return writeOutputs(workbook, output{path: standardOutput, write: report.WriteSummary})
}
