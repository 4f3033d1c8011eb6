// Package xlsx writes workbooks in the reports' house style: fitted columns, frozen headers,
// filters, charts and a print set-up. Rows are streamed, so a sheet costs no more memory than its
// XML. Excelize drops whatever is added to a sheet after its rows, so each sheet is described whole.
package xlsx

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Sheet is one page of a workbook.
type Sheet struct {
	Name   string
	Rows   iter.Seq[[]Cell] // read twice: to fit the columns, then to write
	Widths []float64        // the least for each column, in characters

	HeaderRow int    // from 1; it and the rows above are frozen, and it is printed on each page
	Filter    string // a range that starts at the header
	Lists     []List
	Charts    []Chart
	PrintArea string // an absolute range; blank for all
	OnePage   bool
}

// List offers the values of one range, on any sheet, in the cells of another.
type List struct{ Cells, Source string }

// LastRow is the most rows that a sheet has.
const LastRow = excelize.TotalRows

// Column is the letter of a column, counted from 0.
func Column(i int) string {
	name, _ := excelize.ColumnNumberToName(i + 1)
	return name
}

// Range refers to rows first to last of a column, from any sheet.
func Range(sheet string, column, first, last int) string {
	return fmt.Sprintf("%s!$%s$%d:$%[2]s$%[4]d", quoted(sheet), Column(column), first, last)
}

func quoted(sheet string) string { return "'" + strings.ReplaceAll(sheet, "'", "''") + "'" }

type book struct {
	*excelize.File
	styles map[styleKey]int
}

// Write writes a workbook of the sheets, with a title among its properties.
func Write(w io.Writer, title string, sheets ...Sheet) error {
	b := book{excelize.NewFile(), map[styleKey]int{}}
	defer b.Close()
	if err := b.SetDocProps(&excelize.DocProperties{Title: title, Creator: "pipeplan"}); err != nil {
		return err
	}
	if err := b.SetSheetName(b.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	for _, s := range sheets[1:] {
		if _, err := b.NewSheet(s.Name); err != nil {
			return err
		}
	}
	for i := range sheets {
		if err := b.writeSheet(&sheets[i]); err != nil {
			return fmt.Errorf("sheet %s: %w", sheets[i].Name, err)
		}
	}
	return b.writeInOrder(w)
}

func (b book) writeSheet(s *Sheet) error {
	widths, rows := s.measure()
	extent := fmt.Sprint("A1:", Column(len(widths)-1), rows) // some readers go no further than this says
	if err := errors.Join(b.addFilterAndLists(s), b.setUpPage(s, widths), b.addCharts(s), b.SetSheetDimension(s.Name, extent)); err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	for i := len(widths); i > 0; i-- { // excelize lists each new column first, and Excel wants them in order
		if err := stream.SetColWidth(i, i, widths[i-1]); err != nil {
			return err
		}
	}
	number := 0
	for row := range s.Rows {
		number++
		if err := b.writeRow(stream, number, row, widths, number == s.HeaderRow); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// widestColumn stops one long name from pushing the others off the page.
const widestColumn = 45

func (s *Sheet) measure() (widths []float64, rows int) {
	widths = append(widths, s.Widths...)
	for row := range s.Rows {
		rows++
		column := 0
		for _, cell := range row {
			for len(widths) < column+max(cell.Span, 1) {
				widths = append(widths, 12)
			}
			if cell.Span <= 1 {
				widths[column] = max(widths[column], min(math.Ceil(cell.width())+3, widestColumn))
			}
			column += max(cell.Span, 1)
		}
	}
	return widths, rows
}

func (b book) writeRow(stream *excelize.StreamWriter, number int, row []Cell, widths []float64, filters bool) error {
	values := make([]any, 0, len(widths))
	height := 9.0 // of an empty row, which only spaces blocks apart
	for _, cell := range row {
		style, err := b.styleOf(cell)
		if err != nil {
			return err
		}
		if x, ok := cell.Value.(float64); ok {
			switch {
			case math.IsNaN(x) || math.IsInf(x, 0):
				cell.Value = nil
			case x == 0:
				cell.Value = 0 // never -0
			}
		}
		first, width := len(values), widths[len(values)]
		values = append(values, excelize.Cell{StyleID: style, Formula: cell.Formula, Value: cell.Value})
		for range cell.Span - 1 {
			width += widths[len(values)]
			values = append(values, excelize.Cell{StyleID: style})
		}
		if cell.Span > 1 {
			if err := stream.MergeCell(fmt.Sprint(Column(first), number), fmt.Sprint(Column(len(values)-1), number)); err != nil {
				return err
			}
		}
		height = max(height, cell.height(width))
	}
	if filters {
		height += 13 // a line for the filter buttons
	}
	return stream.SetRow(fmt.Sprint("A", number), values, excelize.RowOpts{Height: math.Ceil(height)})
}

func (b book) styleOf(cell Cell) (int, error) {
	_, text := cell.Value.(string)
	key := styleKey{cell.Format, cell.Look, cell.Wrap, text}
	if id, known := b.styles[key]; known {
		return id, nil
	}
	id, err := b.NewStyle(key.style())
	b.styles[key] = id
	return id, err
}
