package layers

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

func isCSVName(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(name)))
}

func stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// open finds the tables of one input.
func (r *reader) open(path string) *input {
	in, at, known := &input{path: path}, r.newPlace(path, ""), len(r.errors)
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		r.openFolder(in, at)
	} else if data, err := r.load(path); err != nil {
		r.failFile(at, err)
	} else if isCSVName(path) && !grid.IsZip(data) {
		r.openCSV(in, at, data)
	} else {
		r.openWorkbook(in, at, data)
	}
	switch {
	case len(in.sheets) > 0 || len(r.errors) > known:
	case in.book != nil && slices.ContainsFunc(in.book.Tabs, func(tab grid.Tab) bool { return schema.IsMovements(tab.Name) }):
		r.failFile(at, errors.New("is a report, not an input; to check its plan, run `pipeplan verify INPUT --plan REPORT.xlsx`"))
	default:
		r.failFile(at, fmt.Errorf("holds no table: name each sheet, or CSV file, after its table (%s); `pipeplan template` writes a workbook to fill in", tableNames()))
	}
	return in
}

func tableNames() string {
	var all []string
	for _, table := range schema.Tables {
		all = append(all, table.Name[schema.English])
	}
	return strings.Join(all, ", ")
}

func (r *reader) failFile(at place, err error) {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot be read: %w", pathError.Err)
	}
	r.fail(at, "", "%v", err)
	r.unread = true
}

func (r *reader) load(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, errors.New("no such file or folder")
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("is not an ordinary file")
	case strings.HasPrefix(filepath.Base(path), "~$"):
		return nil, errors.New("is the lock file that Excel keeps beside an open workbook; give the workbook itself")
	case info.Size() > grid.MaxFileSize:
		return nil, fmt.Errorf("is larger than %d MiB, which is the limit", grid.MaxFileSize>>20)
	}
	data, err := os.ReadFile(path)
	if err == nil {
		sum := sha256.Sum256(data)
		r.Files = append(r.Files, File{path, hex.EncodeToString(sum[:])})
	}
	return data, err
}

func (r *reader) openFolder(in *input, at place) {
	entries, err := os.ReadDir(in.path)
	if err != nil {
		r.failFile(at, err)
		return
	}
	var files, others []candidate
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(in.path, entry.Name())
		if entry.IsDir() || strings.HasPrefix(name, "~$") || strings.HasPrefix(name, ".") {
			continue
		}
		load := sync.OnceValues(func() ([]byte, error) { return r.load(path) })
		file := candidate{place: r.newPlace(path, ""), name: stem(name), read: func(table *schema.Table) (*grid.Sheet, error) {
			data, err := load()
			if err != nil {
				return nil, err
			}
			return readCSV(data, table)
		}}
		if info, err := os.Stat(path); err == nil {
			file.size = info.Size()
		}
		if isCSVName(name) {
			files = append(files, file)
		} else {
			others = append(others, file)
		}
	}
	dropWorkbookName(files)
	found := r.pair(in, files)
	for _, file := range others {
		table := schema.TableNamed(stem(file.name)) // also for balances.csv.xlsx
		switch _, present := found[table]; {
		case table != nil && !present:
			r.fail(file.place, "", "is named after the table %s, but only CSV files are read from a folder; save it as CSV, or give it as an input of its own", table.Name[schema.English])
			r.lost[table] = true
		case len(found) == 0 && strings.EqualFold(filepath.Ext(file.file), ".xlsx"):
			r.failFile(at, fmt.Errorf("has no table as a CSV file; to read a workbook, name it: %s", file.file))
			return
		default:
			r.note(file.place, "ignored: it is no CSV file")
		}
	}
}

func readCSV(data []byte, table *schema.Table) (*grid.Sheet, error) {
	return grid.ReadCSV(data, func(head *grid.Sheet) (int, int) { return findHeader(head, table) })
}

// openCSV reads a file that was named by itself. If its name is no table's, its header may tell which it is.
func (r *reader) openCSV(in *input, at place, data []byte) {
	file := candidate{place: at, name: stem(in.path), read: func(table *schema.Table) (*grid.Sheet, error) { return readCSV(data, table) }}
	if misspelt, _ := nearTable(file.name, nil, names.Typo); misspelt == nil { // and no table's own name
		if table := tableByHeader(file); table != nil {
			r.note(at, "read as the table %s, by its columns", table.Name[schema.English])
			file.name = table.Name[schema.English]
		}
	}
	r.pair(in, []candidate{file})
}

func (r *reader) openWorkbook(in *input, at place, data []byte) {
	book, err := grid.OpenWorkbook(data)
	if err != nil {
		r.failFile(at, err)
		return
	}
	in.book = book
	var tabs []candidate
	for _, tab := range book.Tabs {
		if !strings.HasPrefix(names.Key(tab.Name), schema.OwnSheet) {
			tabs = append(tabs, candidate{place: r.newPlace(in.path, tab.Name), name: tab.Name, hidden: tab.Hidden, size: book.Size(tab),
				read: func(*schema.Table) (*grid.Sheet, error) { return book.Sheet(tab) }})
		}
	}
	r.pair(in, tabs)
}

func (r *reader) noteFormulas(in *input) {
	if in.book == nil || len(in.sheets) == 0 {
		return
	}
	at := place{order: in.sheets[0].order, file: in.path}
	if in.book.Computed > 0 {
		r.note(at, "computed %s that had no stored value", plural(in.book.Computed, "formula"))
	}
	if in.book.ManualCalculation {
		r.warn(at, "", "calculation is set to manual, so the stored values of formulas may be out of date; press F9 before saving")
	}
}
