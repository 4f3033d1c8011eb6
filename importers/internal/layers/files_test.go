package layers_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
)

func TestSheetsAndFiles(t *testing.T) {
	nominated := "link,product,min_volume\nMain,diesel,100\n"
	runRules(t, []rule{
		{name: "lock files and others", files: files{"~$balances.csv": "\x00", ".~lock.bases.csv#": "x", "notes.csv": "a", "map.png": "b"}, remarks: "notes.csv: ignored|map.png: ignored"},
		{name: "two files for one table", files: files{"Balanços.CSV": balancesHeader + balancesRows}, errors: []string{"balances.csv|Balanços.CSV"}},
		{name: "two sheets for one table", edit: func(b book) { b.add("Balanços", balancesHeader+balancesRows) }, errors: []string{"sheet Balanços|sheet balances"}},
		{name: "a copy of a sheet", edit: func(b book) { b.add("balances (2)", balancesHeader) }, remarks: "balances (2): ignored"},
		{name: "a misspelt optional sheet", edit: func(b book) { b.add("nominatons", nominated) }, errors: []string{"nominatons|nominations"}},
		{name: "an optional sheet with more to its name", edit: func(b book) { b.add("Nomeações semana 51", nominated) }, errors: []string{"semana 51|nomeações"}},
		{name: "a sheet that only sounds like a table", edit: func(b book) { b.add("pier photos", "a,b") }, remarks: "pier photos: ignored"},
		{name: "an empty optional sheet", edit: func(b book) { b.add("piers", "") }, remarks: "is empty"},
		{name: "a table that is no CSV file", files: files{"nominations.xlsx": "x"}, errors: []string{"nominations.xlsx|only CSV"}},
		{name: "an empty file", files: balances(""), errors: []string{"balances.csv|empty"}},
		{name: "no rows", files: balances(balancesHeader), errors: []string{"balances.csv|no rows"}},
		{name: "a quotation that never closes", files: balances(balancesHeader + `"Refinery,diesel`), errors: []string{"A2|never closes"}},
	})
}

// repack writes a workbook again, with some parts changed.
func repack(t testing.TB, path string, change func(name, content string) string) []byte {
	archive, err := zip.OpenReader(path)
	must(t, err)
	defer archive.Close()
	parts := files{}
	for _, entry := range archive.File {
		r, err := entry.Open()
		must(t, err)
		content, err := io.ReadAll(r)
		must(t, err)
		parts[entry.Name] = change(entry.Name, string(content))
	}
	return zipped(t, parts)
}

func zipped(t testing.TB, parts files) []byte {
	var data bytes.Buffer
	w := zip.NewWriter(&data)
	for name, content := range parts {
		part, err := w.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Store})
		must(t, err)
		_, err = io.WriteString(part, content)
		must(t, err)
	}
	must(t, w.Close())
	return data.Bytes()
}

func readBytes(t testing.TB, name string, data []byte) (*importers.Input, error) {
	return importers.ReadScenario([]string{filepath.Join(writeFolder(t, map[string][]byte{name: data}), name)}, importers.ScenarioOptions{})
}

func TestFilesThatAreNoWorkbook(t *testing.T) {
	path := smallWorkbook(t, nil, func(book) {})
	whole := repack(t, path, func(_, content string) string { return content })
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: grid.MaxUnpackedSize + 1})
	must(t, err)
	must(t, w.Close())
	const compound = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
	for words, data := range map[string][]byte{
		".xls|save it as .xlsx": []byte(compound + "W\x00o\x00r\x00k\x00"),
		"password":              []byte(compound + "E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00a\x00"),
		".ods|save it as .xlsx": zipped(t, files{"content.xml": ""}),
		".xlsb":                 zipped(t, files{"xl/workbook.bin": ""}),
		"archive":               zipped(t, files{"balances.csv": ""}),
		"web page":              []byte("<html><table>"),
		"balances.csv":          []byte(balancesHeader),
		"empty":                 nil,
		"cut short":             whole[:len(whole)/2],
		"damaged":               bytes.Replace(whole, []byte("<v>9000</v>"), []byte("<v>9001</v>"), 1),
		"1024 MiB|limit":        bomb.Bytes(),
		"sheet balances|cut short": repack(t, path, func(_, content string) string {
			before, _, _ := strings.Cut(content, "<v>8000</v>")
			return before
		}),
	} {
		_, err := readBytes(t, "week.xlsx", data)
		wantErrors(t, err, "week.xlsx|"+words)
	}
}

func TestMissingInputsAreNotMissingTables(t *testing.T) {
	_, err := importers.ReadScenario([]string{filepath.Join(t.TempDir(), "a.xlsx"), t.TempDir()}, importers.ScenarioOptions{})
	wantErrors(t, err, "a.xlsx: no such file", "holds no table")
}

func TestLimits(t *testing.T) {
	folder := smallFolder(t, nil)
	must(t, os.Truncate(filepath.Join(folder, "balances.csv"), grid.MaxFileSize+1))
	_, err := importers.ReadScenario([]string{folder}, importers.ScenarioOptions{})
	wantErrors(t, err, "balances.csv|256 MiB")

	rule{files: files{"products.csv": "product\n" + strings.Repeat("x\n", grid.MaxRows)}, errors: []string{"products.csv|1000000 rows"}}.run(t)

	_, err = importers.ReadScenario([]string{smallFolder(t, balances(balancesHeader+strings.Repeat("Refinery,diesel,0,0,0,0\n", 1001)))}, importers.ScenarioOptions{})
	wantWords(t, fmt.Sprint(err), "1000 errors|and 500 more")
}

func TestSheetFormattedToItsLastRow(t *testing.T) {
	var rows strings.Builder
	for row := 10; row <= 1<<20; row += 3 {
		fmt.Fprintf(&rows, `<row r="%d" s="0" customFormat="1"><c r="A%[1]d" s="0"/></row>`, row)
	}
	data := repack(t, smallWorkbook(t, nil, func(b book) { b.merge("balances", "H1", "XFD1") }), func(_, content string) string {
		if !strings.Contains(content, "<v>9000</v>") {
			return content
		}
		return strings.NewReplacer("</sheetData>", rows.String()+"</sheetData>", "H1:XFD1", "H1:XFD1048576").Replace(content)
	})
	in, err := readBytes(t, "week.xlsx", data)
	must(t, err)
	wantScenario(t, in.Scenario, smallScenario())
}

func TestFilesAreListedWithTheirChecksums(t *testing.T) {
	in, err := importers.ReadScenario([]string{smallFolder(t, files{"notes.csv": "unread"})}, importers.ScenarioOptions{})
	must(t, err)
	wantWords(t, fmt.Sprint(len(in.Files), in.Files), "6 [|products.csv c35f60ae0e83ff8e18fdd04aa828302b7a9b918f5d74cdcaecaa9452d0c0e089}")
}
