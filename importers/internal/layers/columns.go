package layers

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// readTable finds a sheet's header and columns, and adds its rows as a source.
func (r *reader) readTable(s *sheet) {
	if len(s.grid.Rows) == 0 && (s.table.Optional || s.tab != "") {
		r.warn(s.place, "", "is empty")
		return
	}
	index, score := findHeader(s.grid, s.table)
	if score == 0 {
		r.failHeader(s)
		return
	}
	h := readHeader(s, index)
	filled := filledColumns(h.data)
	fields, unknown := r.matchColumns(s, h, filled)
	fields = append(fields, r.judgeUnknown(s, h, fields, unknown, filled)...)
	slices.SortFunc(fields, func(a, b field) int { return a.Index - b.Index })
	r.checkTitles(s, h, fields)
	if !r.checkKeys(s, h, fields) {
		r.lost[s.table] = true
		return
	}
	rows := r.wholeRows(s, h, fields)
	if s.table == schema.Settings {
		r.readSettings(s, h, fields, rows)
	} else {
		r.addSource(s, fields, rows)
	}
}

func (r *reader) failHeader(s *sheet) {
	r.lost[s.table] = true
	var wanted []string
	for _, column := range s.table.Columns {
		if column.Required {
			wanted = append(wanted, column.Name[schema.English])
		}
	}
	if len(s.grid.Rows) == 0 {
		r.fail(s.place, "", "is empty; it needs a header (%s) and its rows", strings.Join(wanted, ", "))
		return
	}
	first := s.grid.Rows[0]
	r.fail(s.cell(first.Number, int(first.Cells[0].Column)), "", "the table starts with %s, and no header (%s) is in its first %d rows",
		quote(first.Cells[0].Text), strings.Join(wanted, ", "), grid.HeaderRows)
}

// filledColumns tells which columns have a value of their own in some row.
func filledColumns(rows []grid.Row) (filled columnSet) {
	for _, row := range rows {
		for _, cell := range row.Cells {
			if at := int(cell.Column); !cell.Spill {
				filled = append(filled, make([]bool, max(at+1-len(filled), 0))...)
				filled[at] = true
			}
		}
	}
	return filled
}

type columnSet []bool

func (s columnSet) has(at int) bool { return at < len(s) && s[at] }

// matchColumns picks the heading of each of the table's columns, and returns the headings that are left.
func (r *reader) matchColumns(s *sheet, h header, filled columnSet) (fields []field, unknown []heading) {
	rivals := make([][]heading, len(s.table.Columns))
	for _, next := range h.headings {
		if next.column == nil {
			unknown = append(unknown, next)
		} else {
			rivals[next.column.Index] = append(rivals[next.column.Index], next)
		}
	}
	for _, named := range rivals {
		// An empty twin is the rest of a merged heading; "demand (t)" beside "demand (m³)" is the planner's own.
		named, _ = prefer(named, func(c heading) bool { return filled.has(c.at) })
		named, others := prefer(named, func(c heading) bool { _, problem := columnUnit(c.column, c.unit); return problem == "" })
		if unknown = append(unknown, others...); len(named) == 0 {
			continue
		}
		first := named[0]
		f := field{Column: first.column, at: first.at, broken: len(named) > 1}
		if f.broken {
			r.fail(s.cell(h.row.Number, named[1].at), f.Name[schema.English], "the column is given twice: %s here, and %s in column %s; keep one",
				quote(named[1].label), quote(first.label), grid.ColumnName(first.at))
		} else {
			r.setUnit(&f, s.cell(h.row.Number, f.at), first.label, first.unit)
		}
		fields = append(fields, f)
	}
	return fields, unknown
}

// prefer keeps the headings that pass a test or, if none does, the first.
func prefer(headings []heading, test func(heading) bool) (kept, others []heading) {
	if len(headings) < 2 {
		return headings, nil
	}
	for _, h := range headings {
		if test(h) {
			kept = append(kept, h)
		} else {
			others = append(others, h)
		}
	}
	if kept == nil {
		return others[:1], others[1:]
	}
	return kept, others
}

// columnUnit reads a column's unit. What is in brackets after a name's column is only a remark.
func columnUnit(column *schema.Column, text string) (unit quantity.Unit, problem string) {
	if column.Dimension == quantity.None || text == "" {
		return quantity.Unit{}, ""
	}
	unit, known := quantity.ParseUnit(text)
	switch {
	case !known:
		problem = "is not a known unit"
	case unit.Dimension == quantity.Mass:
		problem = "is a unit of mass, and no density is known to make it a volume"
	case unit.Dimension == quantity.Rate && column.Dimension == quantity.Volume:
		problem = "is the unit of a rate, and this is a volume for the whole horizon"
	case !unit.Fits(column.Dimension):
		problem = "is the wrong kind of unit here"
	}
	return unit, problem
}

func (r *reader) setUnit(f *field, at place, label, text string) {
	var problem string
	if f.unit, problem = columnUnit(f.Column, text); problem != "" {
		f.broken = true
		r.fail(at, f.Name[schema.English], "in %s, %s %s; use %s", quote(label), quote(text), problem, f.Dimension.Accepted())
	}
	r.checkCurrency(f.unit.Currency, at, f.Column)
}

func absent(columns []*schema.Column, fields []field) []*schema.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *schema.Column) bool {
		return slices.ContainsFunc(fields, func(f field) bool { return f.Column == c })
	})
}

// judgeUnknown lists the columns that are ignored. It returns a broken field for each that is a near miss of an absent one.
func (r *reader) judgeUnknown(s *sheet, h header, fields []field, unknown []heading, filled columnSet) (misspelt []field) {
	var ignored []string
	for _, next := range unknown {
		at := s.cell(h.row.Number, next.at)
		if column, meant := schema.NearMiss(absent(s.table.Columns, slices.Concat(fields, misspelt)), next.label); column != nil {
			r.fail(at, "", "%s is not a column of %s, and %s is absent; rename it %s or, if it is something else, give it a name that is less alike",
				quote(next.label), s.table.Name[schema.English], meant, meant)
			misspelt = append(misspelt, field{Column: column, at: next.at, broken: true})
			continue
		}
		if isUnitHeading(next.label) {
			r.checkRowUnits(s, h.data, next)
		}
		if ignored = append(ignored, quote(next.label)); holdsNumbers(h.data, next.at) {
			s.unread = append(s.unread, quote(next.label))
		}
	}
	headed := make(columnSet, len(filled))
	for _, next := range h.headings {
		if next.at < len(headed) {
			headed[next.at] = true
		}
	}
	for at := range filled {
		if filled[at] && !headed[at] {
			ignored = append(ignored, grid.ColumnName(at)+" (no heading)")
		}
	}
	switch {
	case len(ignored) == 0:
	case s.table != schema.Products && s.table != schema.Bases && !slices.ContainsFunc(fields, func(f field) bool { return !f.Key }):
		r.warn(s.atRow(h.row.Number), "", "only the key columns are known, so no figure is read; ignored %s: %s", plural(len(ignored), "column"), some(ignored))
	default:
		r.note(s.place, "ignored %s: %s", plural(len(ignored), "column"), some(ignored))
	}
	return misspelt
}

// holdsNumbers goes by the first value in a column.
func holdsNumbers(rows []grid.Row, column int) bool {
	for _, row := range rows {
		if cell := row.Stored(column); cell.Text != "" {
			return cell.Kind != grid.Date && quantity.ParseNumber(cell.Text, quantity.Volume).Valid != [2]bool{}
		}
	}
	return false
}

// checkRowUnits refuses a column that gives rows a unit of their own, since it would be ignored.
func (r *reader) checkRowUnits(s *sheet, rows []grid.Row, h heading) {
	for _, row := range rows {
		text := s.grid.Cell(row, h.at).Text
		if unit, _ := quantity.ParseUnit(text); unit.Converts() && slices.ContainsFunc(s.table.Columns, func(c *schema.Column) bool { return measures(unit, c) }) {
			r.fail(s.cell(row.Number, h.at), h.label, "the unit %s would be ignored: units are read from the headings, as in \"demand (mil m³)\"; put it there, and remove this column", quote(text))
			return
		}
	}
}

// checkTitles refuses a unit that only a title gives, as "Volumes em mil m³" does, since it is not clear which columns it covers.
func (r *reader) checkTitles(s *sheet, h header, fields []field) {
	for _, row := range h.titles {
		for _, cell := range row.Cells {
			unit, text := schema.UnitIn(cell.Text)
			if !unit.Converts() || unit.Dimension == quantity.Share || cell.Merged && row.Number == h.row.Number-1 && h.lends(text) {
				continue
			}
			for _, f := range fields {
				if measures(unit, f.Column) && f.unit.Dimension == quantity.None && !f.broken {
					name := f.Name[schema.English]
					r.fail(s.cell(row.Number, int(cell.Column)), "", "the title %s gives a unit, and the column %s gives none; put the unit in each heading, as in \"%s (%s)\"",
						quote(cell.Text), name, name, text)
					return
				}
			}
		}
	}
}

// lends reports whether some column took this unit from the heading of its group.
func (h header) lends(unit string) bool {
	return slices.ContainsFunc(h.headings, func(next heading) bool { return next.lent && next.unit == unit })
}

// checkKeys reports whether the rows can be told apart. Other columns may come from another layer.
func (r *reader) checkKeys(s *sheet, h header, fields []field) bool {
	keyed := !slices.ContainsFunc(fields, func(f field) bool { return f.broken && (f.Key || s.table == schema.Settings) })
	for _, column := range absent(s.table.Columns, fields) {
		if column.Required && (column.Key || s.table == schema.Settings) {
			r.fail(s.atRow(h.row.Number), "", "the header has no column %s", bothNames(column))
			keyed = false
		}
	}
	return keyed
}

// wholeRows returns the rows that hold data. It leaves out a header that is repeated, as on a printed page,
// and refuses a CSV row that has more fields than the header, since its values have moved.
func (r *reader) wholeRows(s *sheet, h header, fields []field) []grid.Row {
	rows, hidden := make([]grid.Row, 0, len(h.data)), 0
	first := s.grid.Cell(h.row, fields[0].at).Text
	for _, row := range h.data {
		if row.Fields > h.row.Fields && shifted(s, h.row, row, fields) {
			r.fail(s.atRow(row.Number), "", "has %d fields, and the header has %d; put quotation marks around any value that holds %s",
				row.Fields, h.row.Fields, quote(string(s.grid.Separator)))
			r.lost[s.table] = true
			continue
		}
		if len(fields) > 1 && s.grid.Cell(row, fields[0].at).Text == first &&
			!slices.ContainsFunc(fields, func(f field) bool { return s.grid.Cell(row, f.at).Text != s.grid.Cell(h.row, f.at).Text }) {
			continue
		}
		if rows = append(rows, row); row.Hidden {
			hidden++
		}
	}
	if hidden > 0 {
		r.note(s.place, "read %s too: hiding or filtering a row does not leave it out", plural(hidden, "hidden row"))
	}
	return rows
}

// shifted reports whether a row's surplus fields hold something, or may come from a decimal comma: "24,6," for "24.6,".
func shifted(s *sheet, header, row grid.Row, fields []field) bool {
	if row.Cells[len(row.Cells)-1].Column >= header.Fields {
		return true
	}
	endsRequired := slices.ContainsFunc(fields, func(f field) bool { return f.Required && f.at == int(header.Fields)-1 })
	if s.grid.Separator != ',' || endsRequired { // a required value would have been pushed out
		return false
	}
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	for i, right := range row.Cells[1:] {
		left := row.Cells[i]
		if right.Column == left.Column+1 && isDigit(left.Text[len(left.Text)-1]) && isDigit(right.Text[0]) && !strings.Contains(left.Text+right.Text, ".") {
			return true
		}
	}
	return false
}
