package grid

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/names"
)

// sheetScanner reads one worksheet's XML.
type sheetScanner struct {
	tags
	collector
	book   *Workbook
	texts  arena
	value  []byte
	merges []area
}

// lastRow is the bottom of a whole column.
const lastRow = 1 << 30

// area is a range of cells, with its ends.
type area struct{ top, left, bottom, right int }

func (w *Workbook) scanSheet(part []byte) ([]Row, error) {
	s := sheetScanner{tags: tags{rest: part}, book: w}
	number := 0
	for s.next() {
		switch {
		case !s.opens:
		case s.is("row") && s.depth <= 3: // drawings' anchors, further down, have rows too
			if given, ok := parseIndex(s.attribute("r")); ok {
				number = given
			} else {
				number++
			}
			if err := s.scanRow(number); err != nil {
				return nil, err
			}
		case s.is("mergeCell"):
			if merge, ok := parseArea(string(s.attribute("ref"))); ok {
				s.merges = append(s.merges, merge)
			}
		}
	}
	if !s.complete() || !sortOnce(s.rows, func(r Row) int32 { return r.Number }) {
		return nil, errDamaged
	}
	for _, row := range s.rows {
		if !sortOnce(row.Cells, func(c Cell) int32 { return c.Column }) {
			return nil, errDamaged
		}
	}
	if err := s.fillMerges(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(s.rows, func(r Row) bool { return len(r.Cells) == 0 }), nil // under a blank range
}

// sortOnce sorts by a key, and reports whether no key is there twice.
func sortOnce[T any](items []T, key func(T) int32) bool {
	ascending := func() bool {
		for i := 1; i < len(items); i++ {
			if key(items[i-1]) >= key(items[i]) {
				return false
			}
		}
		return true
	}
	if ascending() {
		return true
	}
	slices.SortFunc(items, func(a, b T) int { return cmp.Compare(key(a), key(b)) })
	return ascending()
}

func (s *sheetScanner) scanRow(number int) error {
	if s.closes {
		return nil
	}
	row := Row{Number: int32(number), Hidden: s.flag("hidden")}
	column := -1
	for depth := s.depth; s.within(depth); {
		if !s.opens || !s.is("c") {
			continue
		}
		if column++; s.closes && bytes.HasPrefix(s.rest, []byte(`<c r="`)) {
			continue // only formatted, and the next cell says where it is
		}
		if name := s.attribute("r"); name != nil {
			var ok bool
			if _, column, ok = parseCellName(name); !ok {
				return errDamaged
			}
		}
		if s.closes {
			continue
		}
		cell, ok := s.scanCell()
		if !ok || column < 0 || column >= maxColumns {
			return errDamaged
		}
		if cell.Column = int32(column); cell.Kind != Blank {
			s.add(cell)
		}
		if s.cells > maxCells {
			return errTooManyCells
		}
	}
	return s.endRow(row)
}

func (s *sheetScanner) scanCell() (cell Cell, ok bool) {
	typed := s.attribute("t")
	style, _ := parseIndex(s.attribute("s"))
	value, stored := s.value[:0], false
	for depth := s.depth; s.within(depth); {
		switch {
		case !s.opens:
		case s.is("v"):
			value, stored = s.appendText(value[:0]), true
		case s.is("is"):
			value, stored = s.appendRichText(value[:0]), true
		case s.is("f"):
			cell.formula = true
		}
	}
	s.value = value
	// Programs that write formulas without computing them store nothing, or 0 and a request to calculate.
	emptyText := stored && string(typed) == "str" && !s.book.placeholder
	if cell.formula && (len(value) == 0 && !emptyText || s.book.placeholder && string(value) == "0") {
		cell.Kind = pending
		return cell, true
	}
	if len(value) == 0 {
		return cell, true
	}
	if string(typed) == "s" {
		i, ok := parseIndex(bytes.TrimSpace(value))
		if !ok || i >= len(s.book.shared) {
			return cell, false
		}
		cell.Text = s.book.shared[i]
	} else {
		cell.Text = names.Trim(s.texts.keep(unescape(value)))
	}
	switch kind := string(typed); {
	case cell.Text == "":
	case kind == "" || kind == "n":
		cell.Text, cell.Kind = s.book.number(cell.Text, style)
	case kind == "b" && (cell.Text == "0" || cell.Text == "false"):
		cell.Kind, cell.Text = Boolean, "FALSE"
	case kind == "b":
		cell.Kind, cell.Text = Boolean, "TRUE"
	case kind == "e":
		cell.Kind = Error
	case kind == "d":
		cell.Kind = Date
	default:
		cell.Kind = Text
	}
	return cell, true
}

// parseArea reads "A2", "A2:B4", "A:B" or "2:4".
func parseArea(text string) (area, bool) {
	first, last, isRange := strings.Cut(strings.ToUpper(strings.ReplaceAll(text, "$", "")), ":")
	if !isRange {
		last = first
	}
	top, left, okFirst := parseCellName(first)
	bottom, right, okLast := parseCellName(last)
	if !okFirst || !okLast || !isRange && (top < 0 || left < 0) {
		return area{}, false
	}
	if bottom < 0 {
		bottom = lastRow
	}
	if right < 0 {
		right = maxColumns - 1
	}
	return area{min(top, bottom), max(min(left, right), 0), max(top, bottom), max(left, right)}, true
}

// fillMerges gives every cell of a merged range the value that the range shows. A row with no value
// of its own stays empty: it only makes a range taller.
func (s *sheetScanner) fillMerges() error {
	if len(s.merges) == 0 {
		return nil
	}
	sheet, last := Sheet{Rows: s.rows}, 0
	for _, row := range s.rows {
		last = max(last, int(row.Cells[len(row.Cells)-1].Column))
	}
	for _, merge := range s.merges {
		var shown Cell
		i, found := sheet.RowAt(merge.top)
		if found {
			if at, found := s.rows[i].find(merge.left); found {
				shown = s.rows[i].Cells[at]
			}
		}
		var fill []Cell
		for column := merge.left; column <= min(merge.right, last) && shown.Kind != Blank; column++ {
			shown.Column, shown.Merged, shown.Spill = int32(column), true, column > merge.left
			fill = append(fill, shown)
		}
		for ; i < len(s.rows) && int(s.rows[i].Number) <= merge.bottom; i++ {
			if s.cells += 1 + len(fill); s.cells > maxCells {
				return errTooManyCells
			}
			row := &s.rows[i]
			from, _ := row.find(merge.left)
			to, _ := row.find(merge.right + 1)
			row.Cells = slices.Replace(row.Cells, from, to, fill...)
		}
	}
	return nil
}
