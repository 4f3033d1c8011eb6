package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/importers"
	"github.com/pipeplan/pipeplan/reports"
)

// reportFlags ask for the reports of one plan.
func reportFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the Excel report to `FILE.xlsx`"},
		&cli.StringFlag{Name: "html", Usage: "write a page with a map of the plan to `FILE.html`"},
		&cli.StringFlag{Name: "json", Usage: "write the plan for other programs to `FILE.json`; - for standard output"},
		langFlag(),
	}
}

// reportOutputs are the files that reportFlags ask for. The report may be filled in until they are written.
func reportOutputs(c *cli.Context, report *reports.Report) []output {
	return []output{
		{"-o", c.String("output"), report.WriteWorkbook},
		{"--html", c.String("html"), report.WriteHTML},
		{"--json", c.String("json"), report.WriteJSON},
	}
}

// checkReports is checkOutputs for reportFlags. It also catches a name meant for another flag.
func checkReports(c *cli.Context, inputs []string) error {
	for _, name := range []string{"output", "html", "json"} {
		if c.IsSet(name) && c.String(name) == "" {
			return usageErrorf("--%s needs the name of a file", name)
		}
	}
	outputs := reportOutputs(c, nil)
	flagFor := map[string]string{".xlsx": "-o", ".html": "--html", ".htm": "--html", ".json": "--json"}
	if err := checkOutputs(inputs, outputs...); err != nil {
		return err
	}
	for _, out := range outputs {
		extension := strings.ToLower(filepath.Ext(out.path))
		if meant, known := flagFor[extension]; known && meant != out.flag {
			return usageErrorf("%s does not write %s files; use %s %s", out.flag, extension, meant, out.path)
		}
		if out.flag == "-o" && slices.Contains([]string{".xls", ".xlsm", ".ods", ".csv", ".pdf"}, extension) {
			return usageErrorf("-o writes an Excel workbook, which would not open as %s; end the name in .xlsx", out.path)
		}
	}
	return nil
}

// newReport is a report on an input, still without its result.
func newReport(c *cli.Context, input *importers.Input) *reports.Report {
	report := &reports.Report{Notes: remarksOn(input), Version: version(), Lang: c.String("lang")}
	for _, file := range input.Files {
		report.Inputs = append(report.Inputs, reports.Source{Path: file.Path, SHA256: file.SHA256})
	}
	return report
}

// deliver writes the files that reportFlags ask for, and the summary unless one of them took standard output.
func deliver(c *cli.Context, report *reports.Report) error {
	outputs := reportOutputs(c, report)
	if err := writeOutputs(outputs...); err != nil {
		return err
	}
	var written []string
	for _, out := range outputs {
		if out.path == standardOutput || out.path == "/dev/stdout" {
			return nil
		}
		if out.path != "" {
			written = append(written, out.path)
		}
	}
	closing := translated(c, "Wrote ", "Gravado: ") + strings.Join(written, ", ")
	if written == nil {
		name := translated(c, "plan", "plano")
		if report.Edit != nil { // plan.xlsx is likely to be the file that was edited
			name = translated(c, "checked", "conferido")
		}
		closing = fmt.Sprintf(translated(c,
			"Nothing was written. For the full report add -o %s.xlsx, and for a map --html %[1]s.html",
			"Nada foi gravado. Para o relatório completo, acrescente -o %s.xlsx; para o mapa, --html %[1]s.html"), name)
	}
	if err := report.WriteSummary(os.Stdout); err != nil {
		return cannotWrite(standardOutput, err)
	}
	_, err := os.Stdout.WriteString("\n" + closing + "\n")
	return err
}

func translated(c *cli.Context, english, portuguese string) string {
	if c.String("lang") == "pt" {
		return portuguese
	}
	return english
}
