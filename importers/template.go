package importers

import (
	"fmt"
	"io"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
	"github.com/pipeplan/pipeplan/importers/internal/template"
)

// WriteTemplate writes a workbook with a sheet for each table, units in the headings, a note on each
// column and drop-down lists of names. It is empty if s is nil, and otherwise reads back to s, to the
// 15 digits that a spreadsheet keeps. lang is "en" or "pt"; blank is English.
// Zero [domain.Settings] are left blank, as in a layer.
func WriteTemplate(w io.Writer, s *domain.Scenario, lang string) error {
	if s == nil {
		s = &domain.Scenario{}
	}
	switch lang {
	case "", "en":
		return template.Workbook(w, s, schema.English)
	case "pt":
		return template.Workbook(w, s, schema.Portuguese)
	}
	return fmt.Errorf("the language is en or pt, not %q", lang)
}

// ScenarioCSV returns a clean CSV file for each table, by file name: UTF-8, commas, decimal points
// and English names. A folder of them reads back to s. Zero [domain.Settings] are left out, as in a
// layer. A name that a spreadsheet would run as a formula, such as =1+1, has an apostrophe before it.
func ScenarioCSV(s *domain.Scenario) (map[string][]byte, error) { return template.CSV(s) }
