package layers

import (
	"slices"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// readSettings makes a source of each setting's row, with one field, so that its value is read like any cell.
func (r *reader) readSettings(s *sheet, h header, columns []field, rows []grid.Row) {
	name, value := columns[0], columns[1]
	var given []field
	var unknown []grid.Row
	rowOf := map[*schema.Column]int32{}
	for i, row := range rows {
		label, at := s.grid.Cell(row, name.at).Text, s.cell(row.Number, name.at)
		setting, unit := schema.Match(s.table.Settings, label)
		switch cell := s.grid.Cell(row, value.at); {
		case label == "" && cell.Kind != grid.Blank:
			r.fail(at, name.Name[schema.English], "is blank, so the value %s belongs to no setting", quote(cell.Text))
		case label == "":
		case setting == nil:
			unknown = append(unknown, row)
		case rowOf[setting] != 0:
			r.fail(at, setting.Name[schema.English], "is given twice, here and in row %d; keep one", rowOf[setting])
		default:
			f := field{Column: setting, at: value.at}
			r.setUnit(&f, at, label, settingUnit(s, h, columns, row, unit))
			given, rowOf[setting] = append(given, f), row.Number
			r.addSource(s, []field{f}, rows[i:i+1])
		}
	}
	var ignored []string
	missing := absent(s.table.Settings, given)
	for _, row := range unknown {
		label := s.grid.Cell(row, name.at).Text
		if setting, meant := schema.NearMiss(missing, label); setting != nil {
			r.fail(s.cell(row.Number, name.at), "", "%s is not a setting, and %s is absent; rename it %s or, if it is something else, give it a name that is less alike",
				quote(label), meant, meant)
			r.addSource(s, []field{{Column: setting, at: value.at, broken: true}}, []grid.Row{row})
			missing = slices.DeleteFunc(missing, func(c *schema.Column) bool { return c == setting })
		} else {
			ignored = append(ignored, quote(label))
		}
	}
	if len(ignored) > 0 {
		r.note(s.place, "ignored %s: %s", plural(len(ignored), "setting"), some(ignored))
	}
}

// settingUnit is the unit after a setting's name, in its row's unit column, or over the values.
// Two that differ are joined, which makes a unit that is not known.
func settingUnit(s *sheet, h header, columns []field, row grid.Row, unit string) string {
	if len(columns) > 2 {
		if own := s.grid.Cell(row, columns[2].at).Text; unit == "" {
			unit = own
		} else if !isDash(own) && !sameUnit(unit, own) {
			unit += " and " + own
		}
	}
	for _, next := range h.headings {
		if _, known := quantity.ParseUnit(next.unit); unit == "" && next.at == columns[1].at && known {
			unit = next.unit
		}
	}
	return unit
}
