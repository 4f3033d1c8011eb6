package layers_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

const example = "../../../examples/saopaulo"

func read(t testing.TB, paths ...string) *importers.Input {
	t.Helper()
	in, err := importers.ReadScenario(paths, importers.ScenarioOptions{})
	must(t, err)
	return in
}

// After a change to the CSV files, write the workbook again with `pipeplan template --from`.
func TestExampleWorkbookAndFolderAgree(t *testing.T) {
	workbook, folder := read(t, filepath.Join(example, "saopaulo.xlsx")), read(t, filepath.Join(example, "csv"))
	wantScenario(t, workbook.Scenario, folder.Scenario)
	wantWords(t, folder.Scenario.Settings.Name, "illustration")
	for _, in := range []*importers.Input{workbook, folder} {
		if remarks := append(in.Warnings(), in.Notes...); len(remarks) > 0 {
			t.Errorf("the example reads with remarks: %q", remarks)
		}
	}
}

func TestEveryFigureOfTheExampleIsWarnedOfAtAThousandTimes(t *testing.T) {
	s := read(t, filepath.Join(example, "csv")).Scenario
	try := func(table string, row int, column string, figure *float64) {
		was := *figure
		for _, factor := range []float64{1000, 0.001} {
			*figure = was * factor
			n, err := s.Network()
			must(t, err)
			if was != 0 && !slices.ContainsFunc(n.Warnings(), func(w domain.Fault) bool {
				return w.Table == table && w.Row == row && w.Column == column && strings.Contains(w.Message, "times")
			}) {
				t.Errorf("%s, row %d, %s: no warning of %v for %v", table, row+1, column, *figure, was)
			}
		}
		*figure = was
	}
	for i := range s.Balances {
		row := &s.Balances[i]
		for column, figure := range map[string]*float64{"production": &row.Production, "demand": &row.Demand, "opening_stock": &row.OpeningStock, "capacity": &row.Capacity} {
			try("balances", i, column, figure)
		}
	}
	for i := range s.Flowrates {
		try("flowrates", i, "forward_rate", &s.Flowrates[i].ForwardRate)
	}
	for i := range s.Tariffs {
		try("tariffs", i, "tariff", &s.Tariffs[i].Tariff)
	}
}
