package layers

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// maxNameLength is the most characters in a name or a label.
const maxNameLength = 255

// alreadyReported is the problem of a cell whose cause has its error elsewhere.
const alreadyReported = "already reported"

func plain(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// isErrorText knows a spreadsheet's errors, in English and Portuguese, as a CSV file holds them.
func isErrorText(text string) bool {
	return text[0] == '#' && slices.Contains([]string{"#N/A", "#N/D", "#DIV/0!", "#REF!", "#VALUE!", "#VALOR!", "#NAME?", "#NOME?",
		"#NUM!", "#NÚM!", "#NULL!", "#NULO!", "#SPILL!", "#CALC!"}, text)
}

// unusable says why no column can take a cell, or returns "".
func unusable(cell grid.Cell) string {
	switch {
	case cell.Kind == grid.Error || cell.Kind == grid.Text && isErrorText(cell.Text):
		return "holds the error " + cell.Text + "; mend its formula, or type a value"
	case cell.Kind == grid.Uncomputed:
		return "has a formula with no stored value, which cannot be computed here: " + cell.Text + "; open the workbook in Excel or LibreOffice, and save it"
	}
	return ""
}

// number reads a cell that is not blank, in the scenario's unit.
func (r *reader) number(s *source, f *field, row grid.Row, cell grid.Cell) (x float64, problem string) {
	if problem = unusable(cell); problem != "" {
		return 0, problem
	}
	switch cell.Kind {
	case grid.Text:
		return r.textNumber(s, f, row, cell.Text)
	case grid.Date:
		return 0, "is a date or a time (" + cell.Text + "), not a number; format the cell as a number, and type it again"
	case grid.Boolean:
		return 0, cell.Text + " is not a number"
	}
	x, err := strconv.ParseFloat(cell.Text, 64)
	switch {
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return 0, quote(cell.Text) + " is not a finite number"
	case cell.Kind == grid.Percent && f.Dimension == quantity.Share:
		return x, ""
	case cell.Kind == grid.PercentSign && f.Dimension == quantity.Share:
		return quantity.Percent.Convert(x), ""
	case f.Dimension == quantity.Volume && x != 0 && (cell.Kind == grid.PercentSign || cell.Kind == grid.Percent && math.Abs(x) <= 1):
		return 0, cell.Text + " is shown as a percentage, and this is a volume; type it in " + f.Dimension.Accepted()
	}
	return f.unit.Convert(x), ""
}

func (r *reader) textNumber(s *source, f *field, row grid.Row, text string) (x float64, problem string) {
	n, d := quantity.ParseNumber(text, f.Dimension), &s.input.decimal
	convention := d.Convention
	switch {
	case n.Valid == [2]bool{} && isDash(text):
		return 0, quote(text) + " is not a number; if it stands for 0, type 0 (Excel's Accounting format saves 0 as a dash in CSV; the Number format does not)"
	case n.Valid == [2]bool{}:
		return 0, quote(text) + " is not a number"
	case n.Ambiguous() && (d.refused || !d.settled):
		if !d.refused { // a formula's result, which the census did not see
			r.refuseAmbiguous(tally{1, sample{s.cell(row.Number, f.at), f.Name[schema.English], text, n.Value}}, d, noEvidence)
		}
		return 0, alreadyReported
	case !n.Valid[convention] && !d.settled:
		convention = convention.Other()
	case !n.Valid[convention]:
		return 0, fmt.Sprintf("%s has a decimal %s, and this input is read with a decimal %s, going by %s; write all its numbers one way",
			quote(text), convention.Other(), convention, d.reason)
	}
	if !n.Unit.Fits(f.Dimension) || n.Unit.Dimension == quantity.Money && n.Unit.Converts() {
		return 0, quote(text) + " has the wrong kind of unit; use " + f.Dimension.Accepted()
	}
	if n.Unit.Currency != "" {
		r.checkCurrency(n.Unit.Currency, s.cell(row.Number, f.at), f.Column)
	}
	if n.Unit.Dimension == f.Dimension && f.Dimension != quantity.Money { // the cell's own unit stands in for the heading's
		return n.Unit.Convert(n.Value[convention]), ""
	}
	return f.unit.Convert(n.Value[convention]), ""
}

// currency is the first currency that a heading or a cell named.
type currency struct {
	code     string
	at       place
	reported []string
}

func (r *reader) checkCurrency(code string, at place, column *schema.Column) {
	switch first := &r.currency; {
	case code == "" || code == first.code || slices.Contains(first.reported, code):
	case first.code == "":
		first.code, first.at = code, at
	default:
		r.fail(at, column.Name[schema.English], "is in %s, and %s is in %s; no exchange rate is known, so give all money in one currency", code, first.at.seenFrom(at), first.code)
		first.reported = append(first.reported, code)
	}
}

// text reads a name or a label from a cell that is not blank.
func text(f *field, cell grid.Cell) (text, problem string) {
	if problem = unusable(cell); problem != "" {
		return "", problem
	}
	switch cell.Kind {
	case grid.Text, grid.Boolean:
	case grid.Date:
		if f.List != schema.NoList {
			return "", "is a date (" + cell.Text + "), not a name; format the cell as text, and type it again"
		}
	default: // a name such as 101, which may be stored as 101.0
		if x, err := strconv.ParseFloat(cell.Text, 64); err == nil {
			cell.Text = plain(quantity.Round(x, quantity.SpreadsheetDigits))
		}
	}
	text, ok := names.OneLine(cell.Text)
	switch {
	case !ok:
		return "", quote(text) + " holds a control character; type it again"
	case utf8.RuneCountInString(text) > maxNameLength:
		return "", fmt.Sprintf("%s is longer than %d characters, which is the limit", quote(text), maxNameLength)
	case f.List == schema.KindNames:
		return kind(text)
	}
	return text, ""
}

func kind(text string) (kind, problem string) {
	kind, known := schema.KindNamed(text)
	if known {
		return kind, ""
	}
	var valid []string
	for _, k := range schema.Kinds {
		valid = append(valid, slices.Compact(k[:])...)
	}
	nearest, _ := domain.NearestName(text, valid)
	return "", fmt.Sprintf("%s is not a kind of base (%s); the nearest is %s", quote(text), strings.Join(valid, ", "), quote(nearest))
}

// nameList gives every spelling of a name one entry. Declarations are read first, so an entry shows the name as it was declared.
type nameList struct {
	bySpelling, byKey map[string]int32
	entries           []entry
}

type entry struct {
	name     string
	declared bool
}

func (l *nameList) add(name string) int32 {
	if l.byKey == nil {
		l.bySpelling, l.byKey = map[string]int32{}, map[string]int32{}
	}
	name = strings.Clone(name) // so that the scenario does not keep the whole file alive
	key := names.Key(name)
	id, known := l.byKey[key]
	if !known {
		id = int32(len(l.entries))
		l.byKey[key], l.entries = id, append(l.entries, entry{name: name})
	}
	l.bySpelling[name] = id
	return id
}

func (l *nameList) declared(name string) bool {
	id, known := l.byKey[names.Key(name)]
	return known && l.entries[id].declared
}

// name reads a cell of a column of names, and returns its entry.
func (r *reader) name(f *field, cell grid.Cell) (id int32, problem string) {
	list := &r.lists[f.List]
	if id, known := list.bySpelling[cell.Text]; known && cell.Kind == grid.Text {
		return id, ""
	}
	name, problem := text(f, cell)
	if problem != "" {
		return 0, problem
	}
	return list.add(name), ""
}
