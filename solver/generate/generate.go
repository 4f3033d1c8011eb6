// Package generate makes the random problems on which DCOP and DisCSP algorithms are compared:
// [Random] binary networks, graph [Coloring], and service [Placement].
//
// The same options give the same problem. Variables are x0, x1, …, and all constraints are binary.
// An error says which option is out of range.
package generate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/pipeplan/pipeplan/solver/dcop"
)

const (
	maxVariables = 100_000
	maxValues    = 1000
	maxEdges     = 1_000_000
	maxCells     = 1 << 24 // in all tables
	maxCost      = 1_000_000_000
)

var forbidden = math.Inf(1)

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0xdc0b)) }

func checkCount(name string, given, low, high int) error {
	if given < low || given > high {
		return fmt.Errorf("%s must be from %d to %d, not %d", name, low, high, given)
	}
	return nil
}

func checkShare(name string, given float64) error {
	if !(given >= 0 && given <= 1) {
		return fmt.Errorf("%s must be from 0 to 1, not %g", name, given)
	}
	return nil
}

func checkSize(edges, values int) error {
	if edges > maxEdges || edges*values*values > maxCells {
		return fmt.Errorf("%d constraints of %d × %d values are too many; the limits are %d constraints and %d costs", edges, values, values, maxEdges, maxCells)
	}
	return nil
}

// firstError gives one message for a command line with one mistake.
func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

var errTooFewEdges = errors.New("a connected graph needs at least one edge fewer than it has vertices")

// newProblem deals the variables out to the agents in equal runs. With 0 agents each is its own.
func newProblem(name string, variables, values, agents int) *dcop.Problem {
	p := &dcop.Problem{Name: name, Variables: make([]dcop.Variable, variables)}
	for i := range p.Variables {
		p.Variables[i] = dcop.Variable{Name: "x" + strconv.Itoa(i), Size: values}
		if agents > 0 {
			p.Variables[i].Agent = "a" + strconv.Itoa(i*agents/variables)
		}
	}
	return p
}

// addTable adds a binary constraint whose costs are given row by row.
func addTable(p *dcop.Problem, e edge, table []float64) {
	width := p.Variables[e[1]].Size
	add(p, e[:], func(values []int) float64 { return table[values[0]*width+values[1]] })
}

// addConflict adds a binary constraint that costs something only where its variables are equal.
func addConflict(p *dcop.Problem, e edge, cost float64) {
	add(p, e[:], func(values []int) float64 {
		if values[0] == values[1] {
			return cost
		}
		return 0
	})
}

func add(p *dcop.Problem, scope []int, cost func([]int) float64) {
	p.Constraints = append(p.Constraints, dcop.Constraint{Name: "c" + strconv.Itoa(len(p.Constraints)), Scope: scope, Cost: cost})
}

// randomCosts draws whole numbers from 1 to most.
func randomCosts(random *rand.Rand, count, most int) []float64 {
	costs := make([]float64, count)
	for i := range costs {
		costs[i] = float64(1 + random.IntN(most))
	}
	return costs
}

func shareOf(share float64, count int) int { return int(math.Round(share * float64(count))) }
