//go:build conformance

package layers_test

import (
	"bytes"
	"fmt"
	"html"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/xuri/excelize/v2"
)

func shared(t *testing.T, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("PIPEPLAN_SHARED"), pattern))
	if len(paths) == 0 {
		t.Fatalf("no %s in $PIPEPLAN_SHARED", pattern)
	}
	return paths
}

func TestConformanceSameInputsGiveOneScenario(t *testing.T) {
	want := read(t, shared(t, "cases/saopaulo")...).Scenario
	for _, path := range shared(t, "inputs/same/*") {
		t.Run(filepath.Base(path), func(t *testing.T) { wantScenario(t, read(t, path).Scenario, want) })
	}
	ours := read(t, filepath.Join(example, "csv")).Scenario
	ours.Settings.Name = want.Settings.Name
	wantScenario(t, ours, want)
}

func TestConformanceCasesSurviveWriting(t *testing.T) {
	for _, table := range slices.Concat(shared(t, "cases/*/bases.csv"), shared(t, "public/flows/*/bases.csv")) {
		want := read(t, filepath.Dir(table)).Scenario
		csv, err := importers.ScenarioCSV(want)
		must(t, err)
		wantScenario(t, read(t, writeFolder(t, csv)).Scenario, want)
		wantScenario(t, read(t, templateOf(t, want, "pt")).Scenario, want)
	}
}

func templateOf(t *testing.T, s *domain.Scenario, lang string) string {
	var workbook bytes.Buffer
	must(t, importers.WriteTemplate(&workbook, s, lang))
	return filepath.Join(writeFolder(t, map[string][]byte{"week.xlsx": workbook.Bytes()}), "week.xlsx")
}

// resave has LibreOffice open the workbooks, and save them in a format.
func resave(t *testing.T, format string, paths ...string) (saved []string) {
	from, to := t.TempDir(), t.TempDir()
	args := []string{"-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()), "--headless", "--convert-to", format, "--outdir", to}
	for i, path := range paths {
		data, err := os.ReadFile(path)
		must(t, err)
		args, saved = append(args, filepath.Join(from, fmt.Sprint(i, ".xlsx"))), append(saved, filepath.Join(to, fmt.Sprint(i, ".", format)))
		must(t, os.WriteFile(args[len(args)-1], data, 0o666))
	}
	if output, err := exec.CommandContext(t.Context(), "soffice", args...).CombinedOutput(); err != nil {
		t.Fatalf("soffice: %v\n%s", err, output)
	}
	return saved
}

func TestConformanceLibreOfficeWorkbooks(t *testing.T) {
	paths := shared(t, "inputs/same/*.xlsx")
	wants := slices.Repeat([]*domain.Scenario{read(t, shared(t, "cases/saopaulo")...).Scenario}, len(paths))
	for seed := range uint64(6) {
		r := rand.New(rand.NewPCG(seed, 1))
		s := randomScenario(r)
		paths = append(paths, (&saver{Rand: r, t: t, workbook: true, comma: true}).save(tablesOf(s, r)), templateOf(t, s, pick(r, "en", "pt")))
		wants = append(wants, s, s)
	}
	for i, path := range resave(t, "xlsx", paths...) {
		in, err := importers.ReadScenario([]string{path}, importers.ScenarioOptions{Decimal: "comma"})
		must(t, err)
		wantScenario(t, in.Scenario, wants[i])
	}
}

func TestConformanceLibreOfficeComputesTheSameFormulas(t *testing.T) {
	var paths []string
	for _, formula := range formulasOf8000 {
		paths = append(paths, smallWorkbook(t, nil, withForecast(formula)))
	}
	for i, path := range resave(t, "xlsx", paths...) {
		in := read(t, path)
		if demand := in.Scenario.Balances[1].Demand; demand != 8000 || strings.Contains(fmt.Sprint(in.Notes), "computed") {
			t.Errorf("LibreOffice stored %v for %s; notes: %v", demand, formulasOf8000[i], in.Notes)
		}
	}
}

func TestConformanceLibreOfficeOtherFormats(t *testing.T) {
	for _, format := range []string{"xls", "ods"} {
		_, err := importers.ReadScenario(resave(t, format, filepath.Join(example, "saopaulo.xlsx")), importers.ScenarioOptions{})
		wantErrors(t, err, ", ."+format+"; |save it as .xlsx")
	}
}

// The lists are checked as LibreOffice saves them, after names were typed into an empty template.
func TestConformanceLibreOfficeKeepsTheListsWorking(t *testing.T) {
	path := templateOf(t, nil, "pt")
	file, err := excelize.OpenFile(path)
	must(t, err)
	typed := book{file, t}
	typed.set("produtos", "A2", "diesel")
	typed.set("bases", "A2", "Santos")
	typed.set("bases", "A3", "Cubatão")
	typed.set("dutos", "A2", "OSSP")
	typed.set("píeres", "A2", "Alemoa")
	must(t, file.UpdateLinkedValue()) // drops the stored values, so that LibreOffice computes them
	must(t, file.Save())

	file, err = excelize.OpenFile(resave(t, "xlsx", path)[0])
	must(t, err)
	offered := map[string]string{}
	for _, sheet := range file.GetSheetList() {
		lists, err := file.GetDataValidations(sheet)
		must(t, err)
		for _, list := range lists {
			names := strings.Trim(html.UnescapeString(list.Formula1), `"`)
			if from, cells, isRange := strings.Cut(list.Formula1, "!"); isRange && strings.HasPrefix(cells, "$A$2:$A$") {
				columns, err := file.GetCols(from)
				must(t, err)
				names = strings.TrimRight(strings.Join(columns[0][1:], ","), ",")
			}
			for area := range strings.FieldsSeq(list.Sqref) {
				offered[sheet+"!"+area[:2]] = names
			}
		}
	}
	const links, bases = "OSSP,Alemoa", "Santos,Cubatão"
	want := map[string]string{"bases!B2": "refinaria,terminal,aquaviário", "dutos!B2": bases, "dutos!C2": bases, "píeres!B2": bases,
		"vazões!A2": links, "vazões!B2": "diesel", "tarifas!A2": links, "tarifas!B2": "diesel",
		"balanços!A2": bases, "balanços!B2": "diesel", "nomeações!A2": links, "nomeações!B2": "diesel"}
	if fmt.Sprint(offered) != fmt.Sprint(want) {
		t.Errorf("the lists offer\n%v\nwant\n%v", offered, want)
	}
}
