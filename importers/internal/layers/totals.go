package layers

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

var totalWords = []string{"total", "totals", "totais", "totalgeral", "grandtotal", "subtotal", "sum", "soma"}

func saysTotal(cell grid.Cell) bool {
	return cell.Kind == grid.Text && slices.Contains(totalWords, names.Squash(cell.Text))
}

// mentionsTotal also takes "Total REPLAN" and "Total (m³)".
func mentionsTotal(cell grid.Cell) bool {
	return cell.Kind == grid.Text && slices.ContainsFunc(names.Words(cell.Text), func(word string) bool { return slices.Contains(totalWords, word) })
}

// keyed reports whether a row has a name of its own in each key column that needs one.
func (s *source) keyed(row grid.Row) bool {
	for i := range s.fields {
		if f := &s.fields[i]; f.Key && f.Required {
			if cell := s.grid.Cell(row, f.at); cell.Kind == grid.Blank || cell.Spill || cell.Text == "-" {
				return false
			}
		}
	}
	return true
}

// skipsSubtotal reports whether a row that lacks a key is labelled as a total, wherever it stands.
func (r *reader) skipsSubtotal(s *source, row grid.Row) bool {
	for _, cell := range row.Cells {
		if !mentionsTotal(cell) {
			continue
		}
		list, isKey := schema.NoList, false
		if i := slices.IndexFunc(s.fields, func(f field) bool { return f.at == int(cell.Column) }); i >= 0 {
			list, isKey = s.fields[i].List, s.fields[i].Key
		}
		switch named := r.lists[list].declared(cell.Text); {
		case !saysTotal(cell) && (named || !isKey && cell != row.Cells[0]): // a name or a remark with the word in it
		case !isKey && s.describes(row, cell.Column): // such as a base whose owner is Total
		case named:
			r.warn(s.atRow(row.Number), "", "skipped as a total, since a key is blank; but %s is also a name, so fill the key in if this row is data", quote(cell.Text))
			return true
		default:
			r.note(s.atRow(row.Number), "skipped the total row %s", quote(cell.Text))
			return true
		}
	}
	return false
}

// dropClosingTotals leaves out the last rows of a source that have "Total" for a key, unless something really has that name.
func (r *reader) dropClosingTotals(s *source) {
	for end := len(s.rows); end > 0; end-- {
		row := s.rows[end-1]
		if !s.keyed(row) {
			continue
		}
		i := slices.IndexFunc(s.fields, func(f field) bool {
			cell := s.grid.Cell(row, f.at)
			return f.Key && saysTotal(cell) && !r.lists[f.List].declared(cell.Text)
		})
		if i < 0 {
			return
		}
		label := s.grid.Cell(row, s.fields[i].at).Text
		// Nobody sums a list of names, and Soma is a town.
		if s.table.Declares != schema.NoList && (!strings.Contains(names.Key(label), "tota") || s.describes(row, int32(s.fields[i].at)) || r.used(s.table.Declares, label)) {
			return
		}
		r.note(s.atRow(row.Number), "skipped the total row %s", quote(label))
		if s.rows = slices.Delete(s.rows, end-1, end); s.table.Declares != schema.NoList {
			return // only other tables have a total for each product
		}
	}
}

// describes reports whether a row has a name outside the column of its label, as a total never has.
func (s *source) describes(row grid.Row, label int32) bool {
	return slices.ContainsFunc(s.fields, func(f field) bool {
		cell := s.grid.Cell(row, f.at)
		return cell.Column != label && f.Dimension == quantity.None && cell.Kind == grid.Text && !cell.Spill && strings.Trim(cell.Text, "-0123456789") != ""
	})
}

// used reports whether another table's data refers to a name. That table's own total row does not count:
// it lacks a key or, among the tariffs, whose product may be blank, is all that there is of the name.
func (r *reader) used(list schema.List, name string) bool {
	key := names.Key(name)
	for _, s := range r.sources {
		for _, f := range s.fields {
			if f.List != list || s.table.Declares == list || s.table == schema.Tariffs && list == schema.LinkNames {
				continue
			}
			if slices.ContainsFunc(s.rows, func(row grid.Row) bool { return names.Key(s.grid.Cell(row, f.at).Text) == key && s.keyed(row) }) {
				return true
			}
		}
	}
	return false
}
