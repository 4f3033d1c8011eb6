package xlsx

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"io"
	"slices"
	"sort"
	"strings"

	"github.com/xuri/excelize/v2"
)

// fastZip trades a somewhat larger file for much less time in compression.
func fastZip(w io.Writer) excelize.ZipWriter {
	archive := zip.NewWriter(w)
	compressor, _ := flate.NewWriter(nil, flate.BestSpeed)
	archive.RegisterCompressor(zip.Deflate, func(part io.Writer) (io.WriteCloser, error) {
		compressor.Reset(part)
		return compressor, nil
	})
	return archive
}

// writeInOrder sorts the workbook's parts by name. Excelize writes its sheets and content types
// in a random order, and the same report should be the same bytes.
func (b book) writeInOrder(w io.Writer) error {
	b.SetZipWriter(fastZip)
	if types := b.ContentTypes; types != nil {
		sort.Slice(types.Defaults, func(i, j int) bool { return types.Defaults[i].Extension < types.Defaults[j].Extension })
	}
	shuffled, err := b.WriteToBuffer()
	if err != nil {
		return err
	}
	parts, err := zip.NewReader(bytes.NewReader(shuffled.Bytes()), int64(shuffled.Len()))
	if err != nil {
		return err
	}
	slices.SortFunc(parts.File, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	archive := zip.NewWriter(w)
	for _, part := range parts.File {
		if err := archive.Copy(part); err != nil {
			return err
		}
	}
	return archive.Close()
}
