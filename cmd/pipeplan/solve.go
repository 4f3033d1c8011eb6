package main

import (
	"context"
	"os"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/reports"
	"github.com/pipeplan/pipeplan/solver"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name:      "solve",
		Usage:     "solve a generic DCOP or constraint problem",
		UsageText: "pipeplan solve FILE... [--algorithm NAME] [--option NAME=VALUE] [--json FILE|-]",
		Description: `FILE is pyDCOP YAML, which may be split over several files, XCSP 2, WCSP, or DIMACS
.col, .cnf or .wcnf. Without --algorithm, one is picked by the problem's shape.
Ctrl-C or the time limit gives the best assignment so far, and what is proven of it.

    pipeplan solve meetings.yaml
    pipeplan solve graph.col --colors 4 --algorithm abt-do --option heuristic=nogood
    pipeplan solve random.xml --algorithm adopt --delay 5 --loss 0.1 --json -

` + algorithmsHelp(),
		Flags:  solveFlags(),
		Action: runSolve,
	}
}

func runSolve(c *cli.Context) error {
	paths := c.Args().Slice()
	if len(paths) == 0 {
		return usageErrorf("solve needs a problem file; see pipeplan solve --help")
	}
	options, err := solveOptions(c)
	if err != nil {
		return err
	}
	limit, err := timeLimit(c)
	if err != nil {
		return err
	}
	var solution reports.Solution
	document := output{"--json", c.String("json"), solution.WriteJSON}
	trace := &traceFile{path: c.String("trace")}
	if trace.path == standardOutput && document.path == standardOutput {
		return usageErrorf("--trace and --json both name standard output; give one of them a file")
	}
	if err := checkOutputs(paths, document, output{flag: "--trace", path: trace.path}); err != nil {
		return err
	}

	ctx := c.Context
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
	}
	if solution.Problem, solution.Notes, err = importers.ReadProblem(paths, importers.ProblemOptions{Colors: c.Int("colors")}); err != nil {
		return err
	}
	for _, note := range solution.Notes {
		logger.Info().Msg("note: " + note)
	}
	if options.Trace, err = trace.open(); err != nil {
		return err
	}
	defer trace.discard()
	stopReminders := remindWhileSolving()
	solution.Result, err = solver.Solve(ctx, solution.Problem, options)
	stopReminders()
	if err != nil {
		return err
	}
	return writeSolution(&solution, trace, document)
}

// writeSolution shows the summary first, so that a full disk does not lose the result.
func writeSolution(solution *reports.Solution, trace *traceFile, document output) error {
	traceErr := trace.finish()
	if document.path != standardOutput {
		if err := solution.WriteSummary(os.Stdout); err != nil {
			return err
		}
	}
	if err := writeOutputs(document); err != nil {
		return err
	}
	return traceErr
}

// remindWhileSolving shows that a long run is alive, at ever longer intervals.
func remindWhileSolving() (stop func()) {
	quit, done, started := make(chan struct{}), make(chan struct{}), time.Now()
	go func() {
		defer close(done)
		for at := logProgress; ; at *= 2 {
			select {
			case <-quit:
				return
			case <-time.After(time.Until(started.Add(at))):
				logger.Info().Msgf("%.0f s: still solving; Ctrl-C gives the best assignment so far", at.Seconds())
			}
		}
	}()
	return func() {
		close(quit)
		<-done
	}
}
