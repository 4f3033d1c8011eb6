package main

import (
	"context"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
)

// limitFlags say when planning stops.
func limitFlags() []cli.Flag {
	defaults := model.DefaultOptions()
	return []cli.Flag{
		&cli.StringFlag{Name: "gap", Value: strconv.FormatFloat(defaults.Gap, 'f', -1, 64),
			Usage: "stop once the plan is proven within this `SHARE` of the best possible, such as 0.001 or 0.1%; 0 asks for the best"},
		timeLimitFlag(defaults.TimeLimit),
	}
}

// methodFlags choose how a plan is found. A planner needs none of them.
func methodFlags() []cli.Flag {
	const category = "Method, for those who study it:"
	defaults := model.DefaultOptions()
	words := []*cli.StringFlag{
		{Name: "algorithm", Value: defaults.Algorithm, Usage: "`NAME` of the agents' search: adopt, sbb, or another that \"pipeplan solve --help\" lists"},
		choiceFlag("preprocess", defaults.Preprocess, "`STEP` before the search: prices, paper or none", "prices", "paper", "none"),
		choiceFlag("values", defaults.Values, "`ORDER` of each variable's values: alternating or increasing", "alternating", "increasing"),
		choiceFlag("order", defaults.Order, "`ORDER` of the variables: domain, degree or small-tree", "domain", "degree", "small-tree"),
		choiceFlag("structure", defaults.Structure, "`SHAPE` of the agents' hierarchy: tree or chain", "tree", "chain"),
	}
	var flags []cli.Flag
	for _, flag := range words {
		flag.Category = category
		flags = append(flags, flag)
	}
	option, seed := optionFlag(), seedFlag()
	option.Category, seed.Category = category, category
	return append(flags, option, seed)
}

// planningOptions reads whichever of limitFlags and methodFlags the command has.
func planningOptions(c *cli.Context) (model.Options, error) {
	options := model.DefaultOptions()
	for name, field := range map[string]*string{"algorithm": &options.Algorithm, "preprocess": &options.Preprocess,
		"values": &options.Values, "order": &options.Order, "structure": &options.Structure} {
		if c.IsSet(name) {
			*field = c.String(name)
		}
	}
	options.Seed = c.Uint64("seed")
	// Whoever names a limit means it: the run does not give up before then.
	options.Patient = c.IsSet("gap") || c.IsSet("time-limit")

	var err error
	if c.IsSet("gap") {
		if options.Gap, err = parseGap(c.String("gap")); err != nil {
			return options, err
		}
	}
	if c.IsSet("time-limit") {
		if options.TimeLimit, err = timeLimit(c); err != nil {
			return options, err
		}
	}
	options.Variants, err = algorithmOptions(c)
	return options, err
}

func parseGap(given string) (float64, error) {
	text, percent := strings.CutSuffix(strings.Replace(given, ",", ".", 1), "%")
	gap, err := strconv.ParseFloat(text, 64)
	if percent {
		gap /= 100
	}
	if err != nil || !(gap >= 0 && gap <= 1) {
		return 0, usageErrorf("--gap cannot be %q; give a share from 0 to 1, such as 0.001, or a percentage, such as 0.1%%", given)
	}
	return gap, nil
}

// planWithProgress plans a week, and shows how a long run is going.
func planWithProgress(ctx context.Context, network *domain.Network, options model.Options) (*model.Result, error) {
	return planNamed(ctx, "", network, options)
}

// planNamed is planWithProgress for one of a batch's weeks.
func planNamed(ctx context.Context, week string, network *domain.Network, options model.Options) (*model.Result, error) {
	progress := startProgress(week)
	defer progress.stop()
	options.Progress = progress.update
	return model.Plan(ctx, network, options)
}

func strictFlag() cli.Flag {
	return &cli.BoolFlag{Name: "strict", DisableDefaultText: true,
		Usage: "exit with status 3 if a tank ends outside its band or a link is over the occupation limit"}
}

// checkStrict is the outcome of --strict.
func checkStrict(c *cli.Context, withinLimits bool) error {
	if c.Bool("strict") && !withinLimits {
		return exitWith(exitBrokenLimits, errOutsideLimits)
	}
	return nil
}
