package importers

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/pipeplan/pipeplan/importers/internal/draft"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const maxProblemBytes = 64 << 20 // unpacked

// loadProblemFile reads a file, unpacks it and decodes it.
func loadProblemFile(path string) (draft.File, error) {
	data, err := unpackProblem(path)
	var text string
	if err == nil {
		text, err = problemText(data)
	}
	if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	if err != nil {
		return draft.File{}, fmt.Errorf("%s: %w", path, err)
	}
	return draft.File{Path: path, Text: text}, nil
}

func unpackProblem(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	buffered := bufio.NewReader(file)
	var content io.Reader = buffered
	switch magic, _ := buffered.Peek(10); {
	case bytes.HasPrefix(magic, []byte("\x1f\x8b")):
		if content, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	case bytes.HasPrefix(magic, []byte("BZh")) && bytes.HasSuffix(magic, []byte("1AY&SY")):
		content = bzip2.NewReader(buffered)
	case bytes.HasPrefix(magic, []byte("\xfd7zXZ")):
		return nil, errors.New("the file is packed with xz; unpack it first")
	}
	data, err := io.ReadAll(io.LimitReader(content, maxProblemBytes+1))
	if len(data) > maxProblemBytes {
		return nil, fmt.Errorf("the file holds more than %d MB, which is the limit", maxProblemBytes>>20)
	}
	return data, err
}

// problemText gives UTF-8 with \n at the ends of lines. Only names can be outside ASCII, so a
// code page that is taken wrongly for Windows-1252 changes their spelling and no cost.
func problemText(data []byte) (text string, err error) {
	switch {
	case bytes.HasPrefix(data, []byte("\xfe\xff")), len(data) > 1 && data[0] == 0 && data[1] != 0:
		data, err = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), len(data) > 1 && data[0] != 0 && data[1] == 0:
		data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data)
	case !utf8.Valid(data):
		data, err = charmap.Windows1252.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	}
	// Byte-order marks also turn up in the middle, where files were joined, DOS ends a file with ^Z,
	// and text copied from a web page has no-break spaces.
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "", "\x1a", "", "\u00a0", " ").Replace(string(data))
	if strings.Contains(text, "\x00") {
		return "", errors.New("the file is not text")
	} else if strings.TrimSpace(text) == "" {
		return "", errors.New("the file is empty")
	}
	return text, err
}
