package reports

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/model"
	"github.com/pipeplan/pipeplan/model/generate"
)

// sheetsOf reads a workbook's stored values, and checks each formula's against calculating it.
func sheetsOf(t *testing.T, workbook []byte) map[string][][]string {
	t.Helper()
	raw := excelize.Options{RawCellValue: true}
	f, err := excelize.OpenReader(bytes.NewReader(workbook))
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	sheets := map[string][][]string{}
	for _, sheet := range f.GetSheetList() {
		if sheets[sheet], err = f.GetRows(sheet, raw); err != nil {
			t.Fatal(err)
		}
		for r, row := range sheets[sheet] {
			for c, stored := range row {
				cell, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if formula, _ := f.GetCellFormula(sheet, cell); formula == "" || stored == "" { // a merged cell's tail is blank
					continue
				}
				calculated, err := f.CalcCellValue(sheet, cell, raw)
				a, notNumber := strconv.ParseFloat(stored, 64)
				if b, _ := strconv.ParseFloat(calculated, 64); err != nil || notNumber != nil || math.Abs(a-b) > 1e-6 {
					t.Errorf("%s!%s stores %q, and calculates to %q (%v)", sheet, cell, stored, calculated, err)
				}
			}
		}
	}
	return sheets
}

func wantRow(t *testing.T, sheets map[string][][]string, sheet string, want ...string) {
	t.Helper()
	if !slices.ContainsFunc(sheets[sheet], func(row []string) bool { return len(row) >= len(want) && slices.Equal(row[:len(want)], want) }) {
		t.Errorf("sheet %s has no row that starts %q: %q", sheet, want, sheets[sheet])
	}
}

func TestWorkbookShowsThePlan(t *testing.T) {
	workbook := rendered(t, reportOn(t, shortWeek(), "", "en").WriteWorkbook)
	sheets := sheetsOf(t, workbook)
	wantRow(t, sheets, "Summary", pathName, "diesel", "Short", "250", "1050", "No more can get in: Trunk is full, its availability reduced to 50% (50 h of 100 h).")
	wantRow(t, sheets, "Summary", "Transport cost", "", "", "87200")
	wantRow(t, sheets, "Summary", "Total", "", "", "4297300")
	wantRow(t, sheets, "Summary", "diesel", "4000", "0", "1000", "87200")
	wantRow(t, sheets, "Movements", "Spur", "diesel", formulaName, markupName, "1000", "20", "8", "8000", "north")
	wantRow(t, sheets, "Movements", "Pier", "diesel", markupName, "(sea)", "1000")
	wantRow(t, sheets, "Stocks", formulaName, "diesel", "5000", "4000", "0", "0", "3000", "6000", "4000", "6000", "10000", "In band")
	wantRow(t, sheets, "Bottlenecks", "Trunk", formulaName, pathName, "north", "0.5", "50", "50", "1", "Over the limit", "483000")
	wantRow(t, sheets, "Costs", "north", "4000", "80", "87200", "1")
	wantRow(t, sheets, "Inputs", "week.xlsx", "", "abc")
	wantRow(t, sheets, "Inputs", "Shortage weight (BRL)", "1000000")

	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	if err != nil {
		t.Fatal(err)
	}
	for part, wants := range map[string][]string{
		"xl/charts/chart1.xml":     {"barChart", "lineChart", "$D$2:$D$4"},
		"xl/charts/chart2.xml":     {"barChart", "lineChart", "$G$7:$G$8"},
		"xl/worksheets/sheet3.xml": {`<dimension ref="A1:I7"`, `state="frozen"`, `<autoFilter ref="$A$4:$I$7"`, `fitToPage="true"`, "SUBTOTAL(9,H5:"},
	} {
		file, err := archive.Open(part)
		if err != nil {
			t.Fatal(err)
		}
		content, _ := io.ReadAll(file)
		for _, want := range wants {
			if !bytes.Contains(content, []byte(want)) {
				t.Errorf("%s has no %s", part, want)
			}
		}
	}
}

func TestPortugueseWorkbookHasTheSameFigures(t *testing.T) {
	figures := func(lang string) (numbers []string) {
		for _, rows := range sheetsOf(t, rendered(t, reportOn(t, shortWeek(), "", lang).WriteWorkbook)) {
			for _, cell := range slices.Concat(rows...) {
				if _, err := strconv.ParseFloat(cell, 64); err == nil {
					numbers = append(numbers, cell)
				} else if lang == "pt" && (strings.Contains(cell, " the ") || strings.Contains(cell, "%!")) {
					t.Errorf("not Portuguese: %s", cell)
				}
			}
		}
		slices.Sort(numbers)
		return numbers
	}
	if english, portuguese := figures("en"), figures("pt"); len(english) < 100 || !reflect.DeepEqual(english, portuguese) {
		t.Errorf("English has %v, and Portuguese %v", english, portuguese)
	}
}

func TestWorkbookOfAWeekWithNothingToPlan(t *testing.T) {
	s := shortWeek()
	s.Pipelines, s.Piers, s.Flowrates, s.Tariffs = nil, nil, nil, nil
	report := reportOn(t, shortWeek(), "", "en")
	n, err := s.Network()
	if err != nil {
		t.Fatal(err)
	}
	plan := n.Evaluate(nil)
	report.Result = &model.Result{Plan: plan, Status: model.Optimal, Objective: plan.Objective, LowerBound: plan.Objective}
	sheets := sheetsOf(t, rendered(t, report.WriteWorkbook))
	wantRow(t, sheets, "Causes", pathName, "diesel", "Short", "2250", "3050", "No route brings diesel to this base.")
	wantRow(t, sheets, "Bottlenecks", "There are no estimates, since this run worked out no prices.")
}

func TestEditedWorkbookShowsWhatBrokeAndWhatDiffers(t *testing.T) {
	report := reportOn(t, shortWeek(), "", "en")
	moves := append(slices.Clone(shortWeekMoves), domain.Movement{Link: "Trunk", Product: "diesel", Volume: 300})
	for i := range summaryBreaches {
		moves = append(moves, domain.Movement{Link: fmt.Sprint("X", i), Product: "diesel", Volume: 100})
	}
	report.Edit = report.Result.Plan.Network.Check(moves)
	sheets := sheetsOf(t, rendered(t, report.WriteWorkbook))
	wantRow(t, sheets, "Summary", "This plan cannot be carried out: it breaks 11 hard rules.")
	wantRow(t, sheets, "Rules broken", "Trunk", "Trunk needs 57.5 h of pumping, and has only 50 h.")
	wantRow(t, sheets, "Differences", "Trunk", "diesel", formulaName, pathName, "2000", "2300", "300")
}

func TestComparisonWorkbook(t *testing.T) {
	before := reportOn(t, shortWeek(), "", "en").Result.Plan
	after := before.Network.Check(shortWeekMoves[:1]).Plan
	sheets := sheetsOf(t, rendered(t, (&Comparison{Changes: domain.Compare(before.Record(), after.Record())}).WriteWorkbook))
	wantRow(t, sheets, "Summary", "Transport cost", "", "87200", "49200", "-38000")
	wantRow(t, sheets, "Movement changes", "Pier", "diesel", markupName, "(sea)", "1000", "0", "-1000")
	wantRow(t, sheets, "Cost changes", "Total", "", "", "", "-38000")
	wantRow(t, sheets, "Stock changes", formulaName, "diesel", "6000", "7000", "1000", "now out of band")
	wantRow(t, sheets, "Occupation changes", "Spur", "0.2", "0", "-0.2")
}

func TestTrendNamesTheWeekThatFailed(t *testing.T) {
	report := reportOn(t, shortWeek(), "", "en")
	weeks := []Week{report.Week(formulaName), {Name: "w2", Failure: "no balances\nb\nc\nd"}, report.Week("w3")}
	sheets := sheetsOf(t, rendered(t, func(w io.Writer) error { return WriteTrend(w, weeks, "en") }))
	wantRow(t, sheets, "Weeks", formulaName, "Stopped early", "87200", "4210100", "7300", "250", "1", "1", "Trunk", "1")
	wantRow(t, sheets, "Weeks", "w2", "Not planned", "", "", "", "", "", "", "", "", "no balances | b | … and 2 more")
	wantRow(t, sheets, "Weeks", "Total", "", "174400")
	wantRow(t, sheets, "Closing stocks", "w3", "6000")
}

// BenchmarkReports writes the reports of a plan that moves one lot wherever it can, and so leaves
// most tanks with something to explain.
func BenchmarkReports(b *testing.B) {
	for _, bases := range []int{12, 1000, 10000} {
		n, err := generate.Network(generate.NetworkOptions{Bases: bases, Products: min(bases/4, 8), Seed: 1}).Network()
		if err != nil {
			b.Fatal(err)
		}
		lots := make([]int, len(n.Lanes))
		for i := range lots {
			lots[i] = n.Lanes[i].Allowed.Clamp(1)
		}
		report := &Report{Result: &model.Result{Plan: n.Evaluate(lots), MarginalCosts: make([]float64, len(n.Tanks))}}
		run := func(name string, write func(io.Writer) error) {
			b.Run(fmt.Sprint(name, "/", bases), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					rendered(b, write)
				}
			})
		}
		run("summary", report.WriteSummary)
		run("json", report.WriteJSON)
		run("workbook", report.WriteWorkbook)
	}
}
