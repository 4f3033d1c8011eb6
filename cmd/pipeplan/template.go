package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

func templateCommand() *cli.Command {
	return &cli.Command{
		Name:      "template",
		Usage:     "write a workbook to fill in",
		UsageText: "pipeplan template -o FILE.xlsx [--from INPUT...] [--lang en|pt]",
		Description: `Writes a sheet for each table, with units in the headings, a note on each column and drop-down lists of names.
With --from, it is filled with the inputs, merged and converted; they may be a network that has no balances yet.

` + inputsHelp,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the workbook to `FILE.xlsx`"},
			&cli.StringSliceFlag{Name: "from", Usage: "fill it from one `INPUT` or several", KeepSpace: true},
			langFlag(), decimalFlag(),
		},
		Action: writeTemplate,
	}
}

func writeTemplate(c *cli.Context) error {
	path, from := c.String("output"), c.StringSlice("from")
	switch extension := strings.ToLower(filepath.Ext(path)); {
	case path == "":
		return usageErrorf("template needs a file to write: `pipeplan template -o week.xlsx`")
	case extension != "" && extension != ".xlsx":
		return usageErrorf("template writes an Excel workbook, which would not open as %s; end the name in .xlsx", path)
	case c.Args().Present() && len(from) == 0:
		return usageErrorf("to fill the template from %s, put --from before it", c.Args().First())
	case c.Args().Present() && len(from) > 1: // the order of the layers would be lost
		return usageErrorf("give --from once, before all the inputs, or once before each")
	}
	paths := slices.Concat(from, c.Args().Slice())
	var scenario *domain.Scenario
	workbook := output{flag: "-o", path: path, write: func(w io.Writer) error {
		return importers.WriteTemplate(w, scenario, c.String("lang"))
	}}
	if err := checkOutputs(paths, workbook); err != nil {
		return err
	}
	if len(paths) > 0 {
		input, err := importers.ReadScenario(paths, importers.ScenarioOptions{Decimal: c.String("decimal"), Partial: true})
		if err != nil {
			return err
		}
		logRemarks("", input.Notes, input.Warnings())
		scenario = input.Scenario
	} else if mayHoldWork(path) {
		return usageErrorf("%s is a workbook already, which an empty template would wipe out; choose another name, or delete it first", path)
	}
	if err := writeOutputs(workbook); err != nil {
		return err
	}
	logger.Info().Msg("wrote " + path)
	return nil
}

// mayHoldWork reports whether a file is any workbook but an untouched template. One that is half
// filled in, and has errors, is as much a loss as a valid one.
func mayHoldWork(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, _ := os.ReadFile(path)
	return bytes.HasPrefix(data, []byte("PK")) && !slices.ContainsFunc([]string{"en", "pt"}, func(lang string) bool {
		var empty bytes.Buffer
		return importers.WriteTemplate(&empty, nil, lang) == nil && bytes.Equal(empty.Bytes(), data)
	})
}
