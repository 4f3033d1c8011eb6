package grid

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
)

const (
	zipMagic      = "PK\x03\x04"
	compoundMagic = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" // holds an .xls workbook, or an encrypted .xlsx
	saveAsXLSX    = "open it in Excel or LibreOffice, and save it as .xlsx"
)

var errDamaged = errors.New("is damaged or cut short, as by a copy or download that did not finish; save or copy it again")

// IsZip reports whether data starts as a workbook does, whatever its file is named.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte(zipMagic)) }

// refuseOtherFormats names the formats that are often mistaken for a workbook or a CSV file.
func refuseOtherFormats(data []byte) error {
	head := strings.ToLower(strings.TrimLeft(string(data[:min(len(data), 64)]), "\ufeff \t\r\n"))
	switch {
	case IsZip(data):
		return errors.New("is a workbook or an archive, not a CSV file; give a workbook as an input of its own, named .xlsx")
	case bytes.HasPrefix(data, []byte(compoundMagic)) && bytes.Contains(data, []byte("E\x00n\x00c\x00r\x00y\x00p\x00t\x00e\x00d\x00P\x00")):
		return errors.New("is password-protected; open it in Excel, and save a copy without the password (File, Info, Protect Workbook)")
	case bytes.HasPrefix(data, []byte(compoundMagic)):
		return errors.New("is in the old Excel format, .xls; " + saveAsXLSX)
	case strings.HasPrefix(head, "%pdf"):
		return errors.New("is a PDF document; give the workbook or the CSV files that it was printed from")
	case strings.HasPrefix(head, "<?xml") || strings.HasPrefix(head, "<html") || strings.HasPrefix(head, "<!doctype") || strings.HasPrefix(head, "<table"):
		return errors.New("is a web page or an XML export; " + saveAsXLSX)
	}
	return nil
}

// openArchive checks that data is a whole .xlsx archive within the limits, without unpacking it.
func openArchive(data []byte) (*zip.Reader, error) {
	if len(data) == 0 {
		return nil, errors.New("is empty (0 bytes); save or copy it again")
	}
	if !IsZip(data) {
		if err := refuseOtherFormats(data); err != nil {
			return nil, err
		}
		return nil, errors.New("is not an Excel workbook; if it is CSV text, name it after its table, such as balances.csv")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no part is written to disk
		return nil, errDamaged
	}
	var unpacked uint64
	workbook := false
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, MaxUnpackedSize+1); unpacked > MaxUnpackedSize {
			return nil, fmt.Errorf("unpacks to more than %d MiB, which is the limit; copy the tables to a new workbook", MaxUnpackedSize>>20)
		}
		switch name := strings.ToLower(partName(part.Name)); {
		case name == "content.xml":
			return nil, errors.New("is an OpenDocument spreadsheet, .ods; " + saveAsXLSX)
		case name == "xl/workbook.bin":
			return nil, errors.New("is a binary workbook, .xlsb; " + saveAsXLSX)
		case strings.HasPrefix(name, "xl/"):
			workbook = true
		}
	}
	if !workbook {
		return nil, errors.New("is an archive with no workbook in it; unpack it, and give the workbook or the folder of CSV files")
	}
	return archive, nil
}

func partName(entry string) string { return strings.ReplaceAll(entry, `\`, "/") }
