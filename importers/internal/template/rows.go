// Package template writes a scenario as input: a workbook for a planner to fill in, or clean CSV files.
// Either reads back to the same scenario.
package template

import (
	"iter"
	"reflect"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// columns are those that are written. A setting's unit goes after its name, so it needs no column.
func columns(table *schema.Table) []*schema.Column {
	if table == schema.Settings {
		return table.Columns[:2]
	}
	return table.Columns
}

// records yields a table's rows, each value a string, a float64 or nil. It reuses the slice.
func records(table *schema.Table, s *domain.Scenario) iter.Seq[[]any] {
	return func(yield func([]any) bool) {
		all, row := table.Records(s), make([]any, len(table.Columns))
		for i := range all.Len() {
			for j, column := range table.Columns {
				row[j] = column.Get(all.Index(i))
			}
			if !yield(row) {
				return
			}
		}
	}
}

// setting returns a setting's value, or nil. Settings that were never set, not even to their
// defaults, are all blank: such a scenario is a layer over another.
func setting(column *schema.Column, s *domain.Scenario) any {
	if s.Settings == (domain.Settings{}) {
		return nil
	}
	return column.Get(reflect.ValueOf(s.Settings))
}
