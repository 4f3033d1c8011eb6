package layers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
)

// maxErrors is the most errors that are listed. The rest are counted.
const maxErrors = 500

// place is a file, a sheet, a row or a cell. The zero place is the inputs as a whole.
type place struct {
	order       int
	file, tab   string
	row, column int // from 1; 0 for none
}

func (r *reader) newPlace(file, tab string) place {
	r.places++
	return place{order: r.places, file: file, tab: tab}
}

// cell is the place of a cell, by the row's number and the column's index.
func (p place) cell(row int32, column int) place {
	p.row, p.column = int(row), column+1
	return p
}

func (p place) atRow(row int32) place { return p.cell(row, -1) }

func (p place) String() string {
	text := p.file
	if p.tab != "" {
		text += ", sheet " + p.tab
	}
	if p.row > 0 {
		text += ", " + p.inSheet()
	}
	return text
}

func (p place) inSheet() string {
	if p.column == 0 {
		return "row " + strconv.Itoa(p.row)
	}
	return "cell " + grid.CellName(p.row, p.column-1)
}

// seenFrom names a place briefly, for a message about another.
func (p place) seenFrom(other place) string {
	if p.order == other.order && p.row > 0 {
		return p.inSheet()
	}
	return p.String()
}

// finding is an error, a warning or a note.
type finding struct {
	place
	subject string // the column or the setting
	message string
}

func (f finding) String() string {
	where := f.place.String()
	switch {
	case where != "" && f.subject != "":
		where += " (" + f.subject + ")"
	case where == "":
		where = f.subject
	}
	if where == "" {
		return f.message
	}
	return where + ": " + f.message
}

func (r *reader) fail(at place, subject, format string, args ...any) {
	if len(r.errors) == maxErrors {
		r.dropped++
		return
	}
	r.errors = append(r.errors, finding{at, subject, fmt.Sprintf(format, args...)})
}

func (r *reader) warn(at place, subject, format string, args ...any) {
	r.warnings = append(r.warnings, finding{at, subject, fmt.Sprintf(format, args...)})
}

func (r *reader) note(at place, format string, args ...any) {
	r.notes = append(r.notes, finding{at, "", fmt.Sprintf(format, args...)})
}

// lines writes findings in the order of their places.
func lines(findings []finding) []string {
	slices.SortStableFunc(findings, func(a, b finding) int {
		return cmp.Or(cmp.Compare(a.order, b.order), cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
	})
	var texts []string
	for _, f := range findings {
		texts = append(texts, f.String())
	}
	return texts
}

func (r *reader) failure() error {
	texts := lines(r.errors)
	if len(texts) == 1 {
		return errors.New(texts[0])
	}
	if r.dropped > 0 {
		texts = append(texts, fmt.Sprintf("and %d more", r.dropped))
	}
	return fmt.Errorf("%d errors in the input:\n  %s", len(r.errors)+r.dropped, strings.Join(texts, "\n  "))
}

// quote shows a user's text, cut short if it is long.
func quote(text string) string {
	const longest = 60
	count := 0
	for i := range text {
		if count++; count > longest {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}

// some joins the first few items of a list.
func some(items []string) string {
	const most = 12
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}

// plural is "1 row" or "2 rows".
func plural(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return strconv.Itoa(n) + " " + thing + "s"
}
