package layers_test

import (
	"path/filepath"
	"testing"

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
