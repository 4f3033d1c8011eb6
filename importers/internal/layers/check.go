package layers

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/grid"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
	"github.com/pipeplan/pipeplan/importers/internal/schema"
)

// check asks the merged tables for what they must have, and has the domain judge them.
func (r *reader) check() {
	owners := &r.lists[schema.OwnerNames]
	if id, known := owners.byKey[names.Key(r.Owner)]; known {
		r.Owner = owners.entries[id].name
	}
	r.carryStocks()
	for _, table := range schema.Tables {
		if table != schema.Settings {
			r.checkPresent(r.tables[table])
			r.checkRequired(r.tables[table])
			r.warnOfZeros(r.tables[table])
		}
	}
	var err error
	r.Network, err = r.scenario.NetworkOf(r.Owner)
	faults, _ := errors.AsType[domain.Faults](err)
	for _, fault := range faults {
		if !r.follows(fault) {
			f := r.locate(fault)
			r.fail(f.place, f.subject, "%s%s", f.message, r.asWritten(fault))
		}
	}
	if err != nil && len(r.errors) == 0 {
		r.fail(place{}, "", "%v", err)
	}
	label := r.scenario.Settings.Currency
	if code := quantity.Currency(label); code != "" && r.currency.code != "" && code != r.currency.code {
		r.warn(r.currency.at, "", "is in %s, and the setting currency labels reports %s; nothing is converted", r.currency.code, label)
	}
}

// carryStocks replaces the opening stocks that the options give.
func (r *reader) carryStocks() {
	if len(r.OpeningStocks) == 0 {
		return
	}
	stocks := make(map[[2]string]float64, len(r.OpeningStocks))
	for tank, stock := range r.OpeningStocks {
		stocks[[2]string{names.Key(tank[0]), names.Key(tank[1])}] = stock
	}
	m, column := r.tables[schema.Balances], schema.Balances.Field("opening_stock")
	for i := range r.scenario.Balances {
		row := &r.scenario.Balances[i]
		if stock, given := stocks[[2]string{names.Key(row.Base), names.Key(row.Product)}]; given {
			row.OpeningStock, *m.origin(i, column) = stock, origin{state: filled}
		}
	}
}

func (r *reader) checkPresent(m *merged) {
	name := m.Name[schema.English]
	switch {
	case !r.needs(m.Table) || r.lost[m.Table]:
		return
	case len(m.sources) == 0:
		r.fail(place{}, "", "no input has the table %s: add a sheet named %s (or %s), or a file %s.csv", name, name, m.Name[schema.Portuguese], name)
	case len(m.last) == 0 && (m.Table == schema.Products || m.Table == schema.Bases || m.Table == schema.Balances):
		r.fail(m.sources[0].place, "", "has no rows, so there is nothing to plan")
	default:
		return
	}
	r.lost[m.Table] = true
}

// needs reports whether a table must be there. A company needs no figures for what it does not have.
func (r *reader) needs(table *schema.Table) bool {
	s := r.scenario
	ownsBase := func(name string) bool {
		id, known := r.lists[schema.BaseNames].bySpelling[name]
		return known && int(id) < len(s.Bases) && s.Bases[id].Owner == r.Owner
	}
	switch {
	case table.Optional:
		return false
	case table.Declares != schema.NoList:
		return true
	case r.Partial || r.Owner == "":
		return !r.Partial
	case table == schema.Balances:
		return len(r.tables[table].sources) == 0 && slices.ContainsFunc(s.Bases, func(b domain.Base) bool { return b.Owner == r.Owner })
	}
	return slices.ContainsFunc(s.Piers, func(p domain.Pier) bool { return ownsBase(p.Base) }) ||
		slices.ContainsFunc(s.Pipelines, func(p domain.Pipeline) bool { return p.Owner == r.Owner || p.Owner == "" && ownsBase(p.From) })
}

// checkRequired reports the required values that no layer gave: a blank by its cell, a column that
// no layer has once, and a row that a layer adds without the columns to complete it by that row.
func (r *reader) checkRequired(m *merged) {
	var required, nowhere []*schema.Column
	for _, column := range m.Columns {
		if column.Required && !column.Key {
			required = append(required, column)
		}
	}
	for record := range m.last {
		var lacking []string
		for _, column := range required {
			at, name := m.origin(record, column), column.Name[schema.English]
			if at.state != blank {
				continue
			}
			if at.state = unreadable; column.Dimension != quantity.None {
				column.Set(m.record(record), math.NaN())
			}
			switch {
			case at.source != 0:
				r.fail(r.placeOf(m, record, column), name, "is blank for %s, and is required%s", m.keyNames(record), neverZero(column))
			case slices.ContainsFunc(m.sources, func(s *source) bool { return s.field(column) != nil }) || len(r.OpeningStocks) > 0:
				lacking = append(lacking, name)
			case !slices.Contains(nowhere, column) && !r.lost[m.Table]:
				nowhere = append(nowhere, column)
				r.fail(m.sources[0].place, "", "has no column %s, which is required, and no other input gives it", bothNames(column))
			}
		}
		if lacking != nil && !r.lost[m.Table] {
			r.failNewRow(m, record, lacking)
		}
	}
}

// warnOfZeros points out a column that no input has, where an ignored one may hold its figures, as "Vendas" may hold the demand.
func (r *reader) warnOfZeros(m *merged) {
	i := slices.IndexFunc(m.sources, func(s *source) bool { return s.unread != nil })
	for _, column := range m.Columns {
		if i >= 0 && column.BlankIsZero() && !slices.ContainsFunc(m.sources, func(s *source) bool { return s.field(column) != nil }) {
			r.warn(m.sources[i].place, "", "no input has the column %s, so it is 0 in every row; if it is %s, rename that column",
				bothNames(column), some(m.sources[i].unread))
		}
	}
}

func bothNames(column *schema.Column) string {
	if column.Name[schema.English] == column.Name[schema.Portuguese] {
		return column.Name[schema.English]
	}
	return column.Name[schema.English] + " (" + column.Name[schema.Portuguese] + ")"
}

func neverZero(column *schema.Column) string {
	if column.Dimension == quantity.None {
		return ""
	}
	return "; a blank is never taken for 0"
}

// failNewRow reports a row that a layer adds without all that it needs. Most often its key is misspelt.
func (r *reader) failNewRow(m *merged, record int, lacking []string) {
	advice := ""
	for _, column := range m.Columns {
		name, given := column.Get(m.record(record)).(string)
		if !column.Key || !given {
			continue
		}
		if !r.lists[column.List].declared(name) {
			return // the domain reports the name
		}
		if m.Declares != schema.NoList && len(r.errors) < maxErrors {
			var others []string
			for _, e := range r.lists[column.List].entries {
				if e.declared && e.name != name {
					others = append(others, e.name)
				}
			}
			if nearest, _ := domain.NearestName(name, others); nearest != "" {
				advice = "; if it should change a row that is there, the nearest is " + quote(nearest)
			}
		}
	}
	r.fail(r.placeOf(m, record, m.Columns[0]), "", "%s is in no other input's %s, so this row is new, and needs %s%s",
		quote(m.keyNames(record)), m.Name[schema.English], strings.Join(lacking, " and "), advice)
}

// follows reports whether a fault is only the result of an error that has been reported.
func (r *reader) follows(fault domain.Fault) bool {
	table := schema.TableNamed(fault.Table)
	column := table.Field(fault.Column)
	switch {
	case column == nil || fault.Row < 0 && table != schema.Settings:
		return r.lost[table]
	case r.tables[table].origin(max(fault.Row, 0), column).state == unreadable:
		return true
	case table == schema.Settings:
		return r.lost[table]
	case table == schema.Flowrates && column.List == schema.LinkNames && r.lost[schema.Tariffs],
		table == schema.Nominations && column.List == schema.ProductNames && r.lost[schema.Flowrates]:
		name, _ := column.Get(r.tables[table].record(fault.Row)).(string)
		if r.lists[column.List].declared(name) {
			return true // no tariff, or no flow rate
		}
	}
	return slices.ContainsFunc(schema.Tables, func(t *schema.Table) bool {
		return r.lost[t] && t != table && t.Declares != schema.NoList && t.Declares == column.List
	})
}

// placeOf is the cell of a value or, if no layer has its column, the record's row.
func (r *Result) placeOf(m *merged, record int, column *schema.Column) place {
	if at := m.origin(record, column); at.source != 0 {
		s := r.sources[at.source-1]
		return s.cell(at.row, s.field(column).at)
	}
	if at := m.last[record]; at.source != 0 {
		return r.sources[at.source-1].atRow(at.row)
	}
	return place{}
}

// locate gives a fault, or a warning, of the domain its place in the inputs.
func (r *Result) locate(fault domain.Fault) finding {
	m := r.tables[schema.TableNamed(fault.Table)]
	f, column := finding{subject: fault.Column, message: fault.Message}, m.Field(fault.Column)
	switch {
	case column != nil && (fault.Row >= 0 || m.Table == schema.Settings):
		f.place = r.placeOf(m, max(fault.Row, 0), column)
	case len(m.sources) > 0:
		f.place = m.sources[0].place
	}
	if f.place == (place{}) {
		f.subject = strings.TrimSuffix(fault.Table+", "+fault.Column, ", ")
	}
	var others []string
	for _, row := range fault.Others {
		others = append(others, r.sources[m.last[row].source-1].atRow(m.last[row].row).seenFrom(f.place))
	}
	if others != nil {
		f.message += "; see also " + some(others)
	}
	return f
}

// asWritten shows a cell's own text where a fault's figure differs from it, as it does after a unit is converted.
func (r *reader) asWritten(fault domain.Fault) string {
	m := r.tables[schema.TableNamed(fault.Table)]
	column := m.Field(fault.Column)
	if column == nil || column.Dimension == quantity.None || fault.Row < 0 && m.Table != schema.Settings {
		return ""
	}
	at := m.origin(max(fault.Row, 0), column)
	if at.source == 0 || at.state != filled {
		return ""
	}
	s := r.sources[at.source-1]
	row, _ := s.grid.RowAt(int(at.row))
	f := s.field(column)
	if cell := s.grid.Cell(s.grid.Rows[row], f.at); (cell.Kind == grid.Text || f.unit.Converts()) && !slices.Contains(strings.Fields(fault.Message), cell.Text) {
		return " (the cell holds " + quote(cell.Text) + ")"
	}
	return ""
}

// Warnings lists what is legal but probably wrong, each with its place.
func (r *Result) Warnings() []string {
	findings := slices.Clone(r.warnings)
	for _, warning := range r.Network.Warnings() {
		findings = append(findings, r.locate(warning))
	}
	return lines(findings)
}
