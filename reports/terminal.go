package reports

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Prose is folded at screenWidth. A short word after a number is taken for its unit.
const (
	screenWidth = 100
	longestUnit = len("BRL).")
)

// screen gathers text for a terminal.
type screen struct{ strings.Builder }

func (s *screen) writeTo(w io.Writer) error {
	_, err := io.WriteString(w, s.String())
	return err
}

// printable keeps users' names from breaking lines or steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// prose writes text at an indent, folded at spaces but never between a number and its unit.
func (s *screen) prose(indent int, text string) {
	margin := strings.Repeat(" ", indent)
	s.WriteString(margin)
	column, afterNumber := indent, false
	for i, word := range strings.Split(printable(text), " ") {
		width := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case column+1+width > screenWidth && !(afterNumber && width <= longestUnit):
			s.WriteString("\n" + margin)
			column = indent
		default:
			s.WriteByte(' ')
			column++
		}
		s.WriteString(word)
		column += width
		last, _ := utf8.DecodeLastRuneInString(word)
		afterNumber = unicode.IsDigit(last)
	}
	s.WriteByte('\n')
}

// section starts a block after a blank line, with a heading unless that is blank.
func (s *screen) section(heading string) {
	s.WriteByte('\n')
	if heading != "" {
		s.prose(0, heading)
	}
}

// table lines up rows. align has an 'l' or an 'r' for each column.
func (s *screen) table(indent int, align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell))
			if cells[i] = printable(cell) + padding; align[i] == 'r' {
				cells[i] = padding + printable(cell)
			}
		}
		s.WriteString(strings.Repeat(" ", indent) + strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
}
