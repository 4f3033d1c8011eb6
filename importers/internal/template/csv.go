package template

import (
	"bytes"
	"encoding/csv"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// CSV returns a file for each table, by its name. An empty table has its header, so that it replaces an older file.
func CSV(s *domain.Scenario) (map[string][]byte, error) {
	files := map[string][]byte{}
	for _, table := range schema.Tables {
		var file bytes.Buffer
		if err := writeTable(csv.NewWriter(&file), table, s); err != nil {
			return nil, err
		}
		files[table.Name[schema.English]+".csv"] = file.Bytes()
	}
	return files, nil
}

func writeTable(w *csv.Writer, table *schema.Table, s *domain.Scenario) error {
	var fields []string
	write := func(values ...any) {
		fields = fields[:0]
		for _, value := range values {
			fields = append(fields, field(value))
		}
		// A file of one column has no separator, and a reader takes one at the end of a bare field for padding.
		if len(fields) == 1 && strings.HasSuffix(fields[0], ";") {
			fields[0] = " " + fields[0] // which has the writer quote it
		}
		_ = w.Write(fields) // Error reports it
	}
	var header []any
	for _, column := range columns(table) {
		header = append(header, column.Name[schema.English])
	}
	write(header...)
	for _, column := range table.Settings {
		if value := setting(column, s); value != nil {
			write(column.Name[schema.English], value)
		}
	}
	if table != schema.Settings {
		for row := range records(table, s) {
			write(row...)
		}
	}
	w.Flush()
	return w.Error()
}

func field(value any) string {
	switch value := value.(type) {
	case string:
		return grid.GuardText(value)
	case float64:
		return quantity.Format(value)
	}
	return ""
}
