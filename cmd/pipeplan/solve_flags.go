package main

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/solver"
)

func solveFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "algorithm", Usage: "run the algorithm `NAME`, from the list above"},
		optionFlag(),
		&cli.IntFlag{Name: "colors", Aliases: []string{"colours"}, Usage: "colour a DIMACS graph with `K` colours", DefaultText: "none"},
		&cli.StringFlag{Name: "json", Usage: "write the result as JSON to `FILE`; - for standard output, with no summary"},
		timeLimitFlag(time.Minute),
		seedFlag(),
		choiceFlag("order", "", "rank the variables by `ORDER`: "+strings.Join(solver.Orders(), ", ")+"; each algorithm has its default", solver.Orders()...),
		choiceFlag("structure", "", "arrange the variables in a `SHAPE`: tree, where the algorithm can use one, or chain", "tree", "chain"),
		choiceFlag("runtime", "simulator", "run the agents on `RUNTIME`: simulator, which is repeatable, or goroutines", "simulator", "goroutines"),
		&cli.Float64Flag{Name: "error-bound", Usage: "stop once the assignment is proven within `COST` of the optimum"},
		&cli.Float64Flag{Name: "gap", Usage: "or within this `SHARE` of its own objective"},
		&cli.Int64Flag{Name: "max-cycles", Usage: "stop after `N` cycles; 0 for no limit"},
		&cli.StringFlag{Name: "memory-limit", Usage: "keep tables and nogoods within `SIZE`, such as 500MB or 4GB", DefaultText: "1GB"},
		&cli.IntFlag{Name: "delay", Usage: "hold each message back by up to `MAX_CYCLES`, at random"},
		&cli.Float64Flag{Name: "loss", Usage: "lose each message with probability `P`"},
		&cli.Float64Flag{Name: "corrupt", Usage: "damage each message with probability `P`"},
		&cli.StringFlag{Name: "trace", Usage: "write one line for each message to `FILE`; - for standard output"},
	}
}

// solveOptions reads the flags. The solver checks their ranges.
func solveOptions(c *cli.Context) (solver.Options, error) {
	options := solver.Options{
		Algorithm: c.String("algorithm"), Seed: c.Uint64("seed"), Order: c.String("order"), Structure: c.String("structure"),
		ErrorBound: c.Float64("error-bound"), RelativeGap: c.Float64("gap"), MaxCycles: c.Int64("max-cycles"),
		Goroutines: c.String("runtime") == "goroutines", Delay: c.Int("delay"), Loss: c.Float64("loss"), Corrupt: c.Float64("corrupt"),
	}
	if c.IsSet("colors") && c.Int("colors") < 1 {
		return options, usageErrorf("--colors cannot be %d; give 1 or more", c.Int("colors"))
	}
	var err error
	if options.Variants, err = algorithmOptions(c); err != nil {
		return options, err
	}
	if options.Variants != nil && options.Algorithm == "" {
		return options, usageErrorf("--option needs --algorithm, since each algorithm has its own options")
	}
	if c.IsSet("memory-limit") {
		options.MemoryLimit, err = memorySize(c.String("memory-limit"))
	}
	return options, err
}

// memorySize reads a size such as 500MB, in powers of 1024.
func memorySize(given string) (int64, error) {
	pattern := regexp.MustCompile(`^(\d{1,6}(?:\.\d+)?) ?([KMGT])(?:I?B)?$`)
	if parts := pattern.FindStringSubmatch(strings.ToUpper(given)); parts != nil {
		amount, _ := strconv.ParseFloat(parts[1], 64)
		if bytes := int64(amount * float64(int64(1024)<<(10*strings.Index("KMGT", parts[2])))); bytes > 0 {
			return bytes, nil
		}
	}
	return 0, usageErrorf("--memory-limit cannot be %q; give a size with its unit, such as 500MB or 4GB", given)
}
