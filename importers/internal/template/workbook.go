package template

import (
	"errors"
	"io"
	"math"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
	"github.com/xuri/excelize/v2"
)

// book is a template being written. It gathers excelize's errors, so that each step need not.
type book struct {
	*excelize.File
	scenario *domain.Scenario
	language schema.Language
	styles   styles
	err      error
}

func (b *book) check(err error) { b.err = errors.Join(b.err, err) }

func (b *book) say(text schema.Text) string { return text[b.language] }

// Workbook writes a guide, and a sheet for each table with units, notes and drop-down lists.
func Workbook(w io.Writer, s *domain.Scenario, language schema.Language) error {
	b := &book{File: excelize.NewFile(), scenario: s, language: language}
	defer b.Close()
	b.addStyles()
	b.writeGuide()
	for _, table := range schema.Tables {
		b.writeTable(table)
	}
	b.writeLinks()
	if b.err != nil {
		return b.err
	}
	return b.writeInOrder(w)
}

// stream fills a sheet. Notes and lists must be on it already: excelize drops what is added later.
func (b *book) stream(sheet string, fill func(*excelize.StreamWriter)) {
	w, err := b.NewStreamWriter(sheet)
	if b.check(err); err == nil {
		fill(w)
		b.check(w.Flush())
	}
}

func (b *book) addSheet(name string) {
	_, err := b.NewSheet(name)
	b.check(err)
}

func (b *book) writeTable(table *schema.Table) {
	sheet := b.say(table.Name)
	b.addSheet(sheet)
	var header []any
	for i, column := range columns(table) {
		style := b.styles.optional
		if column.Required {
			style = b.styles.required
		}
		header = append(header, excelize.Cell{Value: b.label(column), StyleID: style})
		b.addNote(sheet, grid.CellName(1, i), b.columnNote(column))
		b.addList(table, column)
	}
	for i, column := range table.Settings {
		b.addNote(sheet, grid.CellName(i+2, 0), b.columnNote(column))
	}
	b.stream(sheet, func(w *excelize.StreamWriter) {
		for i, width := range b.widths(table) {
			b.check(w.SetColWidth(i+1, i+1, width))
			if table != schema.Settings {
				b.check(w.SetColStyle(i+1, i+1, b.cell(table.Columns[i], nil).StyleID))
			}
		}
		b.check(w.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
		b.check(w.SetRow("A1", header, excelize.RowOpts{Height: 21}))
		for i, column := range table.Settings {
			b.check(w.SetRow(grid.CellName(i+2, 0), []any{b.label(column), b.cell(column, setting(column, b.scenario))}))
		}
		if table == schema.Settings {
			return
		}
		number := 1
		for row := range records(table, b.scenario) {
			for i, value := range row {
				row[i] = b.cell(table.Columns[i], value)
			}
			number++
			b.check(w.SetRow(grid.CellName(number, 0), row))
		}
	})
}

// label is a column's name with its unit.
func (b *book) label(column *schema.Column) string {
	if unit := column.Unit(); unit != (schema.Text{}) {
		return b.say(column.Name) + " (" + b.say(unit) + ")"
	}
	return b.say(column.Name)
}

// cell styles a value. Names are formatted as text, so that 007 and 1-2 stay as they are typed,
// and shares as percentages, so that typing 95 gives 95%.
func (b *book) cell(column *schema.Column, value any) excelize.Cell {
	cell := excelize.Cell{Value: value}
	x, isNumber := value.(float64)
	if isNumber {
		cell.Value = quantity.Round(x, quantity.SpreadsheetDigits) // excelize would cut 0.29999999999999993 short
	}
	switch column.Dimension {
	case quantity.None:
		cell.StyleID = b.styles.text
	case quantity.Share:
		cell.StyleID = b.styles.percent
	case quantity.Tariff:
		cell.StyleID = b.styles.fraction
	case quantity.Angle:
	default:
		if cell.StyleID = b.styles.fraction; isNumber && x == math.Trunc(x) {
			cell.StyleID = b.styles.whole
		} else if !isNumber {
			cell.StyleID = 0 // shows whatever is typed in full
		}
	}
	for _, kind := range schema.Kinds {
		if column.List == schema.KindNames && value == kind[schema.English] {
			cell.Value = b.say(kind)
		}
	}
	return cell
}

func (b *book) widths(table *schema.Table) []float64 {
	const narrowest, widest, margin = 14, 50, 4
	widths := make([]float64, len(columns(table)))
	fit := func(i int, value any) {
		text, _ := value.(string)
		widths[i] = max(widths[i], narrowest, min(float64(utf8.RuneCountInString(text)+margin), widest))
	}
	for i, column := range columns(table) {
		fit(i, b.label(column))
		if column.List != schema.NoList {
			widths[i] = max(widths[i], 20)
		}
	}
	if table == schema.Settings {
		return []float64{28, 28}
	}
	for row := range records(table, b.scenario) {
		for i, value := range row {
			fit(i, value)
		}
	}
	return widths
}

func (b *book) columnNote(column *schema.Column) string {
	note := b.say(column.Note)
	switch {
	case column.Default != (schema.Text{}):
		return note + "\n" + b.say(schema.Text{"Blank: ", "Em branco: "}) + b.say(column.Default) + "."
	case !column.Required:
		return note + "\n" + b.say(schema.Text{"Optional.", "Opcional."})
	case column.Key || column.List != schema.NoList || column.Dimension != quantity.None:
		return note + "\n" + b.say(schema.Text{"Required.", "Obrigatório."})
	}
	return note
}

func (b *book) addNote(sheet, cell, text string) {
	b.check(b.AddComment(sheet, excelize.Comment{Cell: cell, Author: "pipeplan", Text: text, Width: 300, Height: 110}))
}

// styles are the indexes of the template's cell styles.
type styles struct{ title, wrapped, required, optional, text, whole, fraction, percent int }

func (b *book) addStyles() {
	add := func(style excelize.Style) int {
		id, err := b.NewStyle(&style)
		b.check(err)
		return id
	}
	heading := func(fill, ink string) int {
		return add(excelize.Style{Font: &excelize.Font{Family: "Calibri", Size: 11, Bold: true, Color: ink}, Alignment: &excelize.Alignment{Vertical: "center"},
			Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{fill}}})
	}
	b.styles = styles{
		title:    add(excelize.Style{Font: &excelize.Font{Family: "Calibri", Bold: true, Size: 15, Color: "1F3864"}}),
		wrapped:  add(excelize.Style{Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}}),
		required: heading("1F3864", "FFFFFF"),
		optional: heading("D9E2F3", "1F3864"),
		text:     add(excelize.Style{NumFmt: 49}),
		whole:    add(excelize.Style{NumFmt: 3}),
		fraction: add(excelize.Style{CustomNumFmt: new("#,##0.00####")}),
		percent:  add(excelize.Style{CustomNumFmt: new("0.0#%")}),
	}
}
