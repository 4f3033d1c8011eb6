package reports

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/reports/internal/xlsx"
)

// A table on a sheet of its own has a title, a note, its totals and its header, in that order.
// With the totals above them, rows can be sorted, filtered and added freely.
const (
	tableHeaderRow = 4
	tableFirstRow  = 5
)

// reachOf is the last row that totals and lists cover, which leaves room for rows added by hand.
func reachOf(rows int) int { return min(tableHeaderRow+rows+1000, xlsx.LastRow) }

type tableColumn struct {
	heading string
	format  xlsx.Format
	summed  bool
	prose   float64 // the width of a column of long text, which folds
	span    int
	look    xlsx.Look
}

// table is rows of values under columns. A value is a string, a float64, a formula or nil.
type table struct {
	columns []tableColumn
	rows    int
	row     func(i int) ([]any, severity)
}

// formula is a calculation with its result.
type formula struct {
	text  string
	value float64
}

func textColumn(heading string) tableColumn { return tableColumn{heading: heading} }

func numberColumn(heading string, format xlsx.Format) tableColumn {
	return tableColumn{heading: heading, format: format}
}

func summedColumn(heading string, format xlsx.Format) tableColumn {
	return tableColumn{heading: heading, format: format, summed: true}
}

func (t table) header() []xlsx.Cell {
	cells := make([]xlsx.Cell, len(t.columns))
	for i, c := range t.columns {
		cells[i] = xlsx.Cell{Value: c.heading, Format: xlsx.Format{Numeric: c.format.Numeric}, Look: xlsx.Header, Wrap: true, Span: c.span}
	}
	return cells
}

func (t table) cells(i int) []xlsx.Cell {
	values, level := t.row(i)
	cells := make([]xlsx.Cell, len(t.columns))
	for i, c := range t.columns {
		cell := xlsx.Cell{Value: values[i], Format: c.format, Look: c.look, Wrap: c.prose > 0, Span: c.span}
		if f, ok := values[i].(formula); ok {
			cell.Formula, cell.Value = f.text, f.value
		}
		if level != fine {
			cell.Look = [...]xlsx.Look{warning: xlsx.Warning, alarm: xlsx.Alarm}[level]
		}
		cells[i] = cell
	}
	return cells
}

// totals sums the columns that ask for it. pattern is a formula with %s for the range of rows first to last.
func (t table) totals(label, pattern string, first, last int) []xlsx.Cell {
	if !slices.ContainsFunc(t.columns, func(c tableColumn) bool { return c.summed }) {
		return nil
	}
	sums := make([]float64, len(t.columns))
	for i := range t.rows {
		for column, cell := range t.cells(i) {
			if x, ok := cell.Value.(float64); ok {
				sums[column] += x
			}
		}
	}
	cells := make([]xlsx.Cell, len(t.columns))
	for i, c := range t.columns {
		cells[i] = xlsx.Cell{Look: xlsx.Total, Format: c.format}
		if c.summed {
			cells[i].Value = tidy(sums[i])
			cells[i].Formula = fmt.Sprintf(pattern, fmt.Sprintf("%s%d:%[1]s%[3]d", xlsx.Column(i), first, last))
		}
	}
	cells[0].Value = label
	return cells
}

// sheet gives the table a sheet of its own, with filters, and totals that follow them.
func (t table) sheet(name, title, note string) xlsx.Sheet {
	width := len(t.columns)
	widths := make([]float64, width)
	for i, c := range t.columns {
		widths[i] = max(c.prose, 13, min(float64(len(c.heading))/2+4, 24)) // a heading should take about two lines
	}
	top := [][]xlsx.Cell{{wide(title, xlsx.Title, width)}, {wide(note, xlsx.Note, width)},
		t.totals("Total", "SUBTOTAL(9,%s)", tableFirstRow, reachOf(t.rows)), t.header()}
	return xlsx.Sheet{Name: name, Widths: widths, HeaderRow: tableHeaderRow,
		Filter: fmt.Sprintf("A%d:%s%d", tableHeaderRow, xlsx.Column(width-1), tableHeaderRow+max(t.rows, 1)),
		Rows: func(yield func([]xlsx.Cell) bool) {
			for _, row := range top {
				if !yield(row) {
					return
				}
			}
			for i := 0; i < t.rows && yield(t.cells(i)); i++ {
			}
		}}
}

// wide is text across so many columns.
func wide(text string, look xlsx.Look, columns int) xlsx.Cell {
	return xlsx.Cell{Value: text, Look: look, Wrap: true, Span: columns}
}

// blocks is a sheet of several short tables and paragraphs, one below the other.
type blocks struct {
	widths []float64
	rows   [][]xlsx.Cell
}

func (b *blocks) add(cells ...xlsx.Cell) { b.rows = append(b.rows, cells) }

func (b *blocks) text(text string, look xlsx.Look) { b.add(wide(text, look, len(b.widths))) }

func (b *blocks) heading(text string) {
	b.add()
	b.text(text, xlsx.Heading)
}

func (b *blocks) banner(text string, level severity) {
	b.text(text, [...]xlsx.Look{xlsx.GoodBanner, xlsx.WarningBanner, xlsx.AlarmBanner}[level])
}

func (b *blocks) table(t table) {
	b.add(t.header()...)
	first := len(b.rows) + 1
	for i := range t.rows {
		b.add(t.cells(i)...)
	}
	if totals := t.totals("Total", "SUM(%s)", first, len(b.rows)); totals != nil && t.rows > 0 {
		b.add(totals...)
	}
}

func (b *blocks) sheet(name string) xlsx.Sheet {
	return xlsx.Sheet{Name: name, Widths: b.widths, Rows: slices.Values(b.rows)}
}

// moneyFormat shows whole units where a plan's transport cost is large, and decimals where it is not.
func moneyFormat(transportCost float64) xlsx.Format {
	if transportCost == 0 || transportCost >= 1e5 {
		return xlsx.Number(0)
	}
	return xlsx.Number(max(decimalsFor(transportCost), 2))
}

// volumeFormat shows decimals only where lots are small enough for them to matter.
func volumeFormat(lot float64) xlsx.Format {
	if lot >= 10 && lot == math.Trunc(lot) {
		return xlsx.Number(0)
	}
	return xlsx.Number(max(decimalsFor(lot)-1, 2))
}

// blankIfZero keeps a column of exceptions clear of zeros.
func blankIfZero(x float64) any {
	if x == 0 {
		return nil
	}
	return x
}

// exactDecimals is how many decimals show a setting as it was typed.
func exactDecimals(x float64) int {
	_, fraction, _ := strings.Cut(strconv.FormatFloat(tidy(x), 'f', -1, 64), ".")
	return min(len(fraction), 12)
}
