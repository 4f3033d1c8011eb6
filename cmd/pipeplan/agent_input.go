package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/reports"
)

// sharedTables are those of [domain.Scenario.Shared].
var sharedTables = []string{"settings", "products", "bases", "pipelines", "piers"}

// company is what one agent knows.
type company struct {
	network *domain.Network   // with no other company's figures
	tables  map[string][]byte // what is shared of the network file, as clean CSV
	report  *reports.Report   // still without its result
}

// readCompany reads an agent's arguments: the network, and the company's own layers over it.
func readCompany(c *cli.Context) (*company, error) {
	paths := c.Args().Slice()
	options := importers.ScenarioOptions{Decimal: c.String("decimal"), Owner: c.String("owner"), Partial: true}
	shared, err := importers.ReadScenario(paths[:1], options)
	if err != nil {
		return nil, err
	}
	options.Partial = false
	input, err := importers.ReadScenario(paths, options)
	if err != nil {
		return nil, err
	}
	tables, err := importers.ScenarioCSV(shared.Scenario.Shared())
	if err != nil {
		return nil, err
	}
	layered := input.Scenario.Shared()
	layered.Settings.Name = shared.Scenario.Settings.Name // a company may title its own report
	if err := checkNetworkKept(paths, tables, layered); err != nil {
		return nil, err
	}
	owner := input.Network.Owner
	known, leftOut := input.Scenario.KnownTo(owner)
	if len(known.Balances)+len(known.Flowrates) == 0 && (len(paths) == 1 || len(leftOut) > 0) {
		return nil, usageErrorf("no figure in %s is %s's; give its own input after the network", strings.Join(paths, " or "), owner)
	}
	network, err := known.NetworkOf(owner)
	if err != nil {
		return nil, err
	}
	warnings, report := leftOutWarnings(leftOut, owner), newReport(c, input)
	if len(known.Balances) == 0 && slices.ContainsFunc(known.Bases, func(b domain.Base) bool { return b.Owner == owner }) {
		warnings = append(warnings, "balances: "+owner+" has bases and no rows, so its bases only pass product on")
	}
	logRemarks("", input.Notes, slices.Concat(warnings, input.Warnings()))
	report.Notes = slices.Concat(warnings, report.Notes)
	return &company{network, tables, report}, nil
}

// checkNetworkKept refuses own layers that change what the others take as given.
func checkNetworkKept(paths []string, tables map[string][]byte, layered *domain.Scenario) error {
	changed, err := importers.ScenarioCSV(layered)
	if err != nil {
		return err
	}
	var faults []string
	for _, table := range sharedTables {
		before := map[string]bool{}
		for row := range strings.Lines(string(tables[table+".csv"])) {
			before[row] = true
		}
		for row := range strings.Lines(string(changed[table+".csv"])) {
			if !before[row] { // layers only add and replace
				faults = append(faults, fmt.Sprintf("%s changes the shared network: with it, the table %s has the row %q, which %s has not",
					strings.Join(paths[1:], " or "), table, strings.TrimSpace(row), paths[0]))
				break
			}
		}
	}
	if faults == nil {
		return nil
	}
	return usageErrorf("%s\nan own input gives only availability, flowrates, tariffs, balances and nominations; any other change goes in the network file, for all companies", strings.Join(faults, "\n"))
}

func leftOutWarnings(leftOut map[string][]string, owner string) []string {
	const most = 5
	var warnings []string
	for _, table := range slices.Sorted(maps.Keys(leftOut)) {
		names, what := leftOut[table], "rows"
		if table == "pipelines" || table == "piers" {
			what = "availability"
		}
		list := strings.Join(names[:min(len(names), most)], ", ")
		if len(names) > most {
			list += fmt.Sprintf(" and %d more", len(names)-most)
		}
		warnings = append(warnings, fmt.Sprintf("%s: ignored the %s of %s, which %s does not own; only the owner's agent can give such figures", table, what, list, owner))
	}
	return warnings
}
