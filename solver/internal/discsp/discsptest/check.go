package discsptest

import (
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// Satisfiable decides a problem by chronological backtracking.
func Satisfiable(p *dcop.Problem) bool {
	closedBy := make([]dcop.Problem, len(p.Variables))
	for _, c := range p.Constraints {
		last := &closedBy[slices.Max(c.Scope)]
		last.Constraints = append(last.Constraints, c)
	}
	values := make([]int, len(p.Variables))
	var extend func(v int) bool
	extend = func(v int) bool {
		if v == len(values) {
			return true
		}
		for values[v] = 0; values[v] < p.Variables[v].Size; values[v]++ {
			if closedBy[v].Objective(values) == 0 && extend(v+1) {
				return true
			}
		}
		return false
	}
	return extend(0)
}

// Decide fails the test unless the run ends by itself with the right answer.
func Decide(t testing.TB, p *dcop.Problem, algorithm agent.Algorithm, options solvertest.Options, satisfiable bool) *solvertest.Result {
	t.Helper()
	result := solvertest.Run(t, p, algorithm, options)
	right := result.Status == driver.Infeasible
	if satisfiable {
		right = result.Status == driver.Satisfied && p.Objective(result.Assignment) == 0
	}
	if !right || result.Stopped != "" {
		t.Fatalf("%s on %s with %+v: got %+v; satisfiable is %t", algorithm.Name, p.Name, options, *result, satisfiable)
	}
	return result
}

// NearTransition checks an algorithm on colourings, binary problems and formulas that are about as
// often satisfiable as not, under short and long delays. PIPEPLAN_DEPTH multiplies their number.
func NearTransition(t *testing.T, algorithm agent.Algorithm, variants map[string]string, problems uint64) {
	t.Helper()
	depth, _ := strconv.ParseUint(os.Getenv("PIPEPLAN_DEPTH"), 10, 32)
	problems *= max(depth, 1)
	var solved uint64
	for seed := range problems {
		var p *dcop.Problem
		switch seed % 3 {
		case 0:
			p = RandomColouring(seed, 14, 26)
		case 1:
			p = RandomBinary(seed, 10, 4, 0.5, 0.4)
		default:
			p = RandomClauses(seed, 10, 50)
		}
		satisfiable := Satisfiable(p)
		if satisfiable {
			solved++
		}
		Decide(t, p, algorithm, solvertest.Options{
			Variants: variants, Seed: seed, MaxCycles: 1_000_000,
			Delay: []int{0, 1, 3, 10, 40}[seed%5], Order: []string{"", "input"}[seed%2],
		}, satisfiable)
	}
	if solved < problems/4 || solved > problems*3/4 {
		t.Errorf("%d of %d problems are satisfiable: too far from the phase transition", solved, problems)
	}
}

// Totals adds up an algorithm's work on problems, whose variables rank as they are listed.
func Totals(t *testing.T, problems []*dcop.Problem, algorithm agent.Algorithm, variants map[string]string) (total driver.Stats) {
	t.Helper()
	for seed, p := range problems {
		result := solvertest.Run(t, p, algorithm, solvertest.Options{Variants: variants, Seed: uint64(seed), Order: "input"})
		if result.Stopped != "" {
			t.Fatalf("%s on %s: %s", algorithm.Name, p.Name, result.Stopped)
		}
		total.Cycles += result.Stats.Cycles
		total.Messages += result.Stats.Messages
		total.NCCC += result.Stats.NCCC
	}
	return total
}

// Large checks an algorithm past the sizes at which its sets of agents change their form: hundreds
// of agents, one with more than 64 neighbours, and a constraint that no table could hold.
func Large(t *testing.T, algorithm agent.Algorithm, variants map[string]string) {
	t.Helper()
	options := solvertest.Options{Variants: variants, Delay: 2, Order: "input"}
	Decide(t, Ring(601, 3), algorithm, options, true)
	Decide(t, Wheel(71), algorithm, options, true)
	Decide(t, Wheel(70), algorithm, options, false)

	// One clause over 70 variables, of which all but some are forced to fail it.
	for free := range 2 {
		p, scope := New(70, 2), make([]int, 70)
		for v := range scope {
			if scope[v] = v; v >= free {
				Forbid(p, func(values []int) bool { return values[0] == 1 }, v)
			}
		}
		Forbid(p, func(values []int) bool { return !slices.Contains(values, 1) }, scope...)
		Decide(t, p, algorithm, options, free > 0)
	}
}
