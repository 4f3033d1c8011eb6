package layers

import (
	"regexp"
	"slices"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// footnote matches the key of a text such as "Fonte: ANP", "Obs.: preliminar" or "(*) estimated".
var footnote = regexp.MustCompile(`^((fontes?|sources?|obs|observac(ao|oes)|notas?|notes?|legenda) ?(:|\.[: ])|(\*+|\(\*+\)) )`)

// dropRemarks leaves out the rows that are a footnote or the heading of a section, and so hold no data.
func (r *reader) dropRemarks(s *source) {
	var remarks []string
	s.rows = slices.DeleteFunc(s.rows, func(row grid.Row) bool {
		found := r.isRemark(s, row)
		if found {
			remarks = append(remarks, quote(row.Cells[0].Text)+" in "+s.atRow(row.Number).inSheet())
		}
		return found
	})
	if remarks != nil {
		r.note(s.place, "skipped %s of text alone: %s", plural(len(remarks), "row"), some(remarks))
	}
}

// isRemark reports whether a row is one text, in a column of names, that cannot be a row of the table.
func (r *reader) isRemark(s *source, row grid.Row) bool {
	first := row.Cells[0]
	if first.Kind != grid.Text || slices.ContainsFunc(row.Cells[1:], func(c grid.Cell) bool { return !c.Spill }) || isErrorText(first.Text) {
		return false
	}
	var covered []*field
	for i := range s.fields {
		if f := &s.fields[i]; row.Stored(f.at).Kind != grid.Blank {
			covered = append(covered, f)
		}
	}
	switch {
	case len(covered) == 0:
		return false
	case footnote.MatchString(names.Key(first.Text)):
		return true
	case len(covered) > 1: // merged across the table
		return true
	}
	// A name that is known may be a row that was left half done.
	return covered[0].Dimension == quantity.None && s.table.Declares == schema.NoList && !s.keyed(row) && !r.lists[covered[0].List].declared(first.Text)
}
