package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/cmd/pipeplan/internal/bench"
	"github.com/pipeplan/pipeplan/importers"
)

// familiesOf gives the files as one family, and each sweep as another.
func familiesOf(c *cli.Context, size bench.Size) (families []bench.Family, err error) {
	files := bench.Family{Name: "files", Axis: "instance"}
	for _, path := range c.Args().Slice() {
		subject, err := readSubject(c, path)
		if err != nil {
			return nil, err
		}
		instance := bench.Instance{Name: path, Make: func() (bench.Subject, error) { return subject, nil }}
		files.Points = append(files.Points, bench.Point{Label: path, Instances: []bench.Instance{instance}})
	}
	if c.Args().Present() {
		families = append(families, files.WithShortLabels())
	}
	for _, text := range size.Sweeps {
		var family bench.Family
		sweep, err := bench.ParseSweep(text)
		if c.String("scale") == "tiny" {
			sweep = sweep.Shortened(tinySize)
		}
		if err == nil {
			family, err = sweep.Family(size.Instances, c.Uint64("seed"), generateSubject)
		}
		if err != nil {
			return nil, usageErrorf("--generate %q: %v", text, err)
		}
		families = append(families, family)
	}
	return families, nil
}

func readSubject(c *cli.Context, path string) (bench.Subject, error) {
	info, err := os.Stat(path)
	if err == nil && info.IsDir() || slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv"}, strings.ToLower(filepath.Ext(path))) {
		input, err := readScenario(c, slices.Concat(c.StringSlice("network"), []string{path}))
		if err != nil {
			return bench.Subject{}, err
		}
		return bench.Subject{Network: input.Network}, nil
	}
	problem, notes, err := importers.ReadProblem([]string{path}, importers.ProblemOptions{Colors: c.Int("colors")})
	for _, note := range notes {
		logger.Info().Msg("note: " + note)
	}
	return bench.Subject{Problem: problem}, err
}

// generateSubject makes in memory what `pipeplan generate` would write, from the same flags.
func generateSubject(args []string, seed uint64) (subject bench.Subject, err error) {
	var names []string
	for _, k := range kinds() {
		if names = append(names, k.name); k.name != args[0] && !slices.Contains(k.aliases, args[0]) {
			continue
		}
		app := &cli.App{Flags: append(k.flags, seedFlag()), HideHelp: true, Writer: io.Discard, ExitErrHandler: func(*cli.Context, error) {},
			OnUsageError: func(_ *cli.Context, err error, _ bool) error {
				return fmt.Errorf("%v; see `pipeplan generate %s --help`", err, k.name)
			},
			Action: func(c *cli.Context) error {
				if c.Args().Present() {
					return fmt.Errorf("%q is not a flag", c.Args().First())
				} else if c.IsSet("seed") {
					return fmt.Errorf("give --seed to bench itself, which numbers the instances from it")
				} else if err := c.Set("seed", fmt.Sprint(seed)); err != nil {
					return err
				}
				subject, err = k.makeSubject(c)
				return err
			}}
		err := app.Run(args)
		return subject, err
	}
	return subject, fmt.Errorf("unknown kind %q; choose %s", args[0], strings.Join(names, ", "))
}

func (k kind) makeSubject(c *cli.Context) (bench.Subject, error) {
	if k.problem != nil {
		problem, err := k.problem(c)
		return bench.Subject{Problem: problem}, err
	}
	scenario, err := k.makeScenario(c)
	if err != nil {
		return bench.Subject{}, err
	}
	network, err := scenario.Network()
	return bench.Subject{Network: network}, err
}
