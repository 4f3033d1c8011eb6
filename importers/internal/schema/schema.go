// Package schema describes the input tables, once. Reading, the template, the CSV writer and the
// reference page all follow it. Its columns are bound to a scenario's fields by their `column` tags.
package schema

import (
	"reflect"
	"slices"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/names"
	"github.com/pipeplan/pipeplan/importers/internal/quantity"
)

// Language indexes a [Text].
type Language int

// The languages. Names are read in either.
const (
	English Language = iota
	Portuguese
)

// Text is one thing said in each language.
type Text [2]string

// List is a kind of name that a column holds.
type List uint8

// The lists. Pipelines and piers share one.
const (
	NoList List = iota
	ProductNames
	BaseNames
	LinkNames
	OwnerNames
	KindNames
	Lists // how many there are
)

// OwnSheet starts the name of each sheet of the template that is no table. Reading passes over them.
const OwnSheet = "pipeplan"

// Column is a column of a table, or a setting.
type Column struct {
	Name      Text
	Also      []string // other names that it goes by
	Key       bool
	Required  bool
	List      List
	Dimension quantity.Dimension
	Default   Text
	Note      Text

	Index int // in its table's Columns or Settings
	field int
}

// BlankIsZero reports whether the column is a figure that is 0 unless it is given.
func (c *Column) BlankIsZero() bool { return c.Default[English] == "0" }

// Unit is the unit that a scenario holds the column in, where a heading should show it.
func (c *Column) Unit() Text {
	switch c.Dimension {
	case quantity.Volume:
		return Text{"m³", "m³"}
	case quantity.Rate:
		return Text{"m³/h", "m³/h"}
	case quantity.Tariff:
		return Text{"currency/m³", "moeda/m³"}
	case quantity.Share:
		return Text{"%", "%"}
	case quantity.Time:
		return Text{"h", "h"}
	case quantity.Angle:
		return Text{"degrees", "graus"}
	}
	return Text{}
}

// Table is one sheet, or one CSV file. Its key columns come first.
type Table struct {
	Name     Text
	Optional bool
	Declares List // the names in its first column
	Note     Text
	Columns  []*Column
	Settings []*Column // in the settings table, what its rows may be

	field int
}

// Fields are what one record holds: a row's columns or, since the settings make one record, the settings.
func (t *Table) Fields() []*Column {
	if t.Settings != nil {
		return t.Settings
	}
	return t.Columns
}

// Field returns the field of the given English name, or nil.
func (t *Table) Field(name string) *Column {
	if i := slices.IndexFunc(t.Fields(), func(c *Column) bool { return c.Name[English] == name }); i >= 0 {
		return t.Fields()[i]
	}
	return nil
}

// Records returns a table's slice in the scenario, or the settings themselves.
func (t *Table) Records(s *domain.Scenario) reflect.Value {
	return reflect.ValueOf(s).Elem().Field(t.field)
}

// Set stores a number in a record.
func (c *Column) Set(record reflect.Value, x float64) {
	if field := record.Field(c.field); field.Kind() == reflect.Pointer {
		field.Set(reflect.ValueOf(new(x)))
	} else {
		field.SetFloat(x)
	}
}

// SetText stores a name or a label in a record.
func (c *Column) SetText(record reflect.Value, text string) { record.Field(c.field).SetString(text) }

// Get returns a record's string or float64, or nil for a blank.
func (c *Column) Get(record reflect.Value) any {
	field := reflect.Indirect(record.Field(c.field))
	if !field.IsValid() || field.Kind() == reflect.String && field.Len() == 0 {
		return nil
	}
	return field.Interface()
}

// TableNamed returns the table that a sheet or a file of this name holds, or nil.
func TableNamed(name string) *Table {
	name = names.Squash(name)
	for _, t := range Tables {
		if slices.Contains(squashed()[&t.Name], name) {
			return t
		}
	}
	return nil
}

// IsMovements reports whether a sheet's name is that of a report's movements.
func IsMovements(name string) bool {
	return slices.Contains([]string{"movements", "movimentacoes"}, names.Squash(name))
}

// KindNamed returns the kind of base, in English, that a text names in either language.
func KindNamed(text string) (string, bool) {
	key := names.Key(text)
	for _, kind := range Kinds {
		if key == kind[English] || key == names.Key(kind[Portuguese]) {
			return kind[English], true
		}
	}
	return "", false
}

// bind ties a table to its field of the scenario, and its columns to the fields of its records.
func bind(t *Table) *Table {
	field, _ := reflect.TypeFor[domain.Scenario]().FieldByName(strings.ToUpper(t.Name[English][:1]) + t.Name[English][1:])
	record := field.Type
	if t.field = field.Index[0]; record.Kind() == reflect.Slice {
		record = record.Elem()
	}
	for i, c := range t.Columns {
		c.Index = i
	}
	for i, c := range t.Fields() {
		c.Index = i
		for record.Field(c.field).Tag.Get("column") != c.Name[English] {
			c.field++
		}
	}
	return t
}
