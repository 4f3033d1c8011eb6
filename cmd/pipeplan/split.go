package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers"
)

func splitCommand() *cli.Command {
	return &cli.Command{
		Name:      "split",
		Usage:     "divide a scenario into the shared network and one input per company",
		UsageText: "pipeplan split INPUT... --out FOLDER [--format xlsx|csv]",
		Description: `Writes "network", which every company gets: the settings with the weights spelt out, the products, the bases,
and the links' ends and owners. Each company also gets its own input, named after it: the balances of its
bases, and the availability, flowrates, tariffs and nominations of its links. Every base needs an owner.

` + inputsHelp + `

    pipeplan split week.xlsx --out companies

"pipeplan broker" and "pipeplan agent" then plan the week with nobody holding another's figures.`,
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "write into `FOLDER`"},
			choiceFlag("format", "xlsx", "the `FORM` of each input: xlsx for a workbook, or csv for a folder of tables", "xlsx", "csv"),
			langFlag(), decimalFlag(),
		},
		Action: runSplit,
	}
}

func runSplit(c *cli.Context) error {
	paths, err := scenarioPaths(c)
	if err != nil {
		return err
	}
	folder := c.String("out")
	if folder == "" || folder == standardOutput {
		return usageErrorf("split needs a folder to write into: --out companies")
	}
	input, err := readScenario(c, paths)
	if err != nil {
		return err
	}
	shared, layers, err := input.Scenario.Split()
	if err != nil {
		return err
	}
	var (
		files   []output
		summary strings.Builder
	)
	add := func(name, holder string, scenario *domain.Scenario) error {
		path, more, err := splitFiles(c, filepath.Join(folder, name), scenario)
		fmt.Fprintf(&summary, "Wrote %s, for %s\n", path, holder)
		files = append(files, more...)
		return err
	}
	if err := add(networkName, "every company", shared); err != nil {
		return err
	}
	for _, owner := range slices.Sorted(maps.Keys(layers)) {
		if err := add(ownerFileName(owner), owner+" alone", layers[owner]); err != nil {
			return err
		}
	}
	if err := checkPlaces(paths, files); err != nil {
		return err
	}
	for _, file := range files {
		if err := os.MkdirAll(filepath.Dir(file.path), 0o777); err != nil {
			return cannotWrite(filepath.Dir(file.path), err)
		}
	}
	if err := checkWritable(files); err != nil {
		return err
	}
	if err := writeOutputs(files...); err != nil {
		return err
	}
	_, err = os.Stdout.WriteString(summary.String())
	return err
}

// splitFiles are those of one input, whose path is stem and perhaps an extension.
func splitFiles(c *cli.Context, stem string, s *domain.Scenario) (path string, files []output, err error) {
	if c.String("format") == "xlsx" {
		path = stem + ".xlsx"
		return path, []output{{"--out", path, func(w io.Writer) error { return importers.WriteTemplate(w, s, c.String("lang")) }}}, nil
	}
	files, err = tableFiles("--out", stem, s)
	return stem, files, err
}

// tableFiles are a scenario's CSV files in a folder, which must hold no other table.
func tableFiles(flag, folder string, s *domain.Scenario) ([]output, error) {
	tables, err := importers.ScenarioCSV(s)
	if err != nil {
		return nil, err
	}
	present, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, cannotWrite(folder, err)
	}
	for _, file := range present {
		if _, replaced := tables[file.Name()]; !replaced && isTable(file.Name()) {
			return nil, usageErrorf("%s holds %s, which would be read as part of the scenario; choose another folder", folder, file.Name())
		}
	}
	var files []output
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		files = append(files, output{flag, filepath.Join(folder, name), func(w io.Writer) error { _, err := w.Write(tables[name]); return err }})
	}
	return files, nil
}

const networkName = "network"

// takenFileName matches what Windows keeps for its devices, and the network's own name.
var takenFileName = regexp.MustCompile(`(?i)^((con|prn|aux|nul|com\d|lpt\d) *(\..*)?|` + networkName + `(\.xlsx)?)$`)

// ownerFileName is an owner's name where every system takes that as a file's. Otherwise it is a
// likeness and a checksum. Brokers find their keys by it, so the rule is for good.
func ownerFileName(owner string) string {
	const longest = 50 // characters, of up to four bytes
	likeness := []rune(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, owner))
	name := strings.TrimRight(strings.TrimLeft(string(likeness[:min(len(likeness), longest)]), ".-~ "), ". ")
	if name == owner && !takenFileName.MatchString(name) {
		return name
	}
	sum := sha256.Sum256([]byte(owner))
	return strings.TrimPrefix(fmt.Sprintf("%s-%x", strings.ReplaceAll(name, ".", "_"), sum[:4]), "-")
}
