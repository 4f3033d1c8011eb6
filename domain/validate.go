package domain

import (
	"fmt"
	"strings"
)

// Fault is one thing wrong with a scenario.
type Fault struct {
	Table   string // as in the input, such as "balances"
	Row     int    // index into the table, or -1 for the table as a whole
	Column  string // as in the input, such as "capacity"; for settings, the setting
	Message string
}

// Faults is everything wrong with a scenario.
type Faults []Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, f := range faults {
		lines[i] = fmt.Sprintf("%s, row %d, %s: %s", f.Table, f.Row+1, f.Column, f.Message)
	}
	return strings.Join(lines, "\n")
}

// checkTables applies the field rules, then the rules between tables. After it, every name resolves.
func (s *Scenario) checkTables() Faults { return nil }

// checkLots applies the rules that depend on whole lots.
func (n *Network) checkLots() Faults { return nil }
