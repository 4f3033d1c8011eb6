package grid

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/xuri/excelize/v2"
)

// widest takes the first row for the header, and prefers the separator that gives it the most cells.
func widest(s *Sheet) (row, score int) {
	if len(s.Rows) == 0 {
		return 0, 0
	}
	return 0, len(s.Rows[0].Cells)
}

func show(rows []Row) string {
	var cells []string
	for _, row := range rows {
		for _, cell := range row.Cells {
			cells = append(cells, CellName(int(row.Number), int(cell.Column))+"="+cell.Text)
		}
	}
	return strings.Join(cells, " ")
}

func TestReadCSV(t *testing.T) {
	for data, want := range map[string]string{
		"a;b\r1,5;\"x;\"\"y\"\"\"\r\n\n;z": `A1=a B1=b A2=1,5 B2=x;"y" B4=z`,
		"\ufeffsep=;\r\na,b,c;d\n":         "A1=a,b,c B1=d",
		"a, \"b\" ,24\" line\x1a":          `A1=a B1=b C1=24" line`,
		"S\xe3o,\x80":                      "A1=São B1=€",
		"\xfe\xff\x00a\x00\t\x00\xe3":      "A1=a B1=ã",
		"São,Cubatão\nS\xe3o,x":            "0xE3 on line 2",
		"\xff\xfea\x00b":                   "cut short",
		"a,b\n\"x\"y,1":                    "cell A2: text follows",
		"\x00\x00\x00\x01\x00\x00":         "not text",
		"PK\x03\x04":                       "is a workbook",
	} {
		sheet, err := ReadCSV([]byte(data), widest)
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && show(sheet.Rows) != want {
			t.Errorf("%q: got %+v, %v; want %s", data, sheet, err, want)
		}
	}
}

// FuzzReadCSV also holds the parser to encoding/csv, on what that accepts.
func FuzzReadCSV(f *testing.F) {
	for _, seed := range []string{"a,b\n1,\"x\"\"\ny\"\n", "sep=;\ra;b", "\xff\xfea\x00\t\x00", "\"", "S\xe3o;'=1"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if sheet, err := ReadCSV(data, widest); err == nil && !utf8.ValidString(show(sheet.Rows)) {
			t.Fatalf("%q gives broken text", data)
		}
		twin := csv.NewReader(strings.NewReader(string(data)))
		twin.FieldsPerRecord = -1
		records, err := twin.ReadAll()
		if err != nil || strings.Contains(string(data), "\r") || len(data) > maxColumns {
			return
		}
		var want, got []string
		for _, record := range records {
			for column, field := range record {
				if field = names.Trim(field); field != "" {
					want = append(want, fmt.Sprint(column, unguardText(field)))
				}
			}
		}
		rows, err := parseCSV(string(data), ',', MaxRows)
		for _, row := range rows {
			for _, cell := range row.Cells {
				got = append(got, fmt.Sprint(cell.Column, cell.Text))
			}
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%q: got %q, %v; want %q", data, got, err, want)
		}
	})
}

// unusualSheets are legal XML that Excel does not write and other programs do.
var unusualSheets = map[string]string{
	`<w><d><row r="2"><c r="A2"><v>covered</v></c></row></d><m><mergeCell ref="A1:A2"/></m></w>`:                                                   "",
	`<x:worksheet xmlns:x="u"><x:sheetData><x:row><x:c><x:v>1</x:v></x:c><x:c/><x:c t='s' ><x:v>0</x:v></x:c></x:row></x:sheetData></x:worksheet>`: "A1=1 C1=shared",
	`<?xml version="1.0"?><!-- <row> --><w><d><row r = "3" note="a>b"><c r="B3" t="inlineStr"><is><r><t>a &amp; </t></r><r><t><![CDATA[<b>]]>&#227;_x0041_</t></r>` +
		`<rPh><t>no</t></rPh></is></c></row></d></w>`: "B3=a & <b>ãA",
	`<w><d><row r="2"><c r="B2"><v>2</v></c><c r="A2"><v>1</v></c></row><row r="1"><c r="A1" t="str"><f>""</f><v/></c><c t="b"><v>0</v></c></row></d></w>`:    "B1=FALSE A2=1 B2=2",
	`<w><d><row r="1"><c r="A1"><v>1</v></c></row><row r="2"><c r="A2"><v>covered</v></c><c r="B2"><v>2</v></c></row></d><m><mergeCell ref="A1:A3"/></m></w>`: "A1=1 A2=1 B2=2",
	`<w><d><row r="1"><c r="A1"><v>1</v></c></row>`:                         "damaged",
	`<w><d><row r="1"><c r="A1" t="s"><v>7</v></c></row></d></w>`:           "damaged",
	`<w><d><row><c r="A1"><v>1</v></c><c r="A1"><v>2</v></c></row></d></w>`: "damaged",
}

func TestScanSheet(t *testing.T) {
	for part, want := range unusualSheets {
		rows, err := (&Workbook{shared: []string{"shared"}}).scanSheet([]byte(part))
		if err != nil && !strings.Contains(err.Error(), want) || err == nil && show(rows) != want {
			t.Errorf("%s\ngot %s, %v; want %s", part, show(rows), err, want)
		}
	}
}

func FuzzScanSheet(f *testing.F) {
	for part := range unusualSheets {
		f.Add([]byte(part))
	}
	f.Fuzz(func(t *testing.T, part []byte) {
		rows, err := (&Workbook{shared: []string{"shared"}}).scanSheet(part)
		for _, row := range rows {
			for _, cell := range row.Cells {
				if found := row.Stored(int(cell.Column)); err == nil && found != cell {
					t.Fatalf("%+v is looked up as %+v", cell, found)
				}
			}
		}
	})
}

func TestCellsAgreeWithExcelize(t *testing.T) {
	const size, sheet = 30, "Sheet1"
	r, file := rand.New(rand.NewPCG(1, 2)), excelize.NewFile()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	for row := 1; row <= size; row++ {
		for column := range size {
			values := []any{nil, r.NormFloat64(), r.IntN(1000), "São <&> 'Paulo'", fmt.Sprint("_x", r.IntN(9999), "_"), "a\nb"}
			check(file.SetCellValue(sheet, CellName(row, column), values[r.IntN(len(values))]))
		}
		if column := r.IntN(size - 3); row%3 == 0 {
			check(file.MergeCell(sheet, CellName(row-r.IntN(3), column), CellName(row, column+1+r.IntN(2))))
		}
	}
	data, err := file.WriteToBuffer()
	check(err)
	book, err := OpenWorkbook(data.Bytes())
	check(err)
	got, err := book.Sheet(book.Tabs[0])
	if check(err); len(got.Rows) != size {
		t.Fatalf("got %d rows, want %d", len(got.Rows), size)
	}
	for _, row := range got.Rows {
		for column := range size {
			name := CellName(int(row.Number), column)
			want, err := file.GetCellValue(sheet, name, excelize.Options{RawCellValue: true})
			if check(err); got.Cell(row, column).Text != want {
				t.Errorf("%s: got %q, want %q", name, got.Cell(row, column).Text, want)
			}
		}
	}
}

func TestCustomFormat(t *testing.T) {
	for code, want := range map[string]Kind{
		"General": Number, `#,##0 "m³/day"`: Number, `0 \m\3`: Number, "0.00E+00": Number, `[$R$-416]\ #,##0.00;[Red]\-0`: Number, "#,##0 m³": Number, "@": Number, `_(* 0_%`: Number,
		"0.0%": Percent, `0" %"`: PercentSign, "dd/mm/yyyy": Date, "d-mmm": Date, "[h]:mm": Date, "mm:ss.0": Date, `[$-416]mmm\-yy;@`: Date,
	} {
		if got := customFormat(code); got != want {
			t.Errorf("%s: got kind %d, want %d", code, got, want)
		}
	}
}
