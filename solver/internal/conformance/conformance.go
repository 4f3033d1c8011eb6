// Package conformance is the one test of every algorithm in the solver's table: seeded random
// problems, in each setting that a user can ask for, against brute force.
//
// It is a package, not a test file, so that a transport between processes can run it too.
package conformance

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

const (
	// patience ends a run that would otherwise hang, which then fails for not ending by itself.
	patience = 30 * time.Second
	// incompleteCycles ends local search, which may go on for ever.
	incompleteCycles = 150
	// variantShare is how many times fewer problems each choice of an option gets than the defaults.
	variantShare = 4
)

// Setting is one way to run algorithms.
type Setting struct {
	Name     string
	Problems uint64 // for each algorithm; times [Depth]
	Try      func(*Trial)
}

// Trial is one algorithm on one problem.
type Trial struct {
	*testing.T
	Problem   *dcop.Problem
	Algorithm solver.Algorithm
	Options   solver.Options
	Rand      *rand.Rand
}

// Problem is a seeded problem of a kind that the algorithm takes.
func Problem(seed uint64, algorithm solver.Algorithm) *dcop.Problem {
	return solvertest.Random(seed, solvertest.Shape{Hard: algorithm.Satisfaction})
}

// Run tries every algorithm, with its defaults and with each other choice of each option, in each
// setting. Subtests are named ALGORITHM/VARIANT/SETTING.
func Run(t *testing.T, settings ...Setting) {
	for _, algorithm := range solver.Algorithms() {
		t.Run(algorithm.Name, func(t *testing.T) {
			t.Run("default", func(t *testing.T) { runVariant(t, algorithm, nil, settings) })
			for _, option := range algorithm.Options {
				for _, choice := range option.Choices {
					if choice != option.Default {
						t.Run(option.Name+"="+choice, func(t *testing.T) {
							runVariant(t, algorithm, map[string]string{option.Name: choice}, settings)
						})
					}
				}
			}
		})
	}
}

// Depth is how many times the usual number of problems to try: PIPEPLAN_DEPTH, or 1.
func Depth() uint64 {
	depth, _ := strconv.ParseUint(os.Getenv("PIPEPLAN_DEPTH"), 10, 32)
	return max(depth, 1)
}

func runVariant(t *testing.T, algorithm solver.Algorithm, variants map[string]string, settings []Setting) {
	for i, setting := range settings {
		t.Run(setting.Name, func(t *testing.T) {
			count := setting.Problems * Depth()
			if variants != nil {
				count = max(1, count/variantShare)
			}
			for n := range count {
				seed := uint64(i)*1_000_000 + n
				trial := &Trial{T: t, Problem: Problem(seed, algorithm), Algorithm: algorithm, Rand: rand.New(rand.NewPCG(seed, 1))}
				trial.Options = solver.Options{Algorithm: algorithm.Name, Variants: variants, Seed: seed}
				if !algorithm.Complete {
					trial.Options.MaxCycles = incompleteCycles
				}
				setting.Try(trial)
			}
		})
	}
}

func (t *Trial) fail(complaint any) {
	t.Helper()
	t.Fatalf("%s with %+v: %v", t.Problem.Name, t.Options, complaint)
}

// Solve runs the trial in one process.
func (t *Trial) Solve() *solver.Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	result, err := solver.Solve(ctx, t.Problem, t.Options)
	if err != nil {
		t.fail(err)
	}
	return result
}

// Verify fails the test if the result claims anything false. A complete algorithm must also end by
// itself with the optimum, or come as close as the options ask.
func (t *Trial) Verify(result *solver.Result) {
	t.Helper()
	o := t.Options
	toTheEnd, approximate := t.Algorithm.Complete && o.MaxCycles == 0, o.ErrorBound > 0 || o.RelativeGap > 0
	err := solvertest.Verify(t.Problem, &driver.Result{
		Status: driver.Status(result.Status), Assignment: result.Assignment, Objective: result.Objective,
		Bound: result.Bound, Stopped: result.Stopped,
	}, toTheEnd && !approximate)
	if err != nil {
		t.fail(err)
	}
	if toTheEnd && approximate && result.Status != solver.Infeasible {
		reached := result.Objective
		if result.Assignment == nil {
			if t.Problem.Limit == nil {
				t.fail("it ended with neither an assignment nor a proof that there is none")
			}
			reached = *t.Problem.Limit
		}
		if gap := math.Abs(reached - result.Bound); gap > max(o.ErrorBound, o.RelativeGap*math.Abs(reached))+1e-6 {
			t.fail(*result)
		}
	}
}
