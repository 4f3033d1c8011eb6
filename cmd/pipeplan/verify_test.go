package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/xuri/excelize/v2"
)

// planFigures are what a plan document says of the plan itself, whoever made it.
type planFigures struct {
	Objective     float64
	TransportCost float64 `json:"transport_cost"`
	Penalties     map[string]float64
	Flows         []struct {
		Link, Product       string
		Volume, Hours, Cost float64
	}
	Stocks []struct {
		Base, Product, State string
		Closing              float64 `json:"closing_stock"`
	}
	Troubles []struct{ Base, Product, Cause string }
}

func figuresOf(t *testing.T, document []byte) planFigures {
	t.Helper()
	var figures planFigures
	if err := json.Unmarshal(document, &figures); err != nil || len(figures.Flows) == 0 {
		t.Fatalf("%v: %s", err, document)
	}
	return figures
}

func editWorkbook(t *testing.T, path string, edit func(*excelize.File) error) {
	t.Helper()
	f, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(edit(f), f.Save(), f.Close()); err != nil {
		t.Fatal(err)
	}
}

// restateMovements writes the same plan another way: each row is deleted, and added at the end,
// last first, with its ends swapped and its volume negated.
func restateMovements(sheet string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		rows, err := f.GetRows(sheet, excelize.Options{RawCellValue: true})
		errs := []error{err}
		for i := len(rows) - 1; i >= 4; i-- {
			row := rows[i]
			errs = append(errs, f.RemoveRow(sheet, i+1),
				f.SetSheetRow(sheet, fmt.Sprint("A", len(rows)), &[]any{row[0], row[1], row[3], row[2]}),
				f.SetCellFormula(sheet, fmt.Sprint("E", len(rows)), "0-"+row[4]))
		}
		return errors.Join(errs...)
	}
}

func TestVerifyReadsARestatedReportAsTheSamePlan(t *testing.T) {
	week, outage := inRepository(t, "examples", "saopaulo", "csv"), inRepository(t, "examples", "saopaulo", "outage")
	for lang, sheet := range map[string]string{"en": "Movements", "pt": "Movimentações"} {
		folder := t.TempDir()
		want := figuresOf(t, mustRun(t, folder, "pipeplan", "plan", week, outage, "--lang", lang, "-o", "plan.xlsx", "--json", "-"))
		editWorkbook(t, filepath.Join(folder, "plan.xlsx"), restateMovements(sheet))
		got := figuresOf(t, mustRun(t, folder, "pipeplan", "verify", week, outage, "--plan", "plan.xlsx", "--json", "-"))
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, want %+v", lang, got, want)
		}
	}
}
