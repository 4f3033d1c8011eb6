package layers

import (
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// state is what the layers have made of one value.
type state uint8

const (
	blank      state = iota
	filled           // by the last layer that had it
	unreadable       // and reported
)

// origin is the cell that gave a value or, for a blank, the last that could have.
type origin struct {
	source int32 // its id; 0 for none
	row    int32
	state  state
}

// merged is one table of the scenario, with the origin of each value.
type merged struct {
	*schema.Table
	records reflect.Value
	origins []origin // by record, then by field
	last    []origin // the latest row of each record
	sources []*source
}

func (m *merged) origin(record int, column *schema.Column) *origin {
	return &m.origins[record*len(m.Fields())+column.Index]
}

func (m *merged) record(i int) reflect.Value {
	if m.Table == schema.Settings {
		return m.records
	}
	return m.records.Index(i)
}

// addRecord appends a blank record, within the capacity that merge set aside.
func (m *merged) addRecord() int {
	m.origins, m.last = m.origins[:len(m.origins)+len(m.Fields())], append(m.last, origin{})
	if m.Table != schema.Settings {
		m.records.SetLen(len(m.last))
	}
	return len(m.last) - 1
}

// merge lays a table's sources over one another, in the order of their inputs.
func (r *reader) merge(table *schema.Table) {
	m := &merged{Table: table, records: table.Records(r.scenario)}
	r.tables[table] = m
	rows := 0
	for _, s := range r.sources {
		if s.table == table {
			m.sources, rows = append(m.sources, s), rows+len(s.rows)
		}
	}
	m.origins, m.last = make([]origin, 0, (rows+1)*len(table.Fields())), make([]origin, 0, rows)
	if table == schema.Settings {
		m.addRecord()
		for _, s := range m.sources {
			r.fill(m, 0, s, &s.fields[0], s.rows[0])
		}
		return
	}
	m.records.Grow(rows)
	byKey := make(map[uint64]int32, rows)
	for _, s := range m.sources {
		r.dropRemarks(s)
		r.dropClosingTotals(s)
		for _, row := range s.rows {
			r.mergeRow(m, byKey, s, row)
		}
	}
	if len(m.last) == 0 {
		m.records.SetZero()
	}
}

func (r *reader) mergeRow(m *merged, byKey map[uint64]int32, s *source, row grid.Row) {
	if !s.keyed(row) && (!s.holdsValue(row) || r.skipsSubtotal(s, row)) {
		return
	}
	key, ok := r.readKey(s, row)
	if !ok {
		// The rules between tables would blame other rows for the loss of this one.
		r.lost[s.table] = r.lost[s.table] || s.table.Declares == schema.NoList
		r.checkNumbers(s, row)
		return
	}
	found, known := byKey[uint64(key[0])<<32|uint64(key[1])]
	record := int(found)
	switch {
	case !known:
		record = m.addRecord()
		byKey[uint64(key[0])<<32|uint64(key[1])] = int32(record)
		if m.Declares != schema.NoList {
			r.lists[m.Declares].entries[key[0]-1].declared = true
		}
	case m.last[record].source == s.id:
		r.fail(s.cell(row.Number, s.fields[0].at), "", "%s is given twice in %s, here and in row %d; keep one row, or add the two up yourself",
			m.keyNames(record), m.Name[schema.English], m.last[record].row)
		r.checkNumbers(s, row)
		return
	}
	m.last[record] = origin{source: s.id, row: row.Number}
	for i := range s.fields {
		if f := &s.fields[i]; !f.Key {
			r.fill(m, record, s, f, row)
		} else if !known {
			*m.origin(record, f.Column) = origin{s.id, row.Number, filled}
			if id := key[f.Index]; id > 0 {
				f.SetText(m.record(record), r.lists[f.List].entries[id-1].name)
			}
		}
	}
}

// holdsValue reports whether a row has anything in the table's columns. One that has not is a remark beside the table.
func (s *source) holdsValue(row grid.Row) bool {
	return slices.ContainsFunc(s.fields, func(f field) bool { return s.grid.Cell(row, f.at).Kind != grid.Blank })
}

// readKey returns the entries of a row's keys, each plus one, so that 0 is a blank.
func (r *reader) readKey(s *source, row grid.Row) (key [2]int32, ok bool) {
	ok = true
	for i := 0; i < len(s.fields) && s.fields[i].Key; i++ {
		f := &s.fields[i]
		cell, problem := s.grid.Cell(row, f.at), ""
		if cell.Kind != grid.Blank {
			key[f.Index], problem = r.name(f, cell)
			key[f.Index]++
		} else if f.Required {
			problem = "is blank, and the row has other values (" + quote(row.Cells[0].Text) + "); every row needs its " + f.Name[schema.English]
		}
		if problem != "" {
			r.fail(s.cell(row.Number, f.at), f.Name[schema.English], "%s", problem)
			ok = false
		}
	}
	return key, ok
}

func (m *merged) keyNames(record int) string {
	var keys []string
	for _, column := range m.Columns {
		if name, given := column.Get(m.record(record)).(string); column.Key && given {
			keys = append(keys, name)
		}
	}
	return strings.Join(keys, " / ")
}

// checkNumbers reports the unreadable numbers of a row that is left out, so that they need no second pass.
func (r *reader) checkNumbers(s *source, row grid.Row) {
	for i := range s.fields {
		f := &s.fields[i]
		if cell := s.grid.Cell(row, f.at); f.Dimension != quantity.None && !f.broken && cell.Kind != grid.Blank {
			_, problem := r.number(s, f, row, cell)
			r.failCell(s, f, row, problem)
		}
	}
}

func (r *reader) failCell(s *source, f *field, row grid.Row, problem string) {
	if problem != "" && problem != alreadyReported {
		r.fail(s.cell(row.Number, f.at), f.Name[schema.English], "%s", problem)
	}
}

// fill lays one cell over a record. A blank leaves what is there.
func (r *reader) fill(m *merged, index int, s *source, f *field, row grid.Row) {
	at, record, cell := m.origin(index, f.Column), m.record(index), s.grid.Cell(row, f.at)
	var x float64
	var name, problem string
	switch {
	case cell.Kind == grid.Blank:
		if at.state == blank {
			*at = origin{s.id, row.Number, blank}
		}
		return
	case f.broken:
		problem = alreadyReported
	case f.Dimension != quantity.None:
		x, problem = r.number(s, f, row, cell)
	case f.List == schema.NoList:
		name, problem = text(f, cell)
		name = strings.Clone(name)
	default:
		var id int32
		if id, problem = r.name(f, cell); problem == "" {
			name = r.lists[f.List].entries[id].name
		}
	}
	*at = origin{s.id, row.Number, filled}
	if problem != "" {
		r.failCell(s, f, row, problem)
		at.state, x = unreadable, math.NaN() // which keeps it out of every rule between tables
	}
	if f.Dimension == quantity.None {
		f.SetText(record, name)
	} else {
		f.Set(record, x)
	}
}
