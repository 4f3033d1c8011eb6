package domain

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Fault is one thing wrong with a scenario or, as a warning, one thing that is probably wrong.
type Fault struct {
	Table   string // as in the input, such as "balances"
	Row     int    // index into the table, or -1 for the table as a whole
	Column  string // as in the input, such as "capacity"; for settings, the setting
	Message string
	Others  []int // other rows of the table that share the blame
}

// Faults is everything wrong with a scenario.
type Faults []Fault

func (faults Faults) Error() string {
	lines := make([]string, len(faults))
	for i, f := range faults {
		place := f.Table
		if f.Row >= 0 {
			place += ", row " + strconv.Itoa(f.Row+1)
		}
		for _, row := range f.Others {
			place += " and " + strconv.Itoa(row+1)
		}
		if f.Column != "" {
			place += ", " + f.Column
		}
		lines[i] = place + ": " + f.Message
	}
	return strings.Join(lines, "\n")
}

// wholeTable is the Row of a fault that no one row has, and of every setting.
const wholeTable = -1

func (faults *Faults) add(table string, row int, column, format string, args ...any) {
	*faults = append(*faults, Fault{Table: table, Row: row, Column: column, Message: fmt.Sprintf(format, args...)})
}

// blame names more rows in the fault last added.
func (faults Faults) blame(rows ...int) { faults[len(faults)-1].Others = rows }

// checker gathers a scenario's faults. A rule that would only repeat another's fault keeps quiet.
type checker struct {
	*Scenario
	Faults
	broken                 map[cell]bool // fields that failed their own rule
	products, bases, links *register
	flowrates              map[[2]int]int // row, by link and product
	doubted                map[int]bool   // links that a flowrates row with a wrong name may have meant
}

type cell struct {
	table  string
	row    int
	column string
}

// sound reports whether the given columns of a row passed their field rules.
func (c *checker) sound(table string, row int, columns ...string) bool {
	for _, column := range columns {
		if len(c.broken) > 0 && c.broken[cell{table, row, column}] {
			return false
		}
	}
	return true
}

// checkTables applies the field rules, then the rules between tables. After it, every name resolves.
func (s *Scenario) checkTables() Faults {
	c := &checker{Scenario: s, broken: map[cell]bool{}, doubted: map[int]bool{}}
	c.checkFields()
	c.checkDeclarations()
	c.checkFlowrates()
	c.checkTariffs()
	c.checkBalances()
	c.checkNominations()
	return c.Faults
}

// mostLots is the most lots that a tank's figures may come to. It is below maxLots, so none is ever capped.
const mostLots = 1e12

// checkLots applies the rules that need the network: the count of lots, and what a company's view must know.
func (n *Network) checkLots() Faults {
	var faults Faults
	s := n.Scenario
	for _, t := range n.Tanks {
		if t.Balance < 0 {
			continue
		}
		row := s.Balances[t.Balance]
		if largest := max(math.Abs(t.idle), row.Capacity, t.MaxStock); largest/s.Settings.Lot > mostLots {
			faults.add("settings", wholeTable, "lot", "a lot of %s m³ is too small: the %s m³ of %s at %s would be more than %g lots",
				figure(s.Settings.Lot), figure(largest), row.Product, row.Base, mostLots)
			break
		}
	}
	if n.Owner != "" {
		faults = append(faults, n.checkView()...)
	}
	return faults
}

// checkView applies the rules of one company's view, where nothing can be derived from the others' figures.
func (n *Network) checkView() Faults {
	var faults Faults
	s, owners := n.Scenario, newRegister("owner", 0)
	for i, base := range s.Bases {
		if base.Owner == "" {
			faults.add("bases", i, "owner", "%s has no owner; planning across companies needs one for every base", base.Name)
		}
		owners.declare(base.Owner)
	}
	for _, p := range s.Pipelines {
		owners.declare(p.Owner)
	}
	if _, known := owners.index[n.Owner]; !known {
		faults.add("bases", wholeTable, "owner", "%s", owners.unknown(n.Owner))
	}
	for i, weight := range []*float64{s.Settings.BalanceWeight, s.Settings.OccupationWeight, s.Settings.ShortageWeight} {
		if weight == nil {
			faults.add("settings", wholeTable, []string{"balance_weight", "occupation_weight", "shortage_weight"}[i],
				"is not given; companies must agree on the weights, since none has the figures to scale them from (`pipeplan split` spells them out)")
		}
	}
	return faults
}

// figure writes a number for a message: no thousands marks, which readers take in two ways, and no binary noise.
func figure(x float64) string {
	if size := math.Abs(x); size >= 1e15 || (size != 0 && size < 1e-6) {
		return strconv.FormatFloat(x, 'g', 12, 64)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	if rounded == 0 {
		return "0"
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
