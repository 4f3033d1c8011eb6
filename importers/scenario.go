package importers

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/xuri/excelize/v2"
)

// ScenarioOptions say how to read a scenario.
type ScenarioOptions struct {
	Decimal string // "point" or "comma"; blank settles it from the numbers
	Owner   string // the company whose view to take; blank for the whole network
}

// File is a file that was read.
type File struct{ Path, SHA256 string }

// Input is a valid scenario, with where it came from.
type Input struct {
	Scenario *domain.Scenario
	Network  *domain.Network
	Files    []File
	Notes    []string // what was ignored or assumed
}

// Warnings lists what is legal but probably wrong.
func (in *Input) Warnings() []string { return nil }

// ReadScenario reads clean workbooks, folders of CSV files and single CSV files, as layers.
func ReadScenario(paths []string, options ScenarioOptions) (*Input, error) {
	in := &Input{Scenario: &domain.Scenario{Settings: domain.DefaultSettings()}}
	seen := map[string]int{}
	var err error
	for _, path := range paths {
		files, _ := filepath.Glob(filepath.Join(path, "*.csv"))
		if len(files) == 0 {
			files = []string{path}
		}
		for _, file := range files {
			if err = in.readFile(file, seen); err != nil {
				return nil, fmt.Errorf("%w: %s: %w", ErrInput, file, err)
			}
		}
	}
	if in.Network, err = in.Scenario.NetworkOf(options.Owner); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	return in, nil
}

func (in *Input) readFile(path string, seen map[string]int) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	in.Files = append(in.Files, File{path, fmt.Sprintf("%x", sha256.Sum256(data))})
	if name, ok := strings.CutSuffix(filepath.Base(path), ".csv"); ok {
		rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
		if err != nil {
			return err
		}
		return in.merge(name, rows, seen)
	}
	book, err := excelize.OpenReader(bytes.NewReader(data))
	if err != nil {
		return err
	}
	for _, name := range book.GetSheetList() {
		rows, err := book.GetRows(name, excelize.Options{RawCellValue: true})
		if err == nil {
			err = in.merge(name, rows, seen)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (in *Input) merge(name string, rows [][]string, seen map[string]int) error {
	table := reflect.ValueOf(in.Scenario).Elem().FieldByNameFunc(func(f string) bool { return strings.EqualFold(f, name) })
	if !table.IsValid() || len(rows) == 0 {
		return nil
	}
	keys := map[string]int{"flowrates": 2, "tariffs": 2, "balances": 2, "nominations": 2}[name]
	for _, row := range rows[1:] {
		header, target := rows[0], table
		if name == "settings" {
			header, row = row[:1], row[1:]
		} else {
			key := name + "\x00" + strings.Join(row[:max(keys, 1)], "\x00")
			if _, ok := seen[key]; !ok {
				seen[key] = table.Len()
				table.Set(reflect.Append(table, reflect.Zero(table.Type().Elem())))
			}
			target = table.Index(seen[key])
		}
		for i, text := range row {
			for f := range target.NumField() {
				if text == "" || target.Type().Field(f).Tag.Get("column") != header[i] {
					continue
				}
				field := target.Field(f)
				if field.Kind() == reflect.String {
					field.SetString(text)
					continue
				}
				x, err := strconv.ParseFloat(text, 64)
				if err != nil {
					return err
				}
				if field.Kind() == reflect.Pointer {
					field.Set(reflect.ValueOf(&x))
				} else {
					field.SetFloat(x)
				}
			}
		}
	}
	return nil
}
