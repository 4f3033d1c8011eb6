package grid

import (
	"bytes"
	"hash/crc32"
	"path"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/xuri/excelize/v2"
)

// Workbook is an open .xlsx file. Excelize unpacks it, reads its sheet list and styles, and computes
// formulas. The cells are scanned here: excelize's row reader gives no types and hides a truncated
// sheet, and its cell reader searches every merged range for every cell.
type Workbook struct {
	Tabs              []Tab
	ManualCalculation bool // stored values may be older than the cells that they come from
	Computed          int  // formulas that had no stored value, so far

	file        *excelize.File
	parts       map[string][]byte // by name, in lower case
	shared      []string
	formats     []Kind // how each style shows a number
	placeholder bool   // a formula's stored 0 may only stand in for a value
	sheets      map[string]*Sheet
	calculator
}

// Tab is a sheet that need not have been read.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

// OpenWorkbook opens an .xlsx file. For any other file, the error says what it is and what to do.
func OpenWorkbook(data []byte) (book *Workbook, err error) {
	archive, err := openArchive(data)
	if err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil { // excelize trusts the indexes in a file
			book, err = nil, errDamaged
		}
	}()
	// With the two limits equal, nothing is unpacked to temporary files, and there is nothing to close.
	file, err := excelize.OpenReader(bytes.NewReader(data),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: MaxUnpackedSize, UnzipXMLSizeLimit: MaxUnpackedSize})
	if err != nil || file.WorkBook == nil || len(file.WorkBook.Sheets.Sheet) == 0 {
		return nil, errDamaged
	}
	book = &Workbook{file: file, parts: map[string][]byte{}, sheets: map[string]*Sheet{}, formats: numberFormats(file)}
	for name, content := range file.Pkg.Range {
		book.parts[strings.ToLower(name.(string))], _ = content.([]byte)
	}
	for _, entry := range archive.File { // excelize drops the error of a part that unpacks wrongly
		if entry.CRC32 != crc32.ChecksumIEEE(book.parts[strings.ToLower(partName(entry.Name))]) {
			return nil, errDamaged
		}
	}
	if calculation := file.WorkBook.CalcPr; calculation != nil {
		book.placeholder = calculation.FullCalcOnLoad != nil && *calculation.FullCalcOnLoad
		book.ManualCalculation = calculation.CalcMode == "manual"
	}
	if err := book.findParts(); err != nil {
		return nil, err
	}
	return book, nil
}

// findParts finds the part that holds each sheet, and reads the strings that sheets share.
func (w *Workbook) findParts() error {
	targets := map[string]string{"sharedStrings": "xl/sharedstrings.xml"}
	for t := (tags{rest: w.parts["xl/_rels/workbook.xml.rels"]}); t.next(); {
		if !t.is("Relationship") || !t.opens {
			continue
		}
		target := strings.ToLower(partName(string(t.attribute("Target"))))
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		targets[string(t.attribute("Id"))] = target[1:]
		if bytes.HasSuffix(t.attribute("Type"), []byte("/sharedStrings")) {
			targets["sharedStrings"] = target[1:]
		}
	}
	for _, sheet := range w.file.WorkBook.Sheets.Sheet {
		w.Tabs = append(w.Tabs, Tab{Name: sheet.Name, Hidden: sheet.State != "" && sheet.State != "visible", part: targets[sheet.ID]})
	}
	part, found := w.parts[targets["sharedStrings"]]
	if !found {
		return nil
	}
	t := tags{rest: part}
	var texts arena
	var text []byte
	for t.next() {
		if t.is("si") && t.opens {
			text = t.appendRichText(text[:0])
			if w.shared = append(w.shared, names.Trim(texts.keep(unescape(text)))); len(w.shared) > maxCells {
				return errTooManyCells
			}
		}
	}
	if !t.complete() {
		return errDamaged
	}
	return nil
}

// Size is how many bytes a tab unpacks to.
func (w *Workbook) Size(tab Tab) int64 { return int64(len(w.parts[tab.part])) }

// Sheet reads one of the workbook's tabs.
func (w *Workbook) Sheet(tab Tab) (*Sheet, error) {
	if sheet, read := w.sheets[tab.Name]; read {
		return sheet, nil
	}
	rows, err := w.scanSheet(w.parts[tab.part])
	if err != nil {
		return nil, err
	}
	w.sheets[tab.Name] = &Sheet{Name: tab.Name, Rows: rows, book: w}
	return w.sheets[tab.Name], nil
}

// arena makes many small strings out of a few large allocations.
type arena struct{ block strings.Builder }

func (a *arena) keep(text []byte) string {
	if size := a.block.Cap(); size-a.block.Len() < len(text) {
		a.block = strings.Builder{}
		a.block.Grow(len(text) + min(max(2*size, 512), 1<<16))
	}
	start := a.block.Len()
	a.block.Write(text)
	return a.block.String()[start:]
}
