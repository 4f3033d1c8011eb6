package solvertest

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
)

// Options and Result are those of package solver, less the algorithm's name.
type (
	Options = driver.Options
	Result  = driver.Result
)

// patience ends a run that would otherwise hang its test.
const patience = time.Minute

// Named finds an algorithm in a package's list.
func Named(algorithms []agent.Algorithm, name string) agent.Algorithm {
	for _, algorithm := range algorithms {
		if algorithm.Name == name {
			return algorithm
		}
	}
	panic("no algorithm is named " + name)
}

// Run solves a problem under the driver, and fails the test on an error.
func Run(t testing.TB, p *dcop.Problem, algorithm agent.Algorithm, options Options) *Result {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	result, err := driver.Solve(ctx, p, &algorithm, options)
	if err != nil {
		t.Fatalf("%s on %s: %v", algorithm.Name, p.Name, err)
	}
	return result
}

// Check is [Run], and fails the test unless the result agrees with brute force: see [Verify].
// A complete algorithm must end by itself with the optimum, unless the options say when to stop.
func Check(t testing.TB, p *dcop.Problem, algorithm agent.Algorithm, options Options) *Result {
	t.Helper()
	result := Run(t, p, algorithm, options)
	exact := !algorithm.Incomplete && options.MaxCycles == 0 && options.ErrorBound == 0 && options.RelativeGap == 0
	if err := Verify(p, result, exact); err != nil {
		t.Fatalf("%s on %s with %+v: %v", algorithm.Name, p.Name, options, err)
	}
	return result
}

// Verify compares a result with brute force. Nothing that it claims may be false and, if exact, the
// run must have ended by itself with a proof.
func Verify(p *dcop.Problem, result *Result, exact bool) error {
	const tolerance = 1e-9
	optimum, best := BruteForce(p)
	sign := signOf(p)
	proven := result.Status == driver.Optimal || result.Status == driver.Satisfied
	fault := ""
	switch found := result.Assignment != nil; {
	case found != (proven || result.Status == driver.Feasible):
		fault = "the status does not fit the assignment"
	case found && (best == nil || math.IsInf(result.Objective, 0) || p.Limit != nil && sign*result.Objective >= sign**p.Limit):
		fault = "the assignment is not allowed"
	case found && !(math.Abs(p.Objective(result.Assignment)-result.Objective) <= tolerance):
		fault = "the assignment does not have the objective"
	case !(sign*result.Bound <= sign*optimum+tolerance):
		fault = "the bound is false"
	case proven && math.Abs(result.Objective-optimum) > tolerance, result.Status == driver.Infeasible && best != nil:
		fault = "the status is false"
	case exact && result.Stopped != "":
		fault = "the run did not end by itself"
	case exact && !proven && result.Status != driver.Infeasible:
		fault = "the run ended without a proof"
	default:
		return nil
	}
	return fmt.Errorf("%s: got %+v; the optimum is %g at %v", fault, *result, optimum, best)
}

// Script starts a run in which the test delivers each message. Variables rank as the problem lists
// them unless the options say otherwise.
func Script(t testing.TB, p *dcop.Problem, algorithm agent.Algorithm, options Options) *driver.Manual {
	t.Helper()
	if options.Order == "" {
		options.Order = "input"
	}
	m, err := driver.StartManual(p, &algorithm, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Drain delivers a script's messages one at a time, oldest first, until the run is over, none is
// left, or most have been delivered. Then it finishes the run.
func Drain(t testing.TB, m *driver.Manual, most int) *Result {
	t.Helper()
	for ; most > 0 && !m.Over() && len(m.Pending()) > 0; most-- {
		oldest := m.Pending()[0]
		m.Deliver(oldest.To, oldest.From)
	}
	result, err := m.Finish()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var update = flag.Bool("update", false, "rewrite the transcripts in testdata")

// Transcript compares a run's whole conversation and its result with testdata/NAME.txt.
// With -update it writes that file.
func Transcript(t testing.TB, name string, p *dcop.Problem, algorithm agent.Algorithm, options Options) *Result {
	t.Helper()
	var got bytes.Buffer
	options.Trace = &got
	result := Run(t, p, algorithm, options)
	fmt.Fprintf(&got, "%s %v objective=%g bound=%g cycles=%d messages=%d nccc=%d\n", result.Status, result.Assignment,
		result.Objective, result.Bound, result.Stats.Cycles, result.Stats.Messages, result.Stats.NCCC)
	path := filepath.Join("testdata", name+".txt")
	if *update {
		if err := os.MkdirAll("testdata", 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, got.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatalf("%v; -update writes it", err)
	}
	if !bytes.Equal(got.Bytes(), bytes.ReplaceAll(want, []byte("\r\n"), []byte("\n"))) {
		t.Errorf("the conversation differs from %s, which -update rewrites:\n%s", path, &got)
	}
	return result
}
