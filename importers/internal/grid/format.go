package grid

import (
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// number tells what a stored number is in a cell of the given style. A date becomes its ISO text.
func (w *Workbook) number(stored string, style int) (string, Kind) {
	kind := Number
	if style < len(w.formats) {
		kind = w.formats[style]
	}
	if kind != Date {
		return stored, kind
	}
	properties := w.file.WorkBook.WorkbookPr
	serial, _ := strconv.ParseFloat(stored, 64)
	if date, err := excelize.ExcelDateToTime(serial, properties != nil && properties.Date1904); err == nil && serial >= 366 {
		stored = date.Format(time.DateOnly)
	}
	return stored, Date
}

// numberFormats tells, for each cell style, what kind of number it shows.
func numberFormats(file *excelize.File) []Kind {
	if file.Styles == nil || file.Styles.CellXfs == nil {
		return nil
	}
	custom := map[int]Kind{}
	if file.Styles.NumFmts != nil {
		for _, format := range file.Styles.NumFmts.NumFmt {
			custom[format.NumFmtID] = customFormat(format.FormatCode)
		}
	}
	kinds := make([]Kind, len(file.Styles.CellXfs.Xf))
	for i, style := range file.Styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		kind, isCustom := custom[id]
		switch { // the built-in formats of ECMA-376 part 1, 18.8.30
		case isCustom:
			kinds[i] = kind
		case id == 9 || id == 10:
			kinds[i] = Percent
		case 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58:
			kinds[i] = Date
		default:
			kinds[i] = Number
		}
	}
	return kinds
}

// customFormat reads the first section of a format code. Letters are date parts only in a code with no digits of a number.
func customFormat(code string) Kind {
	var live, literal strings.Builder
	for i := 0; i < len(code) && code[i] != ';'; i++ {
		switch c := code[i]; c {
		case '"':
			text, _, _ := strings.Cut(code[i+1:], `"`)
			literal.WriteString(text)
			i += len(text) + 1
		case '[':
			text, _, _ := strings.Cut(code[i+1:], "]")
			if strings.Trim(text, "hHmMsS") == "" { // elapsed time, not a colour or a currency
				live.WriteString(text)
			}
			i += len(text) + 1
		case '\\', '_', '*':
			if i++; c == '\\' && i < len(code) {
				literal.WriteByte(code[i])
			}
		default:
			live.WriteByte(c)
		}
	}
	symbols := strings.ReplaceAll(strings.ToLower(live.String()), "general", "0")
	switch {
	case strings.Contains(symbols, "%"):
		return Percent
	case strings.Contains(literal.String(), "%"):
		return PercentSign
	case strings.ContainsAny(symbols, "ymdhs") && (strings.Contains(symbols, ":") || !strings.ContainsAny(symbols, "0#?")):
		return Date
	}
	return Number
}
