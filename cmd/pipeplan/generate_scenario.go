package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/model/generate"
)

func networkKind() kind {
	return kind{name: "network", usage: "a planning network of any size, whose cheap pipelines congest, for plan", flags: []cli.Flag{
		&cli.IntFlag{Name: "bases", Value: 12, Usage: "`N` bases, up to 100,000"},
		&cli.IntFlag{Name: "products", Value: 3, Usage: "`N` products, up to 8"},
		&cli.IntFlag{Name: "owners", Usage: "`N` companies that share the bases", DefaultText: "3"},
		&cli.IntFlag{Name: "outages", Usage: "`N` pipelines lose half or more of their week, which may force penalties"},
		&cli.Float64Flag{Name: "lot", Value: 100, Usage: "the lot, in `M3`"},
	}, scenario: func(c *cli.Context) (*domain.Scenario, error) {
		options := generate.NetworkOptions{Bases: c.Int("bases"), Products: c.Int("products"), Owners: c.Int("owners"),
			Outages: c.Int("outages"), Lot: c.Float64("lot"), Seed: c.Uint64("seed")}
		if err := options.Check(); err != nil {
			return nil, err
		}
		return generate.Network(options), nil
	}}
}

func categoryKind() kind {
	return kind{name: "category", usage: "one of the pipeline paper's seven small planning problems, for plan", flags: []cli.Flag{
		&cli.IntFlag{Name: "category", Value: 1, Usage: "`N` from 1 to 7, for 7, 9, 14, 18, 22, 33 or 45 variables"},
		&cli.Float64Flag{Name: "lot", Usage: "the lot, in `M3`; a smaller one gives larger domains", DefaultText: "40000"},
	}, scenario: func(c *cli.Context) (*domain.Scenario, error) {
		options := generate.CategoryOptions{Category: c.Int("category"), Lot: c.Float64("lot"), Seed: c.Uint64("seed")}
		if err := options.Check(); err != nil {
			return nil, err
		}
		return generate.Category(options), nil
	}}
}

// scenarioCommand is a kind of planning input, with the flags and the output that both kinds share.
func scenarioCommand(k kind) *cli.Command {
	flags := append(k.flags, seedFlag(),
		&cli.StringFlag{Name: "output", Aliases: []string{"o", "out"}, Usage: "write to `PATH`: a folder of CSV files, or a workbook if it ends in .xlsx"})
	return &cli.Command{Name: k.name, Aliases: k.aliases, Usage: k.usage, UsageText: "pipeplan generate " + k.name + " [FLAG...] -o FOLDER|FILE.xlsx", Flags: flags, Action: func(c *cli.Context) error {
		path := c.String("output")
		if c.NArg() > 0 {
			return strayArgument(c)
		} else if path == "" || path == standardOutput {
			return usageErrorf("generate %s needs -o FOLDER or -o FILE.xlsx", k.name)
		}
		scenario, err := k.makeScenario(c)
		if err != nil {
			return exitWith(exitBadInput, err)
		}
		if !strings.EqualFold(filepath.Ext(path), ".xlsx") {
			return writeGeneratedTables(path, scenario)
		}
		workbook := output{"-o", path, func(w io.Writer) error { return importers.WriteTemplate(w, scenario, "en") }}
		if err := checkOutputs(nil, workbook); err != nil {
			return err
		}
		return writeOutputs(workbook)
	}}
}

func (k kind) makeScenario(c *cli.Context) (*domain.Scenario, error) {
	// The generators would take a zero for "the default".
	for _, flag := range []string{"bases", "products", "owners", "lot"} {
		if c.IsSet(flag) && c.Float64(flag) == 0 {
			return nil, usageErrorf("--%s cannot be 0", flag)
		}
	}
	return k.scenario(c)
}

func writeGeneratedTables(folder string, scenario *domain.Scenario) error {
	files, err := tableFiles("-o", folder, scenario)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return cannotWrite(folder, err)
	}
	return writeOutputs(files...)
}
