package importers

import (
	"errors"
	"fmt"

	"github.com/pipeplan/pipeplan/domain"
	"github.com/pipeplan/pipeplan/importers/internal/layers"
)

// ScenarioOptions say how to read a scenario. The zero value suits a whole scenario.
type ScenarioOptions struct {
	// Decimal is "point" or "comma": the decimal mark of numbers that are text. Blank settles it
	// from each input's own numbers.
	Decimal string
	// Owner is the company whose view of the network to take. Blank gives the whole network.
	Owner string
	// Partial lets flowrates, tariffs and balances be absent, as in a network that awaits its weeks.
	Partial bool
	// OpeningStocks, by base and product, replace those of the balances rows. They add no row.
	OpeningStocks map[[2]string]float64
}

// File is a file that was read, with the checksum of its bytes in hexadecimal.
type File struct{ Path, SHA256 string }

// Input is a valid scenario, with where it came from.
type Input struct {
	Scenario *domain.Scenario
	Network  *domain.Network
	Files    []File
	Notes    []string // what was ignored or assumed, each with its place

	read *layers.Result
}

// ReadScenario reads workbooks, folders of CSV files and single CSV files as layers: a later row
// replaces the cells that it fills in the earlier row of the same key, or adds a row.
//
// Any error is an [ErrInput]. It lists every fault on a line of its own, with its file, sheet and cell.
func ReadScenario(paths []string, options ScenarioOptions) (*Input, error) {
	if d := options.Decimal; d != "" && d != "point" && d != "comma" {
		return nil, badInput{fmt.Errorf("the decimal mark is point or comma, not %q", d)}
	}
	if len(paths) == 0 {
		return nil, badInput{errors.New("no input: give a workbook, a folder of CSV files, or a CSV file")}
	}
	read, err := layers.Read(paths, layers.Options(options))
	if err != nil {
		return nil, badInput{err}
	}
	in := &Input{Scenario: read.Network.Scenario, Network: read.Network, Notes: read.Notes, read: read}
	for _, file := range read.Files {
		in.Files = append(in.Files, File(file))
	}
	return in, nil
}

// Warnings lists what is legal but probably wrong, each with its place.
func (in *Input) Warnings() []string {
	if in.read == nil {
		return nil
	}
	return in.read.Warnings()
}
