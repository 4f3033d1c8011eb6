package main

import (
	"bytes"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/reports"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/generate"
)

// A kind is a family of random instances, for generate and for bench. It makes either problems or scenarios.
type kind struct {
	name, usage string
	aliases     []string
	flags       []cli.Flag
	problem     func(*cli.Context) (*dcop.Problem, error)
	scenario    func(*cli.Context) (*domain.Scenario, error)
}

func kinds() []kind {
	return []kind{
		randomKind("discsp", "a random binary DisCSP, for solve", 20, 0),
		randomKind("max-discsp", "a random binary Max-DisCSP, in which conflicts have a cost, for solve", 10, 1),
		clusteredKind(), coloringKind(), placementKind(), rewardsKind(), categoryKind(), networkKind(),
	}
}

func generateCommand() *cli.Command {
	var commands []*cli.Command
	for _, k := range kinds() {
		if k.problem != nil {
			commands = append(commands, problemCommand(k))
		} else {
			commands = append(commands, scenarioCommand(k))
		}
	}
	return &cli.Command{
		Name:      "generate",
		Usage:     "make random problems and networks",
		UsageText: "pipeplan generate KIND [--seed N] [-o FILE] [the kind's flags]",
		Description: `The same flags and seed give the same file. "pipeplan generate KIND --help" lists a kind's flags.

    pipeplan generate discsp --variables 20 --values 10 --density 0.4 --tightness 0.5 -o random.xml
    pipeplan generate coloring --vertices 60 --density 2.7 --solvable -o graph.yaml
    pipeplan generate network --bases 1000 --products 8 -o network`,
		Subcommands: commands,
	}
}

func agentsFlag() cli.Flag {
	return &cli.IntFlag{Name: "agents", Usage: "share the variables among `N` agents", DefaultText: "one each"}
}

func connectedFlag() cli.Flag {
	return &cli.BoolFlag{Name: "connected", Usage: "start from a random spanning tree, so that the graph is connected", DisableDefaultText: true}
}

func randomKind(name, usage string, variables, maxCost int) kind {
	flags := []cli.Flag{
		&cli.IntFlag{Name: "variables", Value: variables, Usage: "`N` variables"},
		&cli.IntFlag{Name: "values", Value: 10, Usage: "`K` values for each"},
		&cli.Float64Flag{Name: "density", Value: 0.4, Usage: "the `SHARE` of the pairs of variables that have a constraint (p1)"},
		&cli.Float64Flag{Name: "tightness", Value: 0.5, Usage: "the `SHARE` of a constraint's pairs of values that conflict (p2)"},
		agentsFlag(), connectedFlag(),
	}
	if maxCost > 0 {
		flags = append(flags, &cli.IntFlag{Name: "max-cost", Value: maxCost, Usage: "each conflict costs a random whole number from 1 to `COST`"})
	}
	return kind{name: name, usage: usage, flags: flags, problem: func(c *cli.Context) (*dcop.Problem, error) {
		return generate.Random(generate.RandomOptions{Variables: c.Int("variables"), Values: c.Int("values"), Density: c.Float64("density"),
			Tightness: c.Float64("tightness"), MaxCost: c.Int("max-cost"), Agents: c.Int("agents"), Connected: c.Bool("connected"), Seed: c.Uint64("seed")})
	}}
}

func coloringKind() kind {
	return kind{name: "coloring", aliases: []string{"colouring"}, usage: "plain or weighted colouring of a random graph, for solve", flags: []cli.Flag{
		&cli.IntFlag{Name: "vertices", Value: 10, Usage: "`N` vertices"},
		&cli.Float64Flag{Name: "density", Value: 2, Usage: "`EDGES` for each vertex, which is half the average degree"},
		&cli.IntFlag{Name: "edges", Usage: "or exactly `M` edges", DefaultText: "by density"},
		&cli.IntFlag{Name: "colors", Aliases: []string{"colours"}, Value: 3, Usage: "`K` colours"},
		&cli.IntFlag{Name: "max-cost", Usage: "equal colours cost their edge's random weight, from 1 to `COST`", DefaultText: "they are forbidden"},
		&cli.BoolFlag{Name: "all-pairs", Usage: "give every pair of colours on an edge its own cost, from 1 to --max-cost", DisableDefaultText: true},
		&cli.BoolFlag{Name: "solvable", Usage: "join only vertices that differ in a hidden colouring", DisableDefaultText: true},
		agentsFlag(), connectedFlag(),
	}, problem: func(c *cli.Context) (*dcop.Problem, error) {
		edges := c.Int("edges")
		if density := c.Float64("density"); c.IsSet("edges") && c.IsSet("density") {
			return nil, usageErrorf("give --edges or --density, not both")
		} else if !(density >= 0 && density <= math.MaxInt16) {
			return nil, usageErrorf("--density cannot be %g; give the edges for each vertex, such as 2.7", density)
		} else if !c.IsSet("edges") {
			edges = int(math.Round(density * float64(c.Int("vertices"))))
		}
		return generate.Coloring(generate.ColoringOptions{Vertices: c.Int("vertices"), Edges: edges, Colors: c.Int("colors"), MaxCost: c.Int("max-cost"),
			AllPairs: c.Bool("all-pairs"), Solvable: c.Bool("solvable"), Connected: c.Bool("connected"), Agents: c.Int("agents"), Seed: c.Uint64("seed")})
	}}
}

func placementKind() kind {
	return kind{name: "placement", usage: "the H-DPOP paper's problem: servers that each run a different service, for solve", flags: []cli.Flag{
		&cli.IntFlag{Name: "servers", Value: 7, Usage: "`M` servers, which are the variables"},
		&cli.IntFlag{Name: "services", Value: 7, Usage: "`N` services, which are their values"},
		&cli.Float64Flag{Name: "density", Value: 0.4, Usage: "the `SHARE` of the pairs of servers that have a utility"},
		&cli.IntFlag{Name: "max-utility", Value: 100, Usage: "each pair of services there earns a random whole number from 1 to `UTILITY`"},
	}, problem: func(c *cli.Context) (*dcop.Problem, error) {
		return generate.Placement(generate.PlacementOptions{Servers: c.Int("servers"), Services: c.Int("services"),
			Density: c.Float64("density"), MaxUtility: c.Int("max-utility"), Seed: c.Uint64("seed")})
	}}
}

func clusteredKind() kind {
	return kind{name: "clustered", usage: "one of the DisChoco paper's five classes of DisCSP, whose agents have several variables, for solve", flags: []cli.Flag{
		&cli.IntFlag{Name: "class", Value: 1, Usage: "`N` from 1 to 5, for 16, 30, 30, 48 or 54 variables"},
	}, problem: func(c *cli.Context) (*dcop.Problem, error) {
		return generate.Clustered(generate.ClusteredOptions{Class: c.Int("class"), Seed: c.Uint64("seed")})
	}}
}

func rewardsKind() kind {
	return kind{name: "rewards", usage: "random rewards on the k-optimality paper's graphs, for solve", flags: []cli.Flag{
		&cli.StringFlag{Name: "graph", Value: "ring", Usage: "the `SHAPE`: ring, star, binary-tree or complete"},
		&cli.IntFlag{Name: "variables", Value: 10, Usage: "`N` variables"},
		&cli.IntFlag{Name: "values", Value: 3, Usage: "`K` values for each"},
		&cli.IntFlag{Name: "max-reward", Value: 100, Usage: "each pair of values on an edge earns a random whole number from 1 to `REWARD`"},
	}, problem: func(c *cli.Context) (*dcop.Problem, error) {
		return generate.Rewards(generate.RewardsOptions{Graph: c.String("graph"), Variables: c.Int("variables"), Values: c.Int("values"),
			MaxReward: c.Int("max-reward"), Seed: c.Uint64("seed")})
	}}
}

var formatsByEnding = map[string]string{".yaml": "yaml", ".yml": "yaml", ".xml": "xcsp", ".xcsp": "xcsp", ".wcsp": "wcsp"}

// problemCommand is a kind of generic problem, with the flags and the output that all kinds share.
func problemCommand(k kind) *cli.Command {
	flags := append(k.flags, seedFlag(),
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Value: standardOutput, Usage: "write to `FILE`: .yaml, .xml or .wcsp; - for standard output"},
		choiceFlag("format", "", "the `FORMAT`, where the file's name does not tell: xcsp, the default, yaml or wcsp", "xcsp", "yaml", "wcsp"))
	return &cli.Command{Name: k.name, Aliases: k.aliases, Usage: k.usage, UsageText: "pipeplan generate " + k.name + " [FLAG...] [-o FILE]", Flags: flags, Action: func(c *cli.Context) error {
		var text bytes.Buffer
		file := output{"-o", c.String("output"), func(w io.Writer) error { _, err := text.WriteTo(w); return err }}
		format, err := problemFormat(c, file.path)
		if err != nil {
			return err
		}
		if err := checkOutputs(nil, file); err != nil {
			return err
		}
		problem, err := k.problem(c)
		if err == nil {
			err = reports.WriteProblem(&text, problem, format)
		}
		if err != nil {
			return exitWith(exitBadInput, err)
		}
		return writeOutputs(file)
	}}
}

func problemFormat(c *cli.Context, path string) (string, error) {
	asked, named := c.String("format"), formatsByEnding[strings.ToLower(filepath.Ext(path))]
	switch {
	case c.NArg() > 0:
		return "", strayArgument(c)
	case asked != "" && named != "" && asked != named:
		return "", usageErrorf("--format %s does not match the name %s", asked, path)
	case asked != "":
		return asked, nil
	case named != "":
		return named, nil
	case !isStream(path):
		return "", usageErrorf("-o %s does not tell the format; end it in .yaml, .xml or .wcsp, or give --format", path)
	}
	return "xcsp", nil
}

func strayArgument(c *cli.Context) error {
	return usageErrorf("generate %s takes only flags, not %q; name the output with -o", c.Command.Name, c.Args().First())
}
