package schema

import (
	"reflect"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/domain"
)

func TestEveryFieldOfAScenarioIsDescribed(t *testing.T) {
	if fields := reflect.TypeFor[domain.Scenario]().NumField(); fields != len(Tables) {
		t.Fatalf("a scenario has %d tables, and %d are described", fields, len(Tables))
	}
	for _, table := range Tables {
		record := table.Records(&domain.Scenario{}).Type()
		if record.Kind() == reflect.Slice {
			record = record.Elem()
		}
		if record.NumField() != len(table.Fields()) {
			t.Errorf("%s has %d fields, and %d are described", record, record.NumField(), len(table.Fields()))
		}
	}
}

func TestEveryNameIsKnownInBothLanguages(t *testing.T) {
	for _, table := range Tables {
		for language := range table.Name {
			if TableNamed(table.Name[language]) != table {
				t.Errorf("%s is not found", table.Name[language])
			}
			for _, column := range table.Fields() {
				if found, unit := Match(table.Fields(), column.Name[language]); found != column || unit != "" || column.Note[language] == "" {
					t.Errorf("%s: found %v with the unit %q, and its note is %q", column.Name[language], found, unit, column.Note[language])
				}
			}
		}
	}
}

func FuzzHeading(f *testing.F) {
	for _, seed := range []string{"demand (mil m³)", "Vazão (reversa) [bbl/d]", "availability%", "demnad", "estoque mín.", "Valores em mil m³", "(("} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, label string) {
		UnitIn(label)
		for _, table := range Tables {
			matched, _ := Match(table.Fields(), label)
			near, meant := NearMiss(table.Fields(), label)
			if matched != nil && !slices.Contains(table.Fields(), matched) {
				t.Fatalf("%q matches a column of another table", label)
			}
			if found, _ := Match(table.Fields(), meant); found != near {
				t.Fatalf("%q is told to become %q, which is not that column", label, meant)
			}
		}
	})
}
