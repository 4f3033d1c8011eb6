package grid

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"
)

// Limits on computing the formulas of one workbook.
const (
	maxFormulaTime  = 20 * time.Second
	maxFormulaDepth = 5000 // formulas that each need the next
)

var (
	errCircular    = errors.New("it depends on itself")
	errTooDeep     = fmt.Errorf("it ends a chain of more than %d formulas", maxFormulaDepth)
	errFormulaTime = fmt.Errorf("the workbook's formulas take more than %s", maxFormulaTime)
)

// calculator holds what is known of a workbook's formulas. Excelize reads a circular reference as 0,
// drops the errors of the cells that a formula uses, and takes the text "1.500" for one and a half,
// so each formula's sources are checked before its result is believed.
type calculator struct {
	results map[source]result
	checked map[source]error // ranges
	spent   time.Duration
}

// source is a cell or a range that a formula uses.
type source struct {
	sheet *Sheet
	area
}

// cells yields the cells that have a value, each with its row.
func (s source) cells(yield func(Row, Cell) bool) {
	rows := s.sheet.Rows
	for i, _ := s.sheet.RowAt(s.top); i < len(rows) && int(rows[i].Number) <= s.bottom; i++ {
		from, _ := rows[i].find(s.left)
		to, _ := rows[i].find(s.right + 1)
		for _, cell := range rows[i].Cells[from:to] {
			if !yield(rows[i], cell) {
				return
			}
		}
	}
}

func (s source) one(row Row, cell Cell) source {
	return source{s.sheet, area{int(row.Number), int(cell.Column), int(row.Number), int(cell.Column)}}
}

type result struct {
	formula string // in capitals
	text    string
	err     error
}

func (w *Workbook) compute(sheet *Sheet, row, column int) (string, Kind) {
	if w.results == nil {
		w.results, w.checked = map[source]result{}, map[source]error{}
	}
	w.Computed++
	text, err := w.evaluate(sheet, row, column, 0)
	switch {
	case err != nil && strings.HasPrefix(err.Error(), "#"):
		return err.Error(), Error
	case err != nil:
		return err.Error(), Uncomputed
	case text == "TRUE" || text == "FALSE":
		return text, Boolean
	}
	if text = strings.TrimSpace(text); text == "" {
		return "", Blank
	}
	// Excelize does not say whether a result is text, but it writes no number as "007" or "1.500".
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || text != strconv.FormatFloat(x, 'f', -1, 64) && !strings.Contains(text, "E") {
		return text, Text
	}
	style, _ := w.file.GetCellStyle(sheet.Name, CellName(row, column))
	return w.number(text, style)
}

func (w *Workbook) evaluate(sheet *Sheet, row, column, depth int) (string, error) {
	key, name := source{sheet, area{row, column, row, column}}, CellName(row, column)
	if known, found := w.results[key]; found {
		return known.text, known.err
	}
	if depth > maxFormulaDepth {
		return "", errTooDeep
	}
	w.results[key] = result{err: errCircular}
	formula, err := w.timed(func() (string, error) { return w.file.GetCellFormula(sheet.Name, name) })
	parser := efp.ExcelParser()
	tokens, mended, text := parser.Parse(formula), "", ""
	if len(tokens) > 0 && tokens[0].TValue == "=" {
		tokens = tokens[1:]
	}
	if err == nil {
		err = w.checkSources(sheet, tokens, depth)
	}
	if err == nil {
		mended, err = w.mend(sheet, tokens)
	}
	if err == nil {
		text, err = w.timed(func() (string, error) {
			if mended != "" {
				if err := w.replaceFormula(sheet, name, mended); err != nil {
					return "", err
				}
			}
			return w.file.CalcCellValue(sheet.Name, name, excelize.Options{RawCellValue: true})
		})
	}
	if err == nil && strings.HasPrefix(text, "#") {
		err = errors.New(text)
	}
	w.results[key] = result{strings.ToUpper(formula), text, err}
	return text, err
}

// timed runs excelize within the time that is left. A call that overruns is abandoned, and is the last.
func (w *Workbook) timed(call func() (string, error)) (string, error) {
	if w.spent >= maxFormulaTime {
		return "", errFormulaTime
	}
	done, start := make(chan result, 1), time.Now()
	go func() {
		defer func() {
			if recover() != nil {
				done <- result{err: errors.New("it is malformed")}
			}
		}()
		text, err := call()
		done <- result{text: text, err: err}
	}()
	select {
	case r := <-done:
		w.spent += time.Since(start)
		return r.text, r.err
	case <-time.After(maxFormulaTime - w.spent):
		w.spent = maxFormulaTime
		return "", errFormulaTime
	}
}

func (w *Workbook) checkSources(sheet *Sheet, tokens []efp.Token, depth int) error {
	for _, token := range tokens {
		if token.TType != efp.TokenTypeOperand || token.TSubType != efp.TokenSubTypeRange {
			continue
		}
		used, err := w.locate(sheet, token.TValue)
		if err != nil {
			return err
		}
		err, done := w.checked[used]
		if !done {
			err = w.checkArea(used, depth)
			w.checked[used] = err
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// locate finds a reference such as "A2", "forecast!A:B" or a defined name.
func (w *Workbook) locate(sheet *Sheet, reference string) (source, error) {
	target := reference
	for _, defined := range w.file.GetDefinedName() {
		if strings.EqualFold(defined.Name, reference) && (defined.Scope == sheet.Name || defined.Scope == "Workbook" && target == reference) {
			target = defined.RefersTo
		}
	}
	bang := strings.LastIndexByte(target, '!')
	cells, ok := parseArea(target[bang+1:])
	if ok && bang < 0 {
		return source{sheet, cells}, nil
	}
	for _, tab := range w.Tabs {
		if ok && strings.EqualFold(tab.Name, strings.Trim(target[:bang], "'")) {
			other, err := w.Sheet(tab)
			return source{other, cells}, err
		}
	}
	return source{}, fmt.Errorf("it uses %s, which is no plain range of this workbook", reference)
}

func (w *Workbook) checkArea(used source, depth int) error {
	for row, cell := range used.cells {
		number, column, fault := int(row.Number), int(cell.Column), ""
		switch {
		case cell.formula:
			if _, err := w.evaluate(used.sheet, number, column, depth+1); err != nil {
				return err
			}
		case cell.Kind == Error:
			fault = "the error " + cell.Text
		case cell.Kind == Text && strings.ContainsAny(cell.Text, ".,") && strings.Trim(cell.Text, "0123456789.,-") == "":
			fault = "a number stored as text, " + cell.Text
		}
		if fault != "" {
			return fmt.Errorf("it uses %s!%s, which holds %s", used.sheet.Name, CellName(number, column), fault)
		}
	}
	return nil
}
