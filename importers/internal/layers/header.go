package layers

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// findHeader returns the first of the top rows that names the most of the table's columns, and how many it names.
func findHeader(s *grid.Sheet, table *schema.Table) (best, bestScore int) {
	const lookAhead = 16 // rows past one that has the keys, which may be only a line of export details
	end := min(len(s.Rows), grid.HeaderRows+1)
	bestKeyed := false
	for i := 0; i < end && (bestScore < len(table.Columns) || i == best+1); i++ {
		score, keyed := scoreRow(s.Rows[i], table)
		underTitle := i == best+1 && s.Rows[i].Number > s.Rows[best].Number+1 // as "product" is, under the title "Product"
		if score > bestScore || score == bestScore && keyed && (!bestKeyed || underTitle) {
			best, bestScore, bestKeyed = i, score, keyed
			if keyed && score == len(s.Rows[i].Cells) && score > 2 { // nothing but columns: only its second line can do better
				end = min(end, i+2)
			} else if keyed {
				end = min(end, i+lookAhead)
			}
		}
	}
	return best, bestScore
}

// scoreRow counts the columns that a row names, and reports whether the keys are among them.
func scoreRow(row grid.Row, table *schema.Table) (score int, keyed bool) {
	var named uint
	for _, cell := range row.Cells {
		if cell.Kind != grid.Text || '0' <= cell.Text[0] && cell.Text[0] <= '9' {
			continue
		}
		if column, _ := schema.Match(table.Columns, cell.Text); column != nil && named&(1<<column.Index) == 0 {
			named |= 1 << column.Index
			score++
		}
	}
	return score, !slices.ContainsFunc(table.Columns, func(c *schema.Column) bool { return c.Key && c.Required && named&(1<<c.Index) == 0 })
}

// heading is what stands over one column, on up to three rows: a group, the name, and a unit or the rest of the name.
type heading struct {
	at     int
	label  string
	column *schema.Column
	unit   string
	lent   bool // the unit comes from the row above the header
}

// header is the headings of a table, and the rows on either side of them.
type header struct {
	headings     []heading
	row          grid.Row
	titles, data []grid.Row
}

func readHeader(s *sheet, index int) header {
	rows := s.grid.Rows
	h := header{row: rows[index], titles: rows[:index], data: rows[index+1:]}
	var above, below grid.Row
	if index > 0 && rows[index-1].Number == h.row.Number-1 {
		above = rows[index-1]
	}
	if len(h.data) > 0 && continuesHeader(s, h.row, h.data[0]) {
		below, h.data = h.data[0], h.data[1:]
	}
	var columns []int
	for _, cell := range slices.Concat(above.Cells, h.row.Cells, below.Cells) {
		columns = append(columns, int(cell.Column))
	}
	slices.Sort(columns)
	lower, upper := stack{columns: s.table.Columns}, stack{columns: s.table.Columns, title: true}
	for _, at := range slices.Compact(columns) {
		own := lower.join(s.grid.Cell(h.row, at).Text, s.grid.Cell(below, at).Text)
		next := heading{at: at, label: upper.join(s.grid.Cell(above, at).Text, own)}
		next.column, next.unit = schema.Match(s.table.Columns, next.label)
		if next.lent = next.unit != "" && !strings.Contains(own, next.unit); next.label != "" && (own != "" || next.column != nil) {
			h.headings = append(h.headings, next)
		}
	}
	return h
}

func isDash(text string) bool { return strings.Trim(text, "-–—") == "" }

// continuesHeader reports whether a row holds units or the second line of headings: it has no number and no name.
func continuesHeader(s *sheet, header, row grid.Row) bool {
	for _, cell := range row.Cells {
		over := s.grid.Cell(header, int(cell.Column))
		if cell.Kind == grid.Text && (isDash(cell.Text) || len(row.Cells) > 1 && isUnitHeading(cell.Text) && int(cell.Column) <= int(header.Cells[0].Column) ||
			cell.Merged && over.Merged && cell.Text == over.Text) {
			continue
		}
		column, _ := schema.Match(s.table.Columns, over.Text)
		if cell.Kind != grid.Text || column != nil && column.Dimension == quantity.None {
			return false
		}
		if _, isUnit := quantity.ParseUnit(cell.Text); !isUnit && quantity.ParseNumber(cell.Text, quantity.Volume).Valid != [2]bool{} {
			return false
		}
	}
	return true
}

// stack joins two rows of headings, from left to right.
type stack struct {
	columns []*schema.Column
	title   bool   // the upper row may be no part of the header
	group   string // the last upper text: in a CSV file, a merged heading is only in its first column
}

func (s *stack) join(upper, lower string) string {
	if upper != "" {
		s.group = upper
	}
	switch {
	case isDash(lower):
		return upper
	case s.group == "" || s.group == lower:
		return lower
	}
	upperColumn, upperUnit := schema.Match(s.columns, s.group)
	lowerColumn, lowerUnit := schema.Match(s.columns, lower)
	for _, joined := range []string{s.group + " " + lower, lower + " " + s.group} {
		column, unit := schema.Match(s.columns, joined)
		if _, known := quantity.ParseUnit(unit); column != nil && column != lowerColumn && (column != upperColumn || known && upper != "") {
			return joined
		}
	}
	switch {
	case upper == "":
	case lowerColumn != nil:
		if unit, text := schema.UnitIn(upper); lowerUnit == "" && measures(unit, lowerColumn) {
			return lower + " (" + text + ")"
		}
	case s.title:
	case upperColumn != nil && sameUnit(upperUnit, lower):
		return upper
	case upperColumn != nil:
		return upper + " (" + strings.Trim(lower, "()[]") + ")"
	default:
		return upper + " " + lower
	}
	return lower
}

func sameUnit(a, b string) bool {
	first, _ := quantity.ParseUnit(a)
	second, known := quantity.ParseUnit(b)
	return known && first == second
}

// measures reports whether a unit that stands near a column could be meant for it.
func measures(unit quantity.Unit, column *schema.Column) bool {
	d := column.Dimension
	return d != quantity.None && unit.Dimension == d || unit.Dimension == quantity.Mass && (d == quantity.Volume || d == quantity.Rate)
}

// isUnitHeading reports whether a label says that its column, or its row, gives units.
func isUnitHeading(label string) bool {
	return slices.Contains([]string{"unit", "units", "uom", "unidade", "unidades", "un", "unid", "und", "um", "unidadedemedida"}, names.Squash(label))
}
