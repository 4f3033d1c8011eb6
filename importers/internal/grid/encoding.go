package grid

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// decode turns UTF-8, UTF-16 or Windows-1252 into text.
func decode(data []byte) (string, error) {
	if bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")) {
		return "", errors.New("is in UTF-32; save it as CSV UTF-8")
	}
	if order, wide := utf16Order(data); wide {
		if len(data)%2 != 0 {
			return "", errors.New("is UTF-16 that was cut short; save or copy it again")
		}
		text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(data)
		return string(text), err
	}
	data, marked := bytes.CutPrefix(data, []byte("\xef\xbb\xbf"))
	if utf8.Valid(data) {
		return string(data), nil
	}
	// Windows-1252 text is seldom valid UTF-8 by chance, so a file with more of the valid is a mixture.
	valid, invalid, first := 0, 0, 0
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			valid++
		} else if r == utf8.RuneError {
			if invalid++; invalid == 1 {
				first = i
			}
		}
		i += size
	}
	if marked || valid >= invalid {
		return "", fmt.Errorf("is UTF-8 but for the byte 0x%X on line %d, which is in another encoding; retype that letter, and save the file as CSV UTF-8",
			data[first], 1+max(bytes.Count(data[:first], []byte("\n")), bytes.Count(data[:first], []byte("\r"))))
	}
	text, err := charmap.Windows1252.NewDecoder().Bytes(data)
	return string(text), err
}

// utf16Order knows UTF-16 by its mark or, without one, by the zero beside most Latin letters.
func utf16Order(data []byte) (order unicode.Endianness, wide bool) {
	head := data[:min(len(data), 256)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return unicode.LittleEndian, true
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return unicode.BigEndian, true
	}
	return unicode.Endianness(zeros[1] > zeros[0]), 4*max(zeros[0], zeros[1]) > len(head) && min(zeros[0], zeros[1]) == 0
}

// formulaStarts are the characters that make a spreadsheet take a CSV field for a formula.
const formulaStarts = "=+-@"

func startsFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte(formulaStarts, text[0]) >= 0
}

// GuardText puts an apostrophe before a text that a spreadsheet would run as a formula on opening
// a CSV file. [ReadCSV] takes it off again.
func GuardText(text string) string {
	if startsFormula(text) {
		return "'" + text
	}
	return text
}

func unguardText(text string) string {
	if text[0] == '\'' && startsFormula(text) {
		return text[1:]
	}
	return text
}
