package grid

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/efp"
)

// Excelize computes some formulas wrongly, and gives no error. Those that can be said another way
// are mended before it sees them, and the others are refused.

// takesRanges are the functions that may be given several cells. Elsewhere excelize uses the first alone.
var takesRanges = strings.Fields(`AND AVERAGE AVERAGEIF AVERAGEIFS COLUMNS COUNT COUNTA COUNTBLANK COUNTIF COUNTIFS HLOOKUP INDEX LARGE LOOKUP
	MATCH MAX MAXIFS MEDIAN MIN MINIFS OR PRODUCT ROWS SMALL STDEV SUBTOTAL SUM SUMIF SUMIFS SUMPRODUCT SUMSQ VLOOKUP XLOOKUP`)

// wrapping goes around a function's first argument.
type wrapping struct{ before, after string }

var (
	inwards   = wrapping{"(", ")*0.9999999999999"}
	outwards  = wrapping{"(", ")*1.0000000000001"}
	sixPlaces = wrapping{"ROUND((", ")*1000000,0)/1000000"}
)

// steadied are the functions that must take 1000*1.1 for 1100, as a spreadsheet does, and not for 1100.0000000000002.
var steadied = map[string]wrapping{"ROUNDUP": inwards, "ROUNDDOWN": outwards, "TRUNC": outwards,
	"INT": sixPlaces, "CEILING": sixPlaces, "FLOOR": sixPlaces, "CEILING.MATH": sixPlaces, "FLOOR.MATH": sixPlaces}

// emptyIsZero are the functions in which an argument that is left empty means 0.
var emptyIsZero = strings.Fields("HLOOKUP IF IFERROR MATCH ROUND ROUNDDOWN ROUNDUP VLOOKUP")

// call is a function, or a bracket, that is open.
type call struct {
	name   string
	commas int
	ranges []source // the arguments that are references
}

// mender writes a formula out again, token by token.
type mender struct {
	book    *Workbook
	sheet   *Sheet
	tokens  []efp.Token
	calls   []call
	text    strings.Builder
	changed bool
}

// mend returns what excelize must be given in place of a formula, or "" if the formula will do.
func (w *Workbook) mend(sheet *Sheet, tokens []efp.Token) (string, error) {
	m := mender{book: w, sheet: sheet, tokens: tokens, calls: []call{{}}}
	for i := range tokens {
		if err := m.write(i); err != nil {
			return "", err
		}
	}
	if !m.changed {
		return "", nil
	}
	return m.text.String(), nil
}

func (m *mender) at(i int) efp.Token {
	if i < 0 || i >= len(m.tokens) {
		return efp.Token{}
	}
	return m.tokens[i]
}

func (m *mender) add(text string) {
	m.text.WriteString(text)
	m.changed = true
}

func startsArgument(before efp.Token) bool {
	return before.TType == efp.TokenTypeArgument || before.TType == efp.TokenTypeFunction && before.TSubType == efp.TokenSubTypeStart
}

func endsArgument(after efp.Token) bool {
	return after.TType == efp.TokenTypeArgument || after.TType == efp.TokenTypeFunction && after.TSubType == efp.TokenSubTypeStop
}

func (m *mender) write(i int) error {
	token, open := m.tokens[i], &m.calls[len(m.calls)-1]
	if before := m.at(i - 1); endsArgument(token) {
		if startsArgument(before) && (before.TType == efp.TokenTypeArgument || token.TType == efp.TokenTypeArgument) {
			if !slices.Contains(emptyIsZero, open.name) {
				return fmt.Errorf("it leaves an argument of %s empty", open.name)
			}
			m.add("0")
		}
		if wrap, found := steadied[open.name]; found && open.commas == 0 {
			m.add(wrap.after)
		}
	}
	switch {
	case token.TSubType == efp.TokenSubTypeStart:
		m.openCall(token.TValue)
	case token.TSubType == efp.TokenSubTypeStop && len(m.calls) > 1:
		m.text.WriteByte(')')
		m.calls = m.calls[:len(m.calls)-1]
		return open.checkShapes()
	case token.TSubType == efp.TokenSubTypeUnion || token.TSubType == efp.TokenSubTypeIntersection:
		return errors.New("it joins or intersects ranges")
	case token.TSubType == efp.TokenSubTypeRange:
		return m.writeReference(i, open)
	case token.TSubType == efp.TokenSubTypeText:
		m.text.WriteString(`"` + strings.ReplaceAll(token.TValue, `"`, `""`) + `"`)
	case token.TType == efp.TokenTypeArgument:
		open.commas++
		m.text.WriteByte(',')
	case i == 0 && token.TValue == "+":
		m.add("")
	default:
		m.text.WriteString(token.TValue)
	}
	return nil
}

func (m *mender) openCall(written string) {
	name := strings.ToUpper(strings.TrimPrefix(written, "_xlfn."))
	m.text.WriteString(name + "(")
	m.changed = m.changed || !strings.HasSuffix(written, name)
	m.calls = append(m.calls, call{name: name})
	if wrap, found := steadied[name]; found {
		m.add(wrap.before)
	}
}

func (m *mender) writeReference(i int, open *call) error {
	reference := m.tokens[i].TValue
	used, err := m.book.locate(m.sheet, reference)
	if err != nil {
		return err
	}
	whole := startsArgument(m.at(i-1)) && endsArgument(m.at(i+1))
	if whole {
		open.ranges = append(open.ranges, used)
	}
	if (used.top != used.bottom || used.left != used.right) && !(whole && slices.Contains(takesRanges, open.name)) {
		return fmt.Errorf("it computes with %s as an array", reference)
	}
	if open.name == "SUBTOTAL" && m.book.subtotalSkips(used) {
		return fmt.Errorf("SUBTOTAL may leave out some rows of %s", reference)
	}
	if bang := strings.LastIndexByte(reference, '!'); bang >= 0 {
		reference = "'" + strings.ReplaceAll(reference[:bang], "'", "''") + "'" + reference[bang:]
	}
	m.text.WriteString(reference)
	// To excelize a blank cell equals 0, but not "".
	if m.comparesWithEmpty(i+1, i+2) || m.comparesWithEmpty(i-1, i-2) && m.at(i+1).TSubType != efp.TokenSubTypeMath {
		m.add(`&""`)
	}
	return nil
}

func (m *mender) comparesWithEmpty(operator, operand int) bool {
	sign, other := m.at(operator), m.at(operand)
	return sign.TType == efp.TokenTypeOperatorInfix && (sign.TValue == "=" || sign.TValue == "<>") &&
		other.TSubType == efp.TokenSubTypeText && other.TValue == ""
}

// checkShapes refuses a range to add up that a spreadsheet would stretch to the size of the one that is tested.
func (c *call) checkShapes() error {
	if c.name != "SUMIF" && c.name != "AVERAGEIF" || len(c.ranges) < 2 {
		return nil
	}
	tested, added := c.ranges[0], c.ranges[len(c.ranges)-1]
	if c.commas == 2 && (tested.bottom-tested.top != added.bottom-added.top || tested.right-tested.left != added.right-added.left) {
		return fmt.Errorf("the two ranges of %s differ in size", c.name)
	}
	return nil
}

// subtotalSkips reports whether a range has a hidden row or another SUBTOTAL, which excelize would add in.
func (w *Workbook) subtotalSkips(used source) bool {
	for row, cell := range used.cells {
		if row.Hidden || cell.formula && strings.Contains(w.results[used.one(row, cell)].formula, "SUBTOTAL") {
			return true
		}
	}
	return false
}

// replaceFormula gives a cell another formula. Excelize would drop those that are shared with it,
// so first each cell of the sheet gets its own.
func (w *Workbook) replaceFormula(sheet *Sheet, name, formula string) error {
	if !sheet.unshared {
		sheet.unshared = true
		var own [][2]string
		for row, cell := range (source{sheet, area{0, 0, lastRow, maxColumns}}).cells {
			if cell.formula {
				at := CellName(int(row.Number), int(cell.Column))
				text, err := w.file.GetCellFormula(sheet.Name, at)
				if err != nil {
					return err
				}
				own = append(own, [2]string{at, text})
			}
		}
		for _, cell := range own {
			if err := w.file.SetCellFormula(sheet.Name, cell[0], cell[1]); err != nil {
				return err
			}
		}
	}
	return w.file.SetCellFormula(sheet.Name, name, formula)
}
