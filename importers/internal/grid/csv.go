package grid

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/names"
)

// HeaderRows is how many rows with values may come before a header.
const HeaderRows = 100

// ReadCSV reads a CSV file in any common encoding, separator and line end. Titles may hold any
// separator, so findHeader judges each: given the first rows, it returns the header and how good it is.
func ReadCSV(data []byte, findHeader func(*Sheet) (row, score int)) (*Sheet, error) {
	if err := refuseOtherFormats(data); err != nil {
		return nil, err
	}
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	if head := text[:min(len(text), 1024)]; 4*strings.Count(head, "\x00") > len(head) {
		return nil, errors.New("is not text, so it is no CSV file; save the table as CSV or .xlsx")
	}
	text, separator := cutSeparatorLine(strings.TrimSuffix(text, "\x1a")) // DOS ends a file with ^Z
	if separator == 0 {
		separator = chooseSeparator(text, findHeader)
	}
	rows, err := parseCSV(text, separator, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return &Sheet{Rows: rows, Separator: separator}, nil
}

// cutSeparatorLine takes off a first line such as "sep=;", which Excel obeys and does not show.
func cutSeparatorLine(text string) (rest string, separator byte) {
	end := strings.IndexAny(text, "\r\n")
	line := strings.TrimPrefix(text[:max(end, 0)], `"`)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || !strings.Contains(",;\t|", line[4:5]) {
		return text, 0
	}
	return text[end+lineEndSize(text[end:]):], line[4]
}

func lineEndSize(text string) int {
	if strings.HasPrefix(text, "\r\n") {
		return 2
	}
	return 1
}

// chooseSeparator returns 0 if the header has one column: a comma is then part of a name.
func chooseSeparator(text string, findHeader func(*Sheet) (row, score int)) (best byte) {
	bestScore := 0
	for _, separator := range []byte{',', ';', '\t', '|'} {
		if strings.IndexByte(text, separator) < 0 {
			continue
		}
		head, _ := parseCSV(text, separator, HeaderRows+2) // a fault shows when the whole file is read
		if row, score := findHeader(&Sheet{Rows: head}); score > bestScore && head[row].Fields > 1 {
			best, bestScore = separator, score
		}
	}
	return best
}

// parseCSV reads up to limit rows. Unlike encoding/csv, it takes a lone CR for a line end, allows
// spaces around quotes, and copies no field.
func parseCSV(text string, separator byte, limit int) ([]Row, error) {
	var c collector
	for number := 1; text != "" && len(c.rows) < limit; number++ {
		column := 0
		for more := true; more; column++ {
			field, rest, err := cutField(text, separator)
			if err != nil {
				return c.rows, fmt.Errorf("cell %s: %w", CellName(number, column), err)
			}
			if field = names.Trim(field); field != "" {
				if column >= maxColumns {
					return c.rows, fmt.Errorf("row %d has more than %d columns, which is the limit", number, maxColumns)
				}
				c.add(Cell{Text: unguardText(field), Column: int32(column), Kind: Text})
			}
			more = rest != "" && rest[0] == separator
			text = rest[min(lineEndSize(rest), len(rest)):]
		}
		if err := c.endRow(Row{Number: int32(number), Fields: int32(column)}); err != nil {
			return c.rows, err
		}
	}
	return c.rows, nil
}

// cutField returns the first field, and the text from the separator or line end after it.
func cutField(text string, separator byte) (field, rest string, err error) {
	quoted := strings.TrimLeft(text, " ")
	if quoted == "" || quoted[0] != '"' {
		field, rest = cutBare(text, separator)
		return field, rest, nil
	}
	end := 1
	for {
		next := strings.IndexByte(quoted[end:], '"')
		if next < 0 {
			return "", "", errors.New("a quotation mark opens here and never closes; the file may be cut short")
		}
		if end += next + 1; end == len(quoted) || quoted[end] != '"' {
			break
		}
		end++
	}
	after, rest := cutBare(quoted[end:], separator)
	if names.Trim(after) != "" {
		return "", "", errors.New(`text follows a closing quotation mark; inside quotation marks, write one as ""`)
	}
	return strings.ReplaceAll(quoted[1:end-1], `""`, `"`), rest, nil
}

func cutBare(text string, separator byte) (field, rest string) {
	end := 0
	for end < len(text) && (text[end] != separator || separator == 0) && text[end] != '\n' && text[end] != '\r' {
		end++
	}
	if separator == 0 {
		return strings.TrimRight(text[:end], ",;"), text[end:]
	}
	return text[:end], text[end:]
}
