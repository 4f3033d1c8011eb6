// Package grid reads a workbook's sheets and CSV files into one form: rows of cells that hold
// stored values, never display text. It knows nothing of what the cells mean.
//
// Only cells with a value are kept, so a sheet formatted down to its last row costs no memory.
package grid

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// Limits on what is read. They are well above a network of 10,000 bases and 8 products.
const (
	MaxFileSize     = 256 << 20
	MaxUnpackedSize = 1 << 30
	MaxRows         = 1_000_000  // with a value, in one sheet or file
	maxCells        = 16_000_000 // likewise
	maxColumns      = 16_384     // as in Excel
)

// Kind is what a cell holds.
type Kind uint8

// The kinds of cell.
const (
	Blank       Kind = iota
	Text             // also every cell of a CSV file
	Number           // Text is the stored number, in Go's syntax
	Percent          // a Number shown as a percentage: 0.95 as 95%
	PercentSign      // a Number shown with a % sign and not scaled: 95 as 95%
	Date             // a number shown as a date or a time
	Boolean          // Text is TRUE or FALSE
	Error            // Text is the error, such as #DIV/0!
	Uncomputed       // a formula that has no stored value and cannot be computed; Text says why
	pending          // a formula that has no stored value, until [Sheet.Cell] computes it
)

// Cell is one value. Its text has no space around it.
type Cell struct {
	Text    string
	Column  int32 // from 0
	Kind    Kind
	Merged  bool // part of a merged range
	Spill   bool // and not in that range's first column
	formula bool
}

// Formula reports whether the value comes from a formula.
func (c Cell) Formula() bool { return c.formula }

// Row is the cells with a value in one row, from left to right.
type Row struct {
	Cells  []Cell
	Number int32 // from 1, as a spreadsheet shows it
	Fields int32 // in a CSV file, counting the blank ones
	Hidden bool
}

// Sheet is the rows with a value in a worksheet or a CSV file, from the top.
type Sheet struct {
	Name      string // blank for a CSV file
	Rows      []Row
	Separator byte // of a CSV file with several columns
	book      *Workbook
	unshared  bool // each formula is written out in its own cell
}

func (r Row) find(column int) (int, bool) {
	if column < len(r.Cells) && int(r.Cells[column].Column) == column {
		return column, true
	}
	return slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int { return cmp.Compare(int(c.Column), column) })
}

// Cell returns a cell of one of the sheet's rows. A formula with no stored value is computed now.
func (s *Sheet) Cell(row Row, column int) Cell {
	cell := row.Stored(column)
	if cell.Kind == pending {
		cell.Text, cell.Kind = s.book.compute(s, int(row.Number), column)
		i, _ := row.find(column)
		row.Cells[i] = cell
	}
	return cell
}

// Stored is like [Sheet.Cell], but computes nothing: a formula with no stored value has no text.
func (r Row) Stored(column int) Cell {
	if i, found := r.find(column); found {
		return r.Cells[i]
	}
	return Cell{Column: int32(column)}
}

// RowAt returns the index of the first row that is numbered number or more, and whether it is that row.
func (s *Sheet) RowAt(number int) (int, bool) {
	return slices.BinarySearchFunc(s.Rows, number, func(r Row, number int) int { return cmp.Compare(int(r.Number), number) })
}

// ColumnName is "C" for column 2.
func ColumnName(column int) string {
	name := ""
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// CellName is "C3" for row 3 and column 2.
func CellName(row, column int) string { return ColumnName(column) + strconv.Itoa(row) }

// parseCellName undoes CellName. A part that is left out, as in "C" or "3", is -1.
func parseCellName[T string | []byte](name T) (row, column int, ok bool) {
	i := 0
	for ; i < len(name) && i < 3 && 'A' <= name[i] && name[i] <= 'Z'; i++ {
		column = 26*column + int(name[i]-'A') + 1
	}
	if row, ok = parseIndex(name[i:]); i == len(name) {
		row, ok = -1, i > 0
	}
	return row, column - 1, ok && column <= maxColumns
}

func parseIndex[T string | []byte](digits T) (n int, ok bool) {
	for i := range len(digits) {
		if digits[i] < '0' || digits[i] > '9' {
			return 0, false
		}
		n = 10*n + int(digits[i]-'0')
	}
	return n, 0 < len(digits) && len(digits) <= 9
}

var (
	errTooManyRows  = fmt.Errorf("has more than %d rows with values, which is the limit", MaxRows)
	errTooManyCells = fmt.Errorf("has more than %d cells with values, which is the limit", maxCells)
)

// collector gathers rows, with their cells in a few large blocks.
type collector struct {
	rows  []Row
	block []Cell // ends with the cells of the open row
	start int    // of the open row
	cells int
}

func (c *collector) add(cell Cell) {
	if len(c.block) == cap(c.block) {
		open := c.block[c.start:]
		c.block = append(make([]Cell, 0, 2*len(open)+min(max(c.cells, 64), 8192)), open...)
		c.start = 0
	}
	c.block = append(c.block, cell)
	c.cells++
}

// endRow keeps the open row, unless it has no cell.
func (c *collector) endRow(row Row) error {
	if end := len(c.block); end > c.start {
		row.Cells, c.start = c.block[c.start:end:end], end
		if len(c.rows) == cap(c.rows) {
			c.rows = slices.Grow(c.rows, max(len(c.rows), 16))
		}
		c.rows = append(c.rows, row)
	}
	switch {
	case len(c.rows) > MaxRows:
		return errTooManyRows
	case c.cells > maxCells:
		return errTooManyCells
	}
	return nil
}
