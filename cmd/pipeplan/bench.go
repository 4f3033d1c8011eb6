package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/cmd/pipeplan/internal/bench"
)

func benchCommand() *cli.Command {
	return &cli.Command{
		Name:      "bench",
		Usage:     "compare algorithms over instances and seeds",
		UsageText: "pipeplan bench [INSTANCE...] [--generate SWEEP] --algorithm LIST [--csv FILE] [--svg FILE]\npipeplan bench --preset NAME [--scale SCALE] [--csv FILE] [--svg FILE]",
		Description: `Runs every algorithm on every instance with every seed, on all cores, and prints the means.
An INSTANCE is a problem file, as for solve, or a scenario: a workbook or a folder of CSV files.
A SWEEP is what would follow "pipeplan generate", in quotes, with a list for the flag that varies.
An algorithm is NAME or NAME:KEY=VALUE,KEY=VALUE. A KEY is one of its own options, which
"pipeplan solve --help" lists, or one of the settings below, or label.

    pipeplan bench *.wcsp --algorithm dpop,bnb-adopt,adopt:heuristic=dp2 --csv runs.csv
    pipeplan bench --generate "discsp --tightness 0.4,0.5,0.6" --algorithm abt,abt:delay=5 --svg plot.svg
    pipeplan bench --preset abt-do --scale tiny

A run that hits a limit is kept and marked. Ctrl-C keeps what is done.

` + presetsHelp(),
		Flags:  benchFlags(),
		Action: runBench,
	}
}

func runBench(c *cli.Context) error {
	experiment, err := experimentOf(c)
	if err != nil {
		return err
	}
	var results *bench.Results
	outputs := []output{
		{"--csv", c.String("csv"), func(w io.Writer) error { return results.WriteCSV(w) }},
		{"--svg", c.String("svg"), func(w io.Writer) error { return results.WriteSVG(w) }},
	}
	if err := checkOutputs(slices.Concat(c.Args().Slice(), c.StringSlice("network")), outputs...); err != nil {
		return err
	}
	done, stopProgress := showBenchProgress(experiment.Size())
	results = experiment.Run(c.Context, c.Int("jobs"), done)
	stopProgress()

	tally := results.Tally()
	if err = usageErrorf("every run was refused"); tally.Refused < experiment.Size() {
		err = writeOutputs(outputs...)
	}
	// The files come first, since a closed pipe ends the process. A full disk still leaves the table.
	if c.String("csv") != standardOutput && c.String("svg") != standardOutput {
		err = errors.Join(err, writeOutputs(output{path: standardOutput, write: results.WriteTable}))
	}
	for _, trouble := range results.Troubles() {
		logger.Warn().Msg(trouble)
	}
	switch {
	case err != nil:
		return err
	case tally.Failed > 0:
		return fmt.Errorf("%d of %d runs failed", tally.Failed, experiment.Size())
	case tally.Missed > 0:
		return fmt.Errorf("%w: %d of %d runs were not done", errInterrupted, tally.Missed, experiment.Size())
	}
	return results.Contradiction()
}

// showBenchProgress counts the runs that are done on standard error, until it is stopped.
func showBenchProgress(total int) (done func(stopped bool), stop func()) {
	var (
		mutex          sync.Mutex
		runs, censored int
		shower         sync.WaitGroup
	)
	quit, started := make(chan struct{}), time.Now()
	shower.Go(func() {
		for wait, drawn := firstProgress, 0; ; {
			select {
			case <-quit:
				if drawn > 0 {
					fmt.Fprintf(os.Stderr, "\r%*s\r", drawn, "")
				}
				return
			case <-time.After(wait):
			}
			mutex.Lock()
			runs, censored := runs, censored
			mutex.Unlock()
			line := fmt.Sprintf("%.0f s: %d of %d runs done, %d of them stopped early", time.Since(started).Seconds(), runs, total, censored)
			if logIsOnScreen {
				fmt.Fprint(os.Stderr, "\r"+line)
				wait, drawn = redrawProgress, len(line)
			} else {
				logger.Info().Int("done", runs).Int("runs", total).Int("stopped", censored).Msg(line)
				wait = logProgress
			}
		}
	})
	done = func(stopped bool) {
		mutex.Lock()
		defer mutex.Unlock()
		if runs++; stopped {
			censored++
		}
	}
	return done, func() {
		close(quit)
		shower.Wait()
	}
}
