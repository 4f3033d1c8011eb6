package layers

import (
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// candidate is a sheet or a file that may hold a table.
type candidate struct {
	place
	name   string
	hidden bool
	size   int64 // in bytes, unpacked
	read   func(*schema.Table) (*grid.Sheet, error)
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
	const largest = 4 << 20 // a long history is not worth reading for this
	var table *schema.Table
	if c.size <= largest {
		table = tableByHeader(c)
	}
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

// dropWorkbookName renames the files of a workbook that was saved sheet by sheet, as LibreOffice and
// Google Sheets do: "week-bases.csv", "week - bases.csv". Two workbooks' files are left as they are.
func dropWorkbookName(files []candidate) {
	workbook, tables := "", 0
	for _, file := range files {
		dash := strings.LastIndexByte(file.name, '-')
		switch {
		case schema.TableNamed(file.name) != nil:
			return
		case schema.TableNamed(file.name[dash+1:]) == nil:
		case tables > 0 && file.name[:dash+1] != workbook:
			return
		default:
			workbook, tables = file.name[:dash+1], tables+1
		}
	}
	if tables < 2 { // one may be "old-nominations.csv"
		return
	}
	for i := range files {
		files[i].name = strings.TrimPrefix(files[i].name, workbook)
	}
}
