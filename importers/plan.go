package importers

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
)

// Limits on an edited plan.
const (
	maxPlanVolume = 1e12
	maxPlanFaults = 50 // that are listed
)

// Movements are the volumes written in a report or a plan document, for [domain.Network.Check].
type Movements struct {
	Movements []domain.Movement
	File      File
	Notes     []string // what was ignored or assumed, each with its place
}

// movementRow is a movement as it was written: its volume runs from one place to another, if they are given.
type movementRow struct {
	domain.Movement
	from, to string
}

// ReadMovements reads a report's sheet of movements, in either language, or a plan document's
// flows. It spells names as the network does, and signs each volume by its link's direction. A
// link or a product that the network lacks is passed on, since that is a fault of the plan and not
// of the file. decimal is as in [ScenarioOptions].
//
// Any error is an [ErrInput], with a line for each fault.
func ReadMovements(path string, network *domain.Network, decimal string) (*Movements, error) {
	data, err := readPlanFile(path)
	if err != nil {
		return nil, err
	}
	read := &Movements{File: File{path, fmt.Sprintf("%x", sha256.Sum256(data))}}
	var rows []movementRow
	var faults planFaults
	if isWorkbook(path, data) {
		sheet, err := openMovementSheet(path, data, decimal)
		if err != nil {
			return nil, err
		}
		rows, faults, read.Notes = sheet.rows(), sheet.faults, sheet.notes
	} else {
		document, err := parsePlanDocument(path, data)
		if err != nil {
			return nil, err
		}
		if document.Owner != "" {
			return nil, planErrorf("%s is only the part of %s, and the whole plan is needed", path, document.Owner)
		}
		rows, faults = document.rows(path)
	}
	if read.resolve(network, rows, &faults); faults != nil {
		return nil, faults.err()
	}
	return read, nil
}

func (read *Movements) resolve(n *domain.Network, rows []movementRow, faults *planFaults) {
	links := newSpellings(len(n.Links), func(i int) string { return n.Links[i].Name })
	products := newSpellings(len(n.Scenario.Products), func(i int) string { return n.Scenario.Products[i].Name })
	// spell replaces a name by the network's, or notes the nearest.
	spell := func(list spellings, name *string, place string) (int, bool) {
		i, known := list.find(*name)
		if known {
			*name = list.all[i]
		} else if len(read.Notes) < maxPlanFaults {
			if nearest, _ := domain.NearestName(*name, list.all); nearest != "" {
				read.Notes = append(read.Notes, fmt.Sprintf("%s: the network has no %q; the nearest is %q", place, *name, nearest))
			}
		}
		return i, known
	}
	first := make(map[[2]string]string, len(rows))
	for _, row := range rows {
		link, knownLink := spell(links, &row.Link, row.Place)
		spell(products, &row.Product, row.Place)
		lane := [2]string{row.Link, row.Product}
		if earlier, twice := first[lane]; twice {
			faults.addf("%s: %s on %s is listed twice, also at %s; keep one row, with the net volume", row.Place, row.Product, row.Link, earlier)
		}
		first[lane] = row.Place
		if math.Abs(row.Volume) > maxPlanVolume {
			faults.addf("%s: the volume %g is above the limit of %g m³", row.Place, row.Volume, maxPlanVolume)
		}
		if knownLink {
			sign, err := row.direction(n, &n.Links[link])
			if err != nil {
				faults.addf("%s: %v", row.Place, err)
			}
			row.Volume *= sign
		}
		read.Movements = append(read.Movements, row.Movement)
	}
}

// direction is 1 if the row runs the link's own way, and -1 if it runs against it.
func (row movementRow) direction(n *domain.Network, link *domain.Link) (float64, error) {
	bases := n.Scenario.Bases
	is := func(written string, end int) bool {
		switch {
		case written == "":
			return true
		case end == domain.Sea:
			return slices.Contains([]string{"sea", "mar"}, names.Squash(written)) && names.Key(written) != names.Key(bases[link.To].Name)
		}
		return written == bases[end].Name || names.Key(written) == names.Key(bases[end].Name)
	}
	switch {
	case is(row.from, link.From) && is(row.to, link.To):
		return 1, nil
	case is(row.from, link.To) && is(row.to, link.From):
		return -1, nil
	}
	start := "(sea)"
	if link.From != domain.Sea {
		start = bases[link.From].Name
	}
	return 0, fmt.Errorf("%s runs between %q and %q, so it cannot go from %q to %q", link.Name, start, bases[link.To].Name, row.from, row.to)
}

// spellings finds a name however it is spelt.
type spellings struct {
	all   []string
	index map[string]int // by exact name, and by key
}

func newSpellings(count int, name func(int) string) spellings {
	s := spellings{make([]string, count), make(map[string]int, 2*count)}
	for i := range count {
		s.all[i], s.index[names.Key(name(i))] = name(i), i
	}
	for i, exact := range s.all {
		s.index[exact] = i
	}
	return s
}

func (s spellings) find(name string) (int, bool) {
	i, known := s.index[name]
	if !known {
		i, known = s.index[names.Key(name)]
	}
	return i, known
}

func readPlanFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	var data []byte
	if err == nil {
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, grid.MaxFileSize+1))
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	switch {
	case err != nil:
		return nil, planErrorf("cannot read %s: %w", path, err)
	case len(data) > grid.MaxFileSize:
		return nil, planErrorf("%s is larger than %d MB, which is the limit", path, grid.MaxFileSize>>20)
	}
	return data, nil
}

// isWorkbook goes by the name too, so that a spreadsheet in another format is told so.
func isWorkbook(path string, data []byte) bool {
	return grid.IsZip(data) || slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".ods"}, strings.ToLower(filepath.Ext(path)))
}

func planErrorf(format string, args ...any) error { return badInput{fmt.Errorf(format, args...)} }

// planFaults are what is wrong with a plan's file, one message each.
type planFaults []string

func (f *planFaults) addf(format string, args ...any) { *f = append(*f, fmt.Sprintf(format, args...)) }

func (f planFaults) err() error {
	if len(f) > maxPlanFaults {
		f = append(f[:maxPlanFaults:maxPlanFaults], fmt.Sprintf("… and %d more", len(f)-maxPlanFaults))
	}
	return planErrorf("%s", strings.Join(f, "\n"))
}
