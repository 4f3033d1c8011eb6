package schema

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite docs/tables.md from the tables' description")

const referencePath = "../../../docs/tables.md"

const referenceOpening = `# Input tables

<!-- Written from importers/internal/schema by: go test ./importers/internal/schema -update -->

A scenario is these tables, as the sheets of a workbook or the CSV files of a folder. Every name works in English
and in Portuguese. **Key** columns tell rows apart. The unit is the one assumed where a heading gives none, except
that a share with no unit is a share of 1. [Inputs](inputs.md) says how files, units and layers are read.
`

func reference() string {
	var page strings.Builder
	page.WriteString(referenceOpening)
	list := func(what string, columns []*Column) {
		fmt.Fprintf(&page, "\n| %s | Portuguese | Unit | If blank or absent | Meaning |\n| --- | --- | --- | --- | --- |\n", what)
		for _, c := range columns {
			name, blank := "`"+c.Name[English]+"`", c.Default[English]
			if c.Key {
				name = "**" + name + "**"
			}
			if c.Required && c != Settings.Columns[1] {
				blank = "an error"
			}
			fmt.Fprintf(&page, "| %s | %s | %s | %s | %s |\n", name, c.Name[Portuguese], c.Unit()[English], blank, c.Note[English])
		}
	}
	for _, table := range Tables {
		fmt.Fprintf(&page, "\n## %s\n\n%s In Portuguese: `%s`.", table.Name[English], table.Note[English], table.Name[Portuguese])
		if table.Optional {
			page.WriteString(" The table is optional.")
		}
		page.WriteString("\n")
		if list("Column", table.Columns); table.Settings != nil {
			list("Setting", table.Settings)
		}
	}
	return page.String()
}

func TestReferencePageIsTrue(t *testing.T) {
	if *update {
		if err := os.WriteFile(referencePath, []byte(reference()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	page, err := os.ReadFile(referencePath)
	if err != nil || strings.ReplaceAll(string(page), "\r\n", "\n") != reference() {
		t.Fatalf("docs/tables.md is out of date (%v); run this test with -update", err)
	}
}
