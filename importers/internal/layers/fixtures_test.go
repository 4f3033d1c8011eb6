package layers_test

import (
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
	"github.com/xuri/excelize/v2"
)

// files are the contents of a folder, by name.
type files map[string]string

// absent takes a file out of the small network.
const absent = "\x00absent"

const (
	balancesHeader = "base,product,production,demand,opening_stock,capacity\n"
	balancesRows   = "Refinery,diesel,9000,0,5000,10000\nSão Paulo,diesel,0,8000,4000,8000\n"
)

// smallNetwork is the folder that reads as smallScenario.
var smallNetwork = files{
	"products.csv":  "product\ndiesel\n",
	"bases.csv":     "base\nRefinery\nSão Paulo\n",
	"pipelines.csv": "pipeline,from,to\nMain,Refinery,São Paulo\n",
	"flowrates.csv": "link,product,forward_rate\nMain,diesel,500\n",
	"tariffs.csv":   "link,product,tariff\nMain,,12\n",
	"balances.csv":  balancesHeader + balancesRows,
}

func smallScenario() *domain.Scenario {
	return &domain.Scenario{
		Settings:  domain.DefaultSettings(),
		Products:  []domain.Product{{Name: "diesel"}},
		Bases:     []domain.Base{{Name: "Refinery"}, {Name: "São Paulo"}},
		Pipelines: []domain.Pipeline{{Name: "Main", From: "Refinery", To: "São Paulo"}},
		Flowrates: []domain.Flowrate{{Link: "Main", Product: "diesel", ForwardRate: 500}},
		Tariffs:   []domain.Tariff{{Link: "Main", Tariff: 12}},
		Balances: []domain.Balance{
			{Base: "Refinery", Product: "diesel", Production: 9000, OpeningStock: 5000, Capacity: 10000},
			{Base: "São Paulo", Product: "diesel", Demand: 8000, OpeningStock: 4000, Capacity: 8000}},
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeFolder[Content string | []byte](t testing.TB, contents map[string]Content) string {
	t.Helper()
	folder := t.TempDir()
	for name, content := range contents {
		if string(content) != absent {
			must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o666))
		}
	}
	return folder
}

// smallFolder writes the small network with some files changed.
func smallFolder(t testing.TB, changes files) string {
	all := maps.Clone(smallNetwork)
	maps.Copy(all, changes)
	return writeFolder(t, all)
}

// book is a workbook being edited by a test.
type book struct {
	*excelize.File
	t testing.TB
}

func (b book) set(sheet, cell string, values ...any) { must(b.t, b.SetSheetRow(sheet, cell, &values)) }
func (b book) merge(sheet, from, to string)          { must(b.t, b.MergeCell(sheet, from, to)) }

// formula leaves a cell with a formula and no stored value.
func (b book) formula(sheet, cell, formula string) {
	must(b.t, b.SetCellValue(sheet, cell, nil))
	must(b.t, b.SetCellFormula(sheet, cell, formula))
}

func (b book) format(sheet, cell, code string) {
	style, err := b.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(b.t, errors.Join(err, b.SetCellStyle(sheet, cell, cell, style)))
}

// add makes a sheet of comma-separated lines, with numbers as numbers.
func (b book) add(sheet, lines string) {
	_, err := b.NewSheet(sheet)
	must(b.t, err)
	for row, line := range strings.Split(lines, "\n") {
		var values []any
		for field := range strings.SplitSeq(line, ",") {
			if x, err := strconv.ParseFloat(field, 64); err == nil {
				values = append(values, x)
			} else {
				values = append(values, field)
			}
		}
		b.set(sheet, "A"+strconv.Itoa(row+1), values...)
	}
}

func (b book) save() string {
	path := filepath.Join(b.t.TempDir(), "week.xlsx")
	must(b.t, errors.Join(b.DeleteSheet("Sheet1"), b.SaveAs(path)))
	return path
}

// smallWorkbook writes the small network as a workbook, with some tables changed, and then edited.
func smallWorkbook(t testing.TB, changes files, edit func(book)) string {
	all, b := maps.Clone(smallNetwork), book{excelize.NewFile(), t}
	maps.Copy(all, changes)
	for name, lines := range all {
		if lines != absent {
			b.add(strings.TrimSuffix(name, ".csv"), lines)
		}
	}
	edit(b)
	return b.save()
}

// rule is a case: how the inputs differ from the small network, and what must come of them.
type rule struct {
	name    string
	files   files
	edit    func(book) // makes the first input a workbook
	layer   files      // a second input: a file by itself if it is alone, else a folder
	options importers.ScenarioOptions

	want    func(*domain.Scenario) // how the result differs from the small scenario
	remarks string                 // words of the notes and warnings, parted by |
	errors  []string               // for each error and no more, its words, parted by |
}

func (r rule) run(t *testing.T) {
	var paths []string
	if r.edit != nil {
		paths = append(paths, smallWorkbook(t, r.files, r.edit))
	} else {
		paths = append(paths, smallFolder(t, r.files))
	}
	if r.layer != nil {
		layer := writeFolder(t, r.layer)
		for name := range r.layer {
			if len(r.layer) == 1 {
				layer = filepath.Join(layer, name)
			}
		}
		paths = append(paths, layer)
	}
	in, err := importers.ReadScenario(paths, r.options)
	if r.errors != nil {
		wantErrors(t, err, r.errors...)
		return
	}
	must(t, err)
	want := smallScenario()
	if r.want != nil {
		r.want(want)
	}
	wantScenario(t, in.Scenario, want)
	wantWords(t, strings.Join(append(in.Notes, in.Warnings()...), "\n"), r.remarks)
}

func runRules(t *testing.T, rules []rule) {
	for i, r := range rules {
		// A folder is named after its test, and must not supply a message's words.
		t.Run(strconv.Itoa(i), func(t *testing.T) { t.Log(r.name); r.run(t) })
	}
}

func wantScenario(t testing.TB, got, want *domain.Scenario) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		gotText, _ := json.Marshal(got)
		wantText, _ := json.Marshal(want)
		same := 0
		for same < min(len(gotText), len(wantText)) && gotText[same] == wantText[same] {
			same++
		}
		from := max(same-100, 0)
		t.Fatalf("read …%.200s\nwant …%.200s", gotText[from:], wantText[from:])
	}
}

func wantWords(t testing.TB, text, words string) {
	t.Helper()
	for word := range strings.SplitSeq(words, "|") {
		if !strings.Contains(text, word) {
			t.Errorf("%q is not in:\n%s", word, text)
		}
	}
}

func wantErrors(t testing.TB, err error, each ...string) {
	t.Helper()
	if !errors.Is(err, importers.ErrInput) {
		t.Fatalf("got %v, want an input error with %q", err, each)
	}
	lines := strings.Split(err.Error(), "\n")
	if len(lines) > 1 {
		lines = lines[1:]
	}
	if len(lines) != len(each) {
		t.Fatalf("want %d errors, got:\n%v", len(each), err)
	}
	for i, words := range each {
		wantWords(t, lines[i], words)
	}
}
