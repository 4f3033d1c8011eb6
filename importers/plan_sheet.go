package importers

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// The columns of a report's movements that are read back. The others are recomputed.
const (
	movedLink = iota
	movedProduct
	movedFrom
	movedTo
	movedVolume
)

// movementHeadings are squashed, in English and Portuguese.
var movementHeadings = map[string]int{"link": movedLink, "trecho": movedLink, "product": movedProduct, "produto": movedProduct,
	"from": movedFrom, "origem": movedFrom, "to": movedTo, "destino": movedTo, "volume": movedVolume}

// movementSheet reads the sheet that a planner edits.
type movementSheet struct {
	*grid.Sheet
	place   string
	decimal string
	header  int                  // index in Rows
	at      [movedVolume + 1]int // where each column is
	unit    quantity.Unit        // of the volumes
	faults  planFaults
	notes   []string
}

func openMovementSheet(path string, data []byte, decimal string) (*movementSheet, error) {
	book, err := grid.OpenWorkbook(data)
	if err != nil {
		return nil, planErrorf("%s: %w", path, err)
	}
	tab := slices.IndexFunc(book.Tabs, func(tab grid.Tab) bool { return schema.IsMovements(tab.Name) })
	if tab < 0 {
		return nil, planErrorf("%s has no sheet named Movements or Movimentações; give a report that `pipeplan plan -o` wrote", path)
	}
	s := &movementSheet{place: path + ", sheet " + book.Tabs[tab].Name, decimal: decimal}
	if s.Sheet, err = book.Sheet(book.Tabs[tab]); err != nil {
		return nil, planErrorf("%s: %w", s.place, err)
	}
	for i, row := range s.Rows[:min(len(s.Rows), grid.HeaderRows)] {
		if s.header = i; s.readHeader(row) {
			if s.faults != nil {
				return nil, s.faults.err()
			}
			return s, nil
		}
	}
	return nil, planErrorf("%s has no header with the columns Link, Product, From, To and Volume (Trecho, Produto, Origem, Destino, Volume)", s.place)
}

// readHeader reports whether the row names every column.
func (s *movementSheet) readHeader(row grid.Row) bool {
	var found [len(s.at)]bool
	s.faults = nil
	for _, cell := range row.Cells {
		heading, unit, _ := strings.Cut(strings.TrimSuffix(cell.Text, ")"), "(")
		i, known := movementHeadings[names.Squash(heading)]
		if _, isUnit := quantity.ParseUnit(unit); !known || cell.Spill || found[i] && !isUnit { // the planner's own "Volume (original)"
			continue
		}
		if found[i] {
			s.faults.addf("%s: a second column is headed %s; rename one", s.cellPlace(row, int(cell.Column)), cell.Text)
		}
		found[i], s.at[i] = true, int(cell.Column)
		if i == movedVolume {
			if s.unit, known = quantity.ParseUnit(unit); !known || !s.unit.Fits(quantity.Volume) {
				s.faults.addf("%s: %q is no unit of volume; use %s", s.cellPlace(row, s.at[i]), unit, quantity.Volume.Accepted())
			}
		}
	}
	return !slices.Contains(found[:], false)
}

func (s *movementSheet) cellPlace(row grid.Row, column int) string {
	return s.place + ", cell " + grid.CellName(int(row.Number), column)
}

func (s *movementSheet) rows() []movementRow {
	var rows []movementRow
	for _, row := range s.Rows[s.header+1:] {
		place := fmt.Sprint(s.place, ", row ", row.Number)
		link, product, volume := s.name(row, movedLink), s.name(row, movedProduct), s.Cell(row, s.at[movedVolume])
		from, to := s.name(row, movedFrom), s.name(row, movedTo)
		switch remark := product+from+to == "" && volume.Kind == grid.Blank; {
		case remark && link == "", product == "" && names.Key(link) == "total":
			continue
		case link+product+from+to == "" && volume.Formula():
			s.notes = append(s.notes, place+": a formula with no link or product is taken for a total")
			continue
		case remark:
			s.notes = append(s.notes, fmt.Sprintf("%s: %q is taken for a remark, since the row has nothing else", place, link))
			continue
		case link == "" || product == "":
			s.faults.addf("%s: a movement needs its link and its product", place)
			continue
		case from+to == "":
			s.notes = append(s.notes, place+": with no From or To, a positive volume runs in the link's own direction")
		}
		m3, problem := s.volume(volume)
		if problem != "" {
			s.faults.addf("%s: the volume %s", s.cellPlace(row, s.at[movedVolume]), problem)
		}
		rows = append(rows, movementRow{domain.Movement{Link: link, Product: product, Volume: m3, Place: place}, from, to})
	}
	return rows
}

func (s *movementSheet) name(row grid.Row, column int) string {
	cell := s.Cell(row, s.at[column])
	if cell.Kind == grid.Error || cell.Kind == grid.Uncomputed {
		s.faults.addf("%s: a formula gives no name here: %s", s.cellPlace(row, s.at[column]), cell.Text)
	}
	name, _ := names.OneLine(cell.Text)
	return name
}

func (s *movementSheet) volume(cell grid.Cell) (m3 float64, problem string) {
	switch cell.Kind {
	case grid.Blank:
		return 0, "is blank; type 0, or delete the row"
	case grid.Text:
		return s.textVolume(cell.Text)
	case grid.Uncomputed:
		return 0, "is a formula that cannot be computed here (" + cell.Text + "); save the workbook from Excel or LibreOffice"
	case grid.Number:
		if x, err := strconv.ParseFloat(cell.Text, 64); err == nil && !math.IsNaN(x) {
			return s.unit.Convert(x), ""
		}
	}
	return 0, "is not a plain number: " + cell.Text
}

// textVolume reads a number that was stored as text. A report's own volumes are not text, so they
// cannot settle the decimal mark.
func (s *movementSheet) textVolume(text string) (m3 float64, problem string) {
	n := quantity.ParseNumber(text, quantity.Volume)
	mark := quantity.Point
	if s.decimal == "comma" || s.decimal == "" && !n.Valid[quantity.Point] {
		mark = quantity.Comma
	}
	switch {
	case !n.Valid[mark] || !n.Unit.Fits(quantity.Volume):
		return 0, fmt.Sprintf("%q is not a number of m³", text)
	case s.decimal == "" && n.Ambiguous():
		return 0, fmt.Sprintf("%q is text, and could be %v or %v; type it as a number, or give --decimal point or comma", text, n.Value[quantity.Point], n.Value[quantity.Comma])
	case n.Unit.Dimension == quantity.Volume:
		return n.Unit.Convert(n.Value[mark]), ""
	}
	return s.unit.Convert(n.Value[mark]), ""
}
