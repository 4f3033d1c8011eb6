package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/reports"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name:      "batch",
		Usage:     "plan many weeks over one network",
		UsageText: "pipeplan batch [--network INPUT] WEEK... --out FOLDER [--carry-stock]",
		Description: `Each WEEK is a workbook, a folder of CSV files or one such file, laid over the network. FOLDER gets
WEEK.xlsx and WEEK.json for each, and summary.xlsx with the trend. A bad week is named, and the
others are still planned. --gap and --time-limit hold for each week.

    pipeplan batch --network network.xlsx week-*.xlsx --out plans --carry-stock

Exit status: 0 if every week is planned, 2 if a week's input is bad, 1 if anything else failed.`,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringSliceFlag{Name: "network", Usage: "the `INPUT` that all weeks share"},
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write the reports to this `FOLDER`, which is made if need be"},
			&cli.BoolFlag{Name: "carry-stock", Usage: "open each week with the closing stocks of the week before it", DisableDefaultText: true},
			&cli.BoolFlag{Name: "html", Usage: "also write WEEK.html, a page with a map", DisableDefaultText: true},
			langFlag(), strictFlag(), decimalFlag(),
		}, limitFlags(), methodFlags()),
		Action: runBatch,
	}
}

// batch is one run of the command. Of a finished week it keeps only the week's line in the trend.
type batch struct {
	*cli.Context
	options model.Options
	network []string
	folder  string
	remarks sync.Map // those that were logged, since the network's would come again with each week
}

func runBatch(c *cli.Context) error {
	b := &batch{Context: c, network: c.StringSlice("network"), folder: c.String("out")}
	var err error
	if b.options, err = planningOptions(c); err != nil {
		return err
	}
	weeks, err := listWeeks(c.Args().Slice())
	if err != nil {
		return err
	}
	summary := output{"--out", filepath.Join(b.folder, summaryName+".xlsx"), func(w io.Writer) error {
		trend := make([]reports.Week, len(weeks))
		for i, week := range weeks {
			trend[i] = week.trend
		}
		return reports.WriteTrend(w, trend, c.String("lang"))
	}}
	if err := b.prepareFolder(weeks, summary); err != nil {
		return err
	}

	if c.Bool("carry-stock") {
		go b.planInTurn(weeks)
	} else {
		go b.planSideBySide(weeks)
	}
	logged := map[string]string{}
	for _, week := range weeks {
		<-week.done
		if _, badFlag := errors.AsType[*model.OptionError](week.err); badFlag && week == weeks[0] {
			return week.err
		}
		b.announce(week, logged)
	}
	if err := writeOutputs(summary); err != nil {
		return err
	}
	fmt.Println(translated(c, "Wrote ", "Gravado: ") + summary.path)
	return b.outcome(weeks)
}

// prepareFolder makes the folder, once it is clear that no report would replace an input.
func (b *batch) prepareFolder(weeks []*week, summary output) error {
	if b.folder == "" {
		return usageErrorf("batch needs --out FOLDER for its reports")
	}
	inputs, outputs := slices.Clone(b.network), []output{summary}
	for _, week := range weeks {
		inputs, outputs = append(inputs, week.path), append(outputs, b.outputsOf(week, nil)...)
	}
	for _, path := range b.network {
		if _, err := os.Stat(path); err != nil {
			return usageErrorf("--network %s: %v", path, errors.Unwrap(err))
		}
	}
	if err := checkPlaces(inputs, outputs); err != nil {
		return err
	}
	if err := os.MkdirAll(b.folder, 0o777); err != nil {
		return cannotWrite(b.folder, err)
	}
	return checkWritable([]output{summary})
}

func (b *batch) outputsOf(week *week, report *reports.Report) []output {
	stem := filepath.Join(b.folder, week.name)
	outputs := []output{{"--out", stem + ".xlsx", report.WriteWorkbook}, {"--out", stem + ".json", report.WriteJSON}}
	if b.Bool("html") {
		outputs = append(outputs, output{"--out", stem + ".html", report.WriteHTML})
	}
	return outputs
}

func (b *batch) planSideBySide(weeks []*week) {
	cores := make(chan struct{}, runtime.GOMAXPROCS(0))
	for _, week := range weeks {
		cores <- struct{}{}
		go func() {
			_, err := b.planWeek(week, nil)
			week.finish(err)
			<-cores
		}()
	}
}

func (b *batch) planInTurn(weeks []*week) {
	var stocks *carriedStocks
	for i, week := range weeks {
		var err error
		stocks, err = b.planWeek(week, stocks)
		week.finish(err)
		if stocks == nil {
			for _, later := range weeks[i+1:] {
				later.finish(exitWith(exitStatus(err), fmt.Errorf("it needs the closing stocks of %s, which has no plan", week.name)))
			}
			return
		}
	}
}

// planWeek plans a week and writes its reports. It gives the closing stocks if there is a plan,
// even one that could not be written.
func (b *batch) planWeek(week *week, opening *carriedStocks) (*carriedStocks, error) {
	if b.Err() != nil {
		return nil, errInterrupted
	}
	input, err := importers.ReadScenario(append(slices.Clip(b.network), week.path),
		importers.ScenarioOptions{Decimal: b.String("decimal"), OpeningStocks: opening.openings()})
	if err != nil {
		return nil, err
	}
	changes := opening.changes(input.Scenario.Balances)
	logRemarks(week.name+": ", b.unsaid(input.Notes), slices.Concat(changes, b.unsaid(input.Warnings())))

	report := newReport(b.Context, input)
	if opening != nil {
		report.Notes = slices.Concat([]string{opening.origin()}, changes, report.Notes)
	}
	if report.Result, err = planNamed(b.Context.Context, week.name, input.Network, b.options); err != nil {
		return nil, err
	}
	closing := closingStocks(b.Context, week.name, report.Result.Plan)
	if err := writeOutputs(b.outputsOf(week, report)...); err != nil {
		return closing, err
	}
	week.trend, week.withinLimits = report.Week(week.name), report.Result.Plan.WithinLimits()
	week.trend.Notes = changes
	return closing, nil
}

func (b *batch) unsaid(remarks []string) []string {
	return slices.DeleteFunc(slices.Clone(remarks), func(remark string) bool {
		_, said := b.remarks.LoadOrStore(remark, nil)
		return said
	})
}

// announce prints how a week went. logged maps each failure so far to the week that had it first.
func (b *batch) announce(week *week, logged map[string]string) {
	if week.err != nil {
		failure := week.err.Error()
		if first, repeated := logged[failure]; repeated && strings.Contains(failure, "\n") {
			failure = "the same faults as " + first
		} else if !repeated {
			logged[failure] = week.name
		}
		logger.Error().Str("week", week.name).Msgf("%s is not planned: %s", week.name, failure)
		for _, out := range b.outputsOf(week, nil) {
			if info, err := os.Stat(out.path); err == nil && !info.IsDir() {
				logger.Warn().Str("week", week.name).Msgf("%s is from an earlier run", out.path)
			}
		}
	} else if b.String("log-format") == "json" {
		logger.Info().Str("week", week.name).Bool("within_limits", week.withinLimits).Msgf("%s is planned", week.name)
	}
	fmt.Println(week.trend.Line(b.String("lang")))
}

// outcome gives the exit status: a failure comes before bad input, and that before --strict.
func (b *batch) outcome(weeks []*week) error {
	var failed []string
	status, withinLimits := exitBadInput, true
	for _, week := range weeks {
		if week.err != nil {
			failed, status = append(failed, week.name), min(status, exitStatus(week.err))
		}
		withinLimits = withinLimits && week.withinLimits
	}
	if len(failed) > 0 {
		return exitWith(status, fmt.Errorf("%d of %d weeks not planned: %s", len(failed), len(weeks), strings.Join(failed, ", ")))
	}
	return checkStrict(b.Context, withinLimits)
}
