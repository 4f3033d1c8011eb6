package layers_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
)

// This file saves tables as planners do. It shares no code and no list of names with the reader.

// table is a table as the model's page gives it. A heading is "english/português/kind".
type table struct {
	name     string
	headings []string
	keys     int
	rows     [][]any // a declared name, a reference, a float64 or nil
}

// reference is a name that was declared elsewhere, and may be spelt sloppily.
type reference string

// unitForm is a unit, and how many of it make the scenario's.
type unitForm struct {
	text  string
	times float64
}

var unitForms = map[string][]unitForm{
	"volume": {{"", 1}, {"m³", 1}, {"M3", 1}, {"mil m³", 1e-3}, {"thousand m3", 1e-3}, {"L", 1e3}, {"bbl", 1 / 0.158987294928}},
	"rate":   {{"", 1}, {"m³/h", 1}, {"m3/dia", 24}, {"m³ per day", 24}, {"L/h", 1e3}, {"mil m³/d", 0.024}, {"bbl/d", 24 / 0.158987294928}},
	"tariff": {{"", 1}, {"R$/m³", 1}, {"BRL/L", 1e-3}, {"R$/mil m³", 1e3}, {"R$/bbl", 0.158987294928}},
	"share":  {{"", 1}, {"%", 100}},
	"time":   {{"", 1}, {"h", 1}, {"dias", 1.0 / 24}},
	"plain":  {{"", 1}},
	"name":   {{"", 1}},
}

// percent is a stored number that is formatted as a percentage.
type percent float64

// saver makes the random choices of one input.
type saver struct {
	*rand.Rand
	t        testing.TB
	workbook bool
	comma    bool
	latin    bool // only Windows-1252 can be written
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }
func (s *saver) sometimes() bool               { return s.IntN(3) == 0 }

func (s *saver) sloppy(name string) string {
	if s.sometimes() {
		name = pick(s.Rand, strings.ToUpper, strings.ToLower)(name)
	}
	if s.sometimes() {
		name = strings.NewReplacer("ã", "a", "ç", "c", "í", "i", "õ", "o", "â", "a", "É", "E").Replace(name)
	}
	if s.sometimes() && !s.latin {
		name = norm.NFD.String(name)
	}
	if s.sometimes() {
		name = strings.NewReplacer("_", " ", " ", pick(s.Rand, "_", "\u00a0", "  ")).Replace(name)
	}
	return name
}

// heading picks a language and a unit.
func (s *saver) heading(heading string) (name, kind string, unit unitForm) {
	parts := strings.Split(heading, "/")
	return s.sloppy(parts[s.IntN(2)]), parts[2], pick(s.Rand, unitForms[parts[2]]...)
}

func (s *saver) withUnit(name string, unit unitForm) string {
	if unit.text == "" {
		return name + pick(s.Rand, "", " ")
	}
	return fmt.Sprintf(pick(s.Rand, "%s (%s)", "%s [%s]", "%s %s", "%s\n(%s)"), name, unit.text)
}

func (s *saver) number(x float64, kind string, unit unitForm) any {
	switch {
	case kind == "share" && s.workbook && s.sometimes():
		return percent(x)
	case kind == "share" && s.sometimes():
		return s.digits(100*x) + pick(s.Rand, "%", " %")
	case s.workbook && !s.sometimes():
		return x * unit.times
	case kind == "tariff" && s.sometimes():
		return "R$ " + s.digits(x*unit.times)
	}
	return s.digits(x * unit.times)
}

// digits writes 15 significant digits, as a spreadsheet does.
func (s *saver) digits(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if s.IntN(8) == 0 {
		text = strconv.FormatFloat(x, pick[byte](s.Rand, 'e', 'E'), -1, 64)
	} else if mark := pick(s.Rand, "", ",", ",", " ", "\u00a0"); mark != "" {
		end := strings.IndexByte(text+".", '.')
		for end -= 3; end > 0 && text[end-1] != '-'; end -= 3 {
			text = text[:end] + mark + text[end:]
		}
	}
	if s.comma {
		text = strings.NewReplacer(".", ",", ",", ".").Replace(text)
	}
	return text
}

func (s *saver) value(value any, kind string, unit unitForm) any {
	switch value := value.(type) {
	case reference:
		return s.sloppy(string(value)) + pick(s.Rand, "", "", " ")
	case float64:
		return s.number(value, kind, unit)
	}
	return value
}

// layOut turns a table into rows of cells, with titles, margins, more columns, gaps and a total.
func (s *saver) layOut(tb table) [][]any {
	order, margin := s.Perm(len(tb.headings)+1), pick(s.Rand, 0, 0, 2)
	var rows [][]any
	add := func(cell func(column int) any) {
		row := make([]any, margin+len(order))
		for column, at := range order {
			row[margin+at] = cell(column)
		}
		rows = append(rows, row)
	}
	if s.sometimes() {
		rows = append(rows, []any{"Programação semanal; dutos, píeres"}, []any{nil, "Semana", "51"}, nil)
	}
	names, kinds, units := make([]string, len(order)), make([]string, len(order)), make([]unitForm, len(order))
	for column, heading := range append(slices.Clone(tb.headings), "comments/observações/name") {
		names[column], kinds[column], units[column] = s.heading(heading)
	}
	if s.IntN(5) == 0 {
		add(func(column int) any { return names[column] })
		add(func(column int) any { return units[column].text })
	} else {
		add(func(column int) any { return s.withUnit(names[column], units[column]) })
	}
	for _, row := range tb.rows {
		if s.IntN(8) == 0 {
			rows = append(rows, nil)
		}
		if tb.name == settingsName {
			name, kind, unit := s.heading(row[0].(string))
			row = []any{s.withUnit(name, unit), s.value(row[1], kind, unit)}
		}
		add(func(column int) any {
			switch {
			case column == len(row):
				return pick[any](s.Rand, nil, "checked; 1,5 \"ok\"")
			case tb.name == settingsName:
				return row[column]
			}
			return s.value(row[column], kinds[column], units[column])
		})
	}
	// A total that has only "Total" for its key cannot be told from a thing of that name.
	if tb.keys == 2 && tb.name != tariffsName && s.sometimes() {
		add(func(column int) any {
			return map[bool]any{true: pick(s.Rand, "Total", "TOTAL GERAL")}[column == 0]
		})
	}
	return rows
}

const settingsName, tariffsName = "settings/parâmetros/name", "tariffs/tarifas/name"

func (s *saver) save(tables []table) string {
	folder, b := map[string][]byte{}, book{t: s.t}
	if s.workbook {
		b.File = excelize.NewFile()
	}
	for _, i := range s.Perm(len(tables)) {
		name, _, _ := s.heading(tables[i].name)
		if rows := s.layOut(tables[i]); s.workbook {
			s.writeSheet(b, name, rows)
		} else {
			folder[name+pick(s.Rand, ".csv", ".CSV")] = s.csv(rows)
		}
	}
	if s.workbook {
		return b.save()
	}
	return writeFolder(s.t, folder)
}

func (s *saver) writeSheet(b book, sheet string, rows [][]any) {
	b.add(sheet, "")
	var merged map[int]bool // the columns in which the row above ends a merged range
	for i, row := range rows {
		above := merged
		merged = map[int]bool{}
		for j, value := range row {
			cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
			x, isNumber := value.(float64)
			share, isShare := value.(percent)
			switch {
			case value == nil:
			case isShare:
				b.set(sheet, cell, float64(share))
				b.format(sheet, cell, "0%")
			case isNumber && x == float64(int(x)) && s.IntN(6) == 0:
				b.formula(sheet, cell, fmt.Sprintf("%d-7", int(x)+7))
			case i > 0 && j < len(rows[i-1]) && rows[i-1][j] == value && value != "" && !above[j] && !alone(row, j, merged):
				top, _ := excelize.CoordinatesToCellName(j+1, i)
				b.merge(sheet, top, cell)
				merged[j] = true
			default:
				b.set(sheet, cell, value)
			}
		}
	}
}

// alone reports whether merging a cell upwards would leave its row with no value of its own.
func alone(row []any, column int, merged map[int]bool) bool {
	for j, value := range row {
		if j != column && value != nil && value != "" && !merged[j] {
			return false
		}
	}
	return true
}

func (s *saver) csv(rows [][]any) []byte {
	separator, end, quoteAll := pick(s.Rand, ",", ";", "\t"), pick(s.Rand, "\n", "\r\n", "\r"), s.sometimes()
	var text strings.Builder
	if s.sometimes() {
		text.WriteString("sep=" + separator + end)
	}
	for _, row := range rows {
		fields := make([]string, len(row))
		for j, value := range row {
			if fields[j], _ = value.(string); quoteAll || strings.ContainsAny(fields[j], separator+"\"\n") {
				fields[j] = `"` + strings.ReplaceAll(fields[j], `"`, `""`) + `"`
			}
		}
		text.WriteString(strings.Join(fields, separator) + end)
	}
	encoding := pick(s.Rand, unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))
	if s.latin {
		encoding = charmap.Windows1252
	}
	data, err := encoding.NewEncoder().Bytes([]byte(text.String()))
	must(s.t, err)
	return data
}
