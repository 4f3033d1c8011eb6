// Package layers turns a list of inputs into one valid scenario, or into everything that is wrong with them.
//
// It works in steps, and each goes on after an error so that one pass finds them all:
//
//  1. files.go opens each input, and pairing.go pairs its sheets or files with tables.
//  2. header.go, columns.go and settings.go find each table's header, and what its columns hold.
//  3. decimal.go settles each input's decimal mark from all its numbers.
//  4. merge.go lays the inputs' rows over one another, table by table, reading cells with cells.go.
//  5. check.go asks for what is missing, has the domain validate the rest, and gives each fault its cell.
//
// A cell that cannot be read is marked, and whatever follows from it alone is not reported again.
package layers

import (
	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// Options are those of importers.ScenarioOptions.
type Options struct {
	Decimal       string
	Owner         string
	Partial       bool
	OpeningStocks map[[2]string]float64
}

// File is a file that was read.
type File struct{ Path, SHA256 string }

// Result is a valid scenario, and where each of its values came from.
type Result struct {
	Network *domain.Network
	Files   []File
	Notes   []string

	warnings []finding
	tables   map[*schema.Table]*merged
	sources  []*source
}

// input is one layer: a workbook, a folder, or a CSV file.
type input struct {
	path    string
	sheets  []*sheet
	book    *grid.Workbook
	decimal decimal
}

// sheet is a worksheet or a CSV file that holds a table.
type sheet struct {
	place
	grid   *grid.Sheet
	input  *input
	table  *schema.Table
	unread []string // the headings of ignored columns that hold numbers
}

// source is rows that share their columns: a table's sheet, or one row of the settings.
type source struct {
	*sheet
	id     int32 // its index in Result.sources, plus one
	fields []field
	rows   []grid.Row
}

// field is a column of a source.
type field struct {
	*schema.Column
	at     int // the sheet's column
	unit   quantity.Unit
	broken bool // its heading has an error, so its cells are not read
}

type reader struct {
	Result
	Options
	scenario *domain.Scenario
	errors   []finding
	notes    []finding
	dropped  int // errors beyond the most that are listed
	places   int // files and sheets seen, which orders the findings

	unread   bool                   // a whole file could not be read, so anything may be missing
	lost     map[*schema.Table]bool // tables with rows that could not be read
	lists    [schema.Lists]nameList
	currency currency
}

// Read reads the inputs as layers. Its error lists every fault of the inputs, one a line.
func Read(paths []string, options Options) (*Result, error) {
	r := newReader(options)
	inputs := make([]*input, len(paths))
	for i, path := range paths {
		inputs[i] = r.open(path)
	}
	return r.read(inputs)
}

func newReader(options Options) *reader {
	return &reader{Options: options, scenario: &domain.Scenario{Settings: domain.DefaultSettings()},
		Result: Result{tables: map[*schema.Table]*merged{}}, lost: map[*schema.Table]bool{}}
}

func (r *reader) read(inputs []*input) (*Result, error) {
	for _, in := range inputs {
		first := len(r.sources)
		for _, s := range in.sheets {
			r.readTable(s)
		}
		r.settleDecimal(in, r.sources[first:], len(inputs) > 1)
	}
	for _, table := range schema.Tables {
		r.merge(table)
	}
	for _, in := range inputs {
		r.noteFormulas(in)
	}
	if !r.unread {
		r.check()
	}
	if len(r.errors) > 0 {
		return nil, r.failure()
	}
	r.Notes = lines(r.notes)
	for _, s := range r.sources { // warnings need only places, so the cells can go
		s.rows, s.grid, s.input = nil, nil, nil
	}
	return new(r.Result), nil
}

func (r *reader) addSource(s *sheet, fields []field, rows []grid.Row) {
	r.sources = append(r.sources, &source{sheet: s, id: int32(len(r.sources) + 1), fields: fields, rows: rows})
}

// field returns the source's field for a column, or nil.
func (s *source) field(column *schema.Column) *field {
	for i := range s.fields {
		if s.fields[i].Column == column {
			return &s.fields[i]
		}
	}
	return nil
}
