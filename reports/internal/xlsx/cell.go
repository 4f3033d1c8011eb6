package xlsx

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// Cell is a value and how it looks. Text is always stored as text, even if it starts with "=".
type Cell struct {
	Value   any    // a string, a float64, or nil for a blank
	Formula string // if set, Value is its stored result, for viewers that do not calculate
	Format  Format
	Look    Look
	Wrap    bool // fold long text, and make the row tall enough
	Span    int  // columns to merge; 0 is 1
}

// Format says how a number is shown. The zero value is for text.
type Format struct {
	Numeric  bool
	Decimals int
	Percent  bool
	Signed   bool // with a plus where it is positive
}

// Number is a format with thousands separators.
func Number(decimals int) Format { return Format{Numeric: true, Decimals: decimals} }

// Percent shows a share with one decimal.
var Percent = Format{Numeric: true, Decimals: 1, Percent: true}

// Look is a cell's role.
type Look int

// The looks of a cell.
const (
	Body Look = iota
	Title
	Heading
	Note
	Plain // body text outside a table
	Header
	Total
	Editable
	Warning
	Alarm
	GoodBanner
	WarningBanner
	AlarmBanner
)

// The palette, which stays distinct in grey and to the colour-blind.
const (
	Navy  = "1F3A5F"
	Blue  = "4C86C0"
	Red   = "C0392B"
	Amber = "E69F00"
	Green = "BFE3C6"
	Grey  = "5F6B7A"
)

type appearance struct {
	size        float64
	bold, ruled bool
	ink, paper  string
}

var appearances = [...]appearance{
	Body:          {size: 10, ruled: true},
	Title:         {size: 16, bold: true, ink: Navy},
	Heading:       {size: 12, bold: true, ink: Navy},
	Note:          {size: 10, ink: Grey},
	Plain:         {size: 10},
	Header:        {size: 10, bold: true, ink: "FFFFFF", paper: Navy},
	Total:         {size: 10, bold: true, paper: "E8EDF3"},
	Editable:      {size: 10, ruled: true, ink: "0B4FC4", paper: "F3F8FF"},
	Warning:       {size: 10, ruled: true, ink: "7A4B00", paper: "FFEFC7"},
	Alarm:         {size: 10, ruled: true, bold: true, ink: "9C1C10", paper: "FBD9D5"},
	GoodBanner:    {size: 12, bold: true, ink: "1B5E2B", paper: "DFF2E2"},
	WarningBanner: {size: 12, bold: true, ink: "7A4B00", paper: "FFEFC7"},
	AlarmBanner:   {size: 12, bold: true, ink: "9C1C10", paper: "FBD9D5"},
}

type styleKey struct {
	format Format
	look   Look
	wrap   bool
	text   bool
}

func (k styleKey) style() *excelize.Style {
	a := appearances[k.look]
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Calibri", Size: a.size, Bold: a.bold, Color: a.ink},
		Alignment: &excelize.Alignment{Horizontal: "left", Vertical: "center", WrapText: k.wrap, Indent: 1},
	}
	if a.paper != "" {
		style.Fill = solid(a.paper)
	}
	if a.ruled {
		style.Border = []excelize.Border{{Type: "bottom", Color: "D5DBE3", Style: 1}}
	}
	if k.look == Header {
		style.Alignment.Vertical = "top" // clear of the filter buttons
	}
	if k.format.Numeric {
		style.Alignment.Horizontal = "right"
	}
	if k.format.Numeric && !k.text {
		// LibreOffice draws a right indent unevenly, so numbers are padded by their format.
		style.Alignment.Indent, style.CustomNumFmt = 0, new(k.format.code("_)_)"))
	}
	return style
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (f Format) code(padding string) string {
	code := "#,##0"
	if f.Decimals > 0 {
		code += "." + strings.Repeat("0", f.Decimals)
	}
	if f.Percent {
		code += "%"
	}
	if code += padding; f.Signed {
		return "+" + code + ";-" + code + ";" + code
	}
	return code
}

// width is about how many characters the cell needs, or its longest word where it folds.
func (c Cell) width() float64 {
	switch value := c.Value.(type) {
	case float64:
		if c.Format.Percent {
			value *= 1000 // two more digits, and the sign
		}
		digits := int(math.Log10(max(math.Abs(value), 1))) + 1
		return float64(digits + digits/3 + c.Format.Decimals + 1)
	case string:
		if !c.Wrap {
			return float64(utf8.RuneCountInString(value)) * 0.95
		}
		longest := 0
		for word := range strings.FieldsSeq(value) {
			longest = max(longest, utf8.RuneCountInString(word))
		}
		return float64(longest)
	}
	return 0
}

// height is what the cell needs, in points, if it is so many characters wide. Spreadsheets do not
// fit a row to merged cells, so this has to be estimated, and errs on the tall side.
func (c Cell) height(width float64) float64 {
	size, lines := appearances[c.Look].size, 1
	if text, ok := c.Value.(string); ok && c.Wrap {
		room, used := (width-2)*11.5/size, -1.0
		for word := range strings.FieldsSeq(text) {
			length := float64(utf8.RuneCountInString(word))
			if used += 1 + length; used > room && used > length {
				lines, used = lines+1, length
			}
		}
	}
	padding := 4.0
	if c.Look >= GoodBanner || c.Look == Title {
		padding = 12
	}
	return min(float64(lines)*size*1.3+padding, excelize.MaxRowHeight)
}
