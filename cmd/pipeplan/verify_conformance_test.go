//go:build conformance

package main

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// awkwardOutage copies the São Paulo outage, with names that a spreadsheet might take for something else.
func awkwardOutage(t *testing.T, shared string) string {
	t.Helper()
	folder := t.TempDir()
	tables, _ := filepath.Glob(filepath.Join(shared, "cases", "saopaulo-outage", "*.csv"))
	if len(tables) == 0 {
		t.Fatalf("no saopaulo-outage under PIPEPLAN_SHARED=%q", shared)
	}
	rename := strings.NewReplacer("Ribeirão Preto", "=1+1", "REPLAN", "<b>x</b>", "Barueri", "a: b/c", "OPASA", "007", "naphtha", "_x0041_")
	for _, table := range tables {
		content, err := os.ReadFile(table)
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, filepath.Base(table)), []byte(rename.Replace(string(content))), 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func storedValues(t *testing.T, path string) map[[2]string]string {
	t.Helper()
	f, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	values := map[[2]string]string{}
	for _, sheet := range f.GetSheetList() {
		rows, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
		if err != nil {
			t.Fatal(err)
		}
		for r, row := range rows {
			for c, value := range row {
				if cell, _ := excelize.CoordinatesToCellName(c+1, r+1); value != "" {
					values[[2]string{sheet, cell}] = value
				}
			}
		}
	}
	return values
}

// LibreOffice gets each workbook without its formulas' stored values, and must arrive at the same
// cells. What it saves must then verify as the same plan.
func TestConformanceWorkbooksSurviveLibreOffice(t *testing.T) {
	shared, folder := os.Getenv("PIPEPLAN_SHARED"), t.TempDir()
	week := awkwardOutage(t, shared)
	run := func(args ...string) []byte { return mustRun(t, folder, "pipeplan", args...) }
	want := figuresOf(t, run("plan", week, "-o", "en.xlsx", "--json", "-"))
	run("plan", week, "-o", "pt.xlsx", "--lang", "pt", "--json", "outage.json")
	run("plan", filepath.Join(shared, "cases", "saopaulo"), "--json", "usual.json")
	run("compare", "usual.json", "outage.json", "-o", "changes.xlsx")
	run("verify", week, "--plan", "outage.json", "-o", "checked.xlsx")
	run("batch", week, "--out", ".")

	workbooks := []string{"en.xlsx", "pt.xlsx", "changes.xlsx", "checked.xlsx", "summary.xlsx"}
	written := map[string]map[[2]string]string{}
	for _, name := range workbooks {
		written[name] = storedValues(t, filepath.Join(folder, name))
		editWorkbook(t, filepath.Join(folder, name), (*excelize.File).UpdateLinkedValue)
	}
	mustRun(t, folder, "soffice", slices.Concat([]string{"-env:UserInstallation=file://" + filepath.ToSlash(t.TempDir()),
		"--headless", "--convert-to", "xlsx", "--outdir", "saved"}, workbooks)...)
	for _, name := range workbooks {
		saved := storedValues(t, filepath.Join(folder, "saved", name))
		for cell, value := range written[name] {
			a, notNumber := strconv.ParseFloat(value, 64)
			b, lost := strconv.ParseFloat(saved[cell], 64)
			if value != saved[cell] && (notNumber != nil || lost != nil || math.Abs(a-b) > 1e-9*max(math.Abs(a), 1)) {
				t.Errorf("%s %v: wrote %q, and LibreOffice has %q", name, cell, value, saved[cell])
			}
		}
	}
	if got := written["en.xlsx"][[2]string{"Summary", "A6"}]; got != "=1+1" {
		t.Errorf("the summary's first tank is at %q", got)
	}
	for _, name := range workbooks[:2] {
		document := run("verify", week, "--plan", filepath.Join("saved", name), "--json", "-")
		if got := figuresOf(t, document); !reflect.DeepEqual(got, want) || !bytes.Contains(document, []byte(`"extra_cost":0,`)) {
			t.Errorf("%s: got %s, want %+v", name, document, want)
		}
		if err := os.WriteFile(filepath.Join(folder, "verified.json"), document, 0o600); err != nil {
			t.Fatal(err)
		}
		mustRun(t, folder, "python3", filepath.Join(shared, "tools", "check_plan.py"), week, "verified.json")
	}
}
