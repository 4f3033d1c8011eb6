package template

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"sort"
	"strings"
)

// writeInOrder makes the same template the same bytes. Excelize writes its parts in a random order.
func (b *book) writeInOrder(w io.Writer) error {
	defaults := b.ContentTypes.Defaults
	sort.Slice(defaults, func(i, j int) bool { return defaults[i].Extension < defaults[j].Extension })
	var whole bytes.Buffer
	if err := b.Write(&whole); err != nil {
		return err
	}
	read, err := zip.NewReader(bytes.NewReader(whole.Bytes()), int64(whole.Len()))
	if err != nil {
		return err
	}
	sorted := zip.NewWriter(w)
	for _, part := range slices.SortedFunc(slices.Values(read.File), func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
		if err := sorted.Copy(part); err != nil {
			return err
		}
	}
	return sorted.Close()
}
