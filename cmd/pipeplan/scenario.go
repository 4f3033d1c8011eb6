package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
)

// inputsHelp explains INPUT in the help of each command that reads a scenario.
const inputsHelp = `An INPUT is a workbook with a sheet for each table, a folder with a CSV file for each, or one such file.
Several are layers: each changes or adds to those before it, so a network, a week and a what-if compose.`

// scenarioPaths are a command's arguments, which must name at least one input.
func scenarioPaths(c *cli.Context) ([]string, error) {
	if !c.Args().Present() {
		return nil, usageErrorf("%s needs an input: a workbook, or a folder of CSV files; `pipeplan template -o week.xlsx` writes one to fill in", c.Command.Name)
	}
	return c.Args().Slice(), nil
}

// readScenario reads inputs as layers, and logs what a planner should know of them.
func readScenario(c *cli.Context, paths []string) (*importers.Input, error) {
	input, err := importers.ReadScenario(paths, importers.ScenarioOptions{Decimal: c.String("decimal")})
	if err != nil {
		return nil, err
	}
	logRemarks("", input.Notes, input.Warnings())
	return input, nil
}

// logRemarks shows the first few notes and warnings, so that they do not bury the result.
func logRemarks(prefix string, notes, warnings []string) {
	const most = 10
	for _, note := range notes[:min(len(notes), most)] {
		logger.Info().Msg("note: " + prefix + note)
	}
	if len(notes) > most {
		logger.Info().Msgf("note: %s… and %d more; `pipeplan validate` lists them", prefix, len(notes)-most)
	}
	for _, warning := range warnings[:min(len(warnings), most)] {
		logger.Warn().Msg(prefix + warning)
	}
	if len(warnings) > most {
		logger.Warn().Msgf("%s… and %d more; `pipeplan validate` lists them", prefix, len(warnings)-most)
	}
}

// remarksOn is what a report keeps of an input's notes and warnings.
func remarksOn(input *importers.Input) []string { return slices.Concat(input.Warnings(), input.Notes) }
