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

// candidate is a sheet or a file that may hold a table.
type candidate struct {
	place
	name   string
	hidden bool
	read   func(*schema.Table) (*grid.Sheet, error)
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
		if isCSVName(name) {
			files = append(files, file)
		} else {
			others = append(others, file)
		}
	}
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

// tableByHeader returns the one table that has the most of a sheet's columns, keys included, or nil.
func tableByHeader(c candidate) (best *schema.Table) {
	most := 1
	for _, table := range schema.Tables {
		if score := c.score(table); score > most {
			best, most = table, score
		} else if score == most {
			best = nil
		}
	}
	return best
}

// score counts the table's columns in the candidate's header, if the keys are among them.
func (c candidate) score(table *schema.Table) int {
	cells, err := c.read(table)
	if err != nil || len(cells.Rows) == 0 {
		return 0
	}
	row, _ := findHeader(cells, table)
	if score, keyed := scoreRow(cells.Rows[row], table); keyed {
		return score
	}
	return 0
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
			tabs = append(tabs, candidate{place: r.newPlace(in.path, tab.Name), name: tab.Name, hidden: tab.Hidden,
				read: func(*schema.Table) (*grid.Sheet, error) { return book.Sheet(tab) }})
		}
	}
	r.pair(in, tabs)
}

// pair reads the candidates that are named after tables, and returns where each table was.
func (r *reader) pair(in *input, candidates []candidate) map[*schema.Table]place {
	found := map[*schema.Table]place{}
	var unknown []candidate
	for _, c := range candidates {
		table := schema.TableNamed(c.name)
		if table == nil {
			unknown = append(unknown, c)
			continue
		}
		if first, twice := found[table]; twice {
			r.fail(c.place, "", "holds the table %s, and so does %s; keep one, or give them as separate inputs", table.Name[schema.English], first)
			r.lost[table] = true
			continue
		}
		found[table] = c.place
		cells, err := c.read(table)
		if err != nil {
			r.fail(c.place, "", "%v", err)
			r.lost[table] = true
			continue
		}
		if c.hidden {
			r.note(c.place, "is hidden, and is read like any other sheet")
		}
		in.sheets = append(in.sheets, &sheet{place: c.place, grid: cells, input: in, table: table})
	}
	defer func(used int) { r.Files = r.Files[:used] }(len(r.Files)) // a file that is only looked into is no input
	for _, c := range unknown {
		table, meant := nearTable(c.name, found, names.Typo)
		if table == nil { // "balanços semana 51" is one only if it has the table's columns
			if table, meant = nearTable(c.name, found, names.Mentions); table != nil && c.score(table) == 0 {
				table = nil
			}
		}
		if table == nil {
			r.ignore(c, found)
			continue
		}
		r.fail(c.place, "", "%s is not a table, and the table %s is absent; rename it %s or, if it is something else, give it a name that is less alike",
			quote(c.name), table.Name[schema.English], meant)
		r.lost[table] = true
	}
	return found
}

// ignore lists a sheet or a file that is no table. One with the columns of a table that its input lacks gets a warning.
func (r *reader) ignore(c candidate, found map[*schema.Table]place) {
	table := tableByHeader(c)
	if _, present := found[table]; table == nil || present {
		r.note(c.place, "ignored: no table has this name")
		return
	}
	r.warn(c.place, "", "ignored, since no table has this name; but it has the columns of %s, so rename it %[1]s (or %s) if it should be read",
		table.Name[schema.English], table.Name[schema.Portuguese])
}

// nearTable returns a table that was not found, with the name of it that is nearest the given one.
func nearTable(name string, found map[*schema.Table]place, near func(typed, name string) bool) (*schema.Table, string) {
	for _, table := range schema.Tables {
		if _, present := found[table]; !present && slices.ContainsFunc(table.Name[:], func(spelling string) bool { return near(name, spelling) }) {
			return table, names.Nearest(name, table.Name[:])
		}
	}
	return nil, ""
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
