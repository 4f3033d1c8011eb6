package main

import (
	"cmp"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/cmd/pipeplan/internal/bench"
)

const (
	defaultInstances = 10
	tinySize         = 2 // points of a sweep, instances of a point, and seeds
	mostJobs         = 1024
)

func benchFlags() []cli.Flag {
	var presets []string
	for _, preset := range bench.Presets {
		presets = append(presets, preset.Name)
	}
	limit := timeLimitFlag(time.Minute)
	limit.Usage, limit.DefaultText = "stop each run after `TIME`; 0 for no limit", "1m; none for a preset"
	flags := []cli.Flag{
		choiceFlag("preset", "", "run the experiment `NAME`, from the list above; other flags override its choices", presets...),
		choiceFlag("scale", "reduced", "`SCALE` of a preset: tiny, for a glance; reduced, up to a minute or so; paper, up to hours", "tiny", "reduced", "paper"),
		&cli.StringSliceFlag{Name: "algorithm", Aliases: []string{"algorithms"}, Usage: "compare the algorithms in `LIST`, each with the first"},
		&cli.StringSliceFlag{Name: "generate", Usage: "make instances by `SWEEP`"},
		&cli.IntFlag{Name: "instances", Value: defaultInstances, Usage: "generate `N` instances for each point of a sweep"},
		&cli.IntFlag{Name: "seeds", Value: 1, Usage: "run each algorithm `N` times on each instance"},
		&cli.Uint64Flag{Name: "seed", Usage: "number the seeds of instances and runs from `N`"},
		limit,
		&cli.Int64Flag{Name: "max-cycles", Usage: "stop each run after `N` cycles, which is the same on every machine; 0 for no limit"},
		&cli.StringFlag{Name: "memory-limit", Usage: "keep each run's tables and nogoods within `SIZE`", DefaultText: "1GB"},
		&cli.IntFlag{Name: "jobs", Aliases: []string{"j"}, Value: runtime.GOMAXPROCS(0), Usage: "do `N` runs at a time", DefaultText: "one for each core"},
		&cli.StringFlag{Name: "csv", Usage: "write a row for each run to `FILE`; - for standard output, with no table"},
		&cli.StringFlag{Name: "svg", Usage: "plot the means in `FILE`"},
		&cli.StringFlag{Name: "measure", Value: bench.DefaultMeasures, Usage: "show this `LIST`, from: " + bench.MeasureNames()},
		choiceFlag("mean", "arithmetic", "`KIND` of mean: arithmetic or geometric", "arithmetic", "geometric"),
		&cli.IntFlag{Name: "colors", Aliases: []string{"colours"}, Usage: "colour DIMACS graphs with `K` colours", DefaultText: "none"},
		&cli.StringSliceFlag{Name: "network", Usage: "lay each scenario over this `INPUT`"},
		decimalFlag(),
	}
	const category = "Settings, for each algorithm that does not give its own:"
	for _, setting := range bench.Settings {
		flags = append(flags, &cli.StringFlag{Name: setting.Name, Usage: setting.Usage, Category: category})
	}
	return append(flags, &cli.StringSliceFlag{Name: "option", Usage: "set an option, as `NAME=VALUE`, of the algorithms that have it", Category: category})
}

func presetsHelp() string {
	help := "Presets, one for each paper:"
	for _, preset := range bench.Presets {
		help += fmt.Sprintf("\n  %-21s%s", preset.Name, preset.Title)
	}
	return help
}

// presetOf is the preset and its size, or the defaults, with what the flags override.
func presetOf(c *cli.Context) (bench.Preset, bench.Size, error) {
	preset := bench.Preset{Reduced: bench.Size{Instances: defaultInstances, Seeds: 1}}
	if i := slices.IndexFunc(bench.Presets, func(p bench.Preset) bool { return p.Name == c.String("preset") }); i >= 0 {
		preset = bench.Presets[i]
	} else if c.IsSet("scale") {
		return preset, bench.Size{}, usageErrorf("--scale needs --preset")
	}
	size := preset.Reduced
	switch c.String("scale") {
	case "paper":
		size = preset.Paper
	case "tiny":
		size.Instances, size.Seeds = min(size.Instances, tinySize), min(size.Seeds, tinySize)
	}
	if c.IsSet("algorithm") {
		preset.Title, preset.Algorithms, preset.Comparisons = "", c.StringSlice("algorithm"), nil
	}
	if c.IsSet("generate") || c.Args().Present() {
		preset.Title, size.Sweeps = "", c.StringSlice("generate")
	}
	override(c, "instances", &size.Instances, c.Int)
	override(c, "seeds", &size.Seeds, c.Int)
	override(c, "max-cycles", &size.MaxCycles, c.Int64)
	override(c, "measure", &preset.Measures, c.String)
	if c.IsSet("mean") {
		preset.Geometric = c.String("mean") == "geometric"
	}
	return preset, size, checkBenchFlags(c, preset, size)
}

func override[T any](c *cli.Context, flag string, value *T, read func(string) T) {
	if c.IsSet(flag) {
		*value = read(flag)
	}
}

func checkBenchFlags(c *cli.Context, preset bench.Preset, size bench.Size) error {
	for _, flag := range []string{"instances", "seeds", "jobs", "colors"} {
		if c.IsSet(flag) && c.Int(flag) < 1 {
			return usageErrorf("--%s cannot be %d; give 1 or more", flag, c.Int(flag))
		}
	}
	switch {
	case c.Int("jobs") > mostJobs:
		return usageErrorf("--jobs cannot be %d; the limit is %d", c.Int("jobs"), mostJobs)
	case size.MaxCycles < 0:
		return usageErrorf("--max-cycles cannot be %d; give 0 for no limit", size.MaxCycles)
	case len(size.Sweeps) == 0 && !c.Args().Present():
		return usageErrorf("bench needs instances: files, --generate or --preset; see pipeplan bench --help")
	case len(size.Sweeps) == 0 && c.IsSet("instances"):
		return usageErrorf("--instances is for generated instances; --seeds repeats the runs on a file")
	case len(preset.Algorithms) == 0:
		return usageErrorf("bench needs --algorithm, such as --algorithm sbb,adopt; pipeplan solve --help lists them")
	}
	return nil
}

// experimentOf reads the flags and the instances, and finds all that it can before any run.
func experimentOf(c *cli.Context) (*bench.Experiment, error) {
	preset, size, err := presetOf(c)
	if err != nil {
		return nil, err
	}
	e := &bench.Experiment{Title: preset.Title, FirstSeed: c.Uint64("seed"), Seeds: size.Seeds, MaxCycles: size.MaxCycles,
		Geometric: preset.Geometric, Comparisons: preset.Comparisons}
	if preset.Name == "" || c.IsSet("time-limit") {
		if e.TimeLimit, err = timeLimit(c); err != nil {
			return nil, err
		}
	}
	if c.IsSet("memory-limit") {
		if e.MemoryLimit, err = memorySize(c.String("memory-limit")); err != nil {
			return nil, err
		}
	}
	if e.Measures, err = bench.ParseMeasures(cmp.Or(preset.Measures, bench.DefaultMeasures)); err != nil {
		return nil, exitWith(exitBadInput, err)
	}
	if e.Contenders, err = contendersOf(c, preset); err != nil {
		return nil, exitWith(exitBadInput, err)
	}
	if e.Families, err = familiesOf(c, size); err != nil {
		return nil, err
	}
	if err := e.Check(); err != nil {
		return nil, exitWith(exitBadInput, err)
	}
	return e, nil
}

func contendersOf(c *cli.Context, preset bench.Preset) ([]bench.Contender, error) {
	options, err := algorithmOptions(c)
	if err != nil {
		return nil, err
	}
	shared := map[string]string{}
	maps.Copy(shared, preset.Shared)
	maps.Copy(shared, options)
	for _, setting := range bench.Settings {
		if c.IsSet(setting.Name) {
			shared[setting.Name] = strings.TrimSpace(c.String(setting.Name))
		}
	}
	return bench.ParseContenders(preset.Algorithms, shared)
}
