package solver_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// pair has the optimum 1, at 1 and 0.
func pair() *dcop.Problem {
	p := solvertest.New(2, 2)
	solvertest.Add(p, []int{0, 1}, 4, 3, 1, 2)
	return p
}

func solve(t *testing.T, p *dcop.Problem, options solver.Options) *solver.Result {
	t.Helper()
	result, err := solver.Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestBadInputIsRefusedWithItsCause(t *testing.T) {
	type (
		P = dcop.Problem
		O = solver.Options
	)
	always := func(cost float64) func([]int) float64 { return func([]int) float64 { return cost } }
	for want, spoil := range map[string]func(*P, *O){
		`unknown algorithm "magic"; choose sbb`:  func(_ *P, o *O) { o.Algorithm = "magic" },
		`unknown order "best"; choose domain`:    func(_ *P, o *O) { o.Order = "best" },
		`unknown structure "ring"`:               func(_ *P, o *O) { o.Structure = "ring" },
		`sbb has no option "speed"; it has`:      func(_ *P, o *O) { o.Variants = map[string]string{"speed": "1"} },
		`cannot be "any"; choose cheapest`:       func(_ *P, o *O) { o.Variants = map[string]string{"values": "any"} },
		"each of the 2 variables once":           func(_ *P, o *O) { o.Priority = []int{0, 0} },
		"error bound is NaN":                     func(_ *P, o *O) { o.ErrorBound = math.NaN() },
		"relative gap is -1":                     func(_ *P, o *O) { o.RelativeGap = -1 },
		"delay is 1000000 cycles":                func(_ *P, o *O) { o.Delay = 1e6 },
		"loss is 10":                             func(_ *P, o *O) { o.Loss = 10 },
		"corruption is -0.1":                     func(_ *P, o *O) { o.Corrupt = -0.1 },
		"cannot be used with goroutines":         func(_ *P, o *O) { o.Goroutines, o.Delay = true, 1 },
		"this problem maximises":                 func(p *P, o *O) { p.Maximize, o.Threshold = true, 1 },
		"threshold 3.5 is not a lower bound":     func(_ *P, o *O) { o.Threshold = 3.5 },
		`variable "x1" has 0 values`:             func(p *P, _ *O) { p.Variables[1].Size = 0 },
		"has 2 values but 1 labels":              func(p *P, _ *O) { p.Variables[1].Labels = []any{"a"} },
		"constraint 0 names variable 7":          func(p *P, _ *O) { p.Constraints[0].Scope = []int{0, 7} },
		`names variable "x0" twice`:              func(p *P, _ *O) { p.Constraints[0].Scope = []int{0, 0} },
		"constraint 0 has no cost function":      func(p *P, _ *O) { p.Constraints[0].Cost = nil },
		"gives NaN for the values [0 0]":         func(p *P, _ *O) { p.Constraints[0].Cost = always(math.NaN()) },
		"gives -Inf for the values [0 0]":        func(p *P, _ *O) { p.Constraints[0].Cost = always(math.Inf(-1)) },
		"better than its stated best":            func(p *P, _ *O) { p.Constraints[0].Best = new(3.5) },
		"although it is marked as hard":          func(p *P, _ *O) { p.Constraints[0].Hard = true },
		"too large to search for its best cost":  func(p *P, _ *O) { p.Variables[0].Size, p.Variables[1].Size = 1e6, 1e6 },
		"more than a 64-bit float holds":         func(p *P, _ *O) { solvertest.Add(p, nil, 1e308); solvertest.Add(p, nil, 1e308) },
		"the problem's limit is not a number":    func(p *P, _ *O) { p.Limit = new(math.NaN()) },
		"constraint 1 gives NaN for the values ": func(p *P, _ *O) { solvertest.Add(p, nil, math.NaN()) },
	} {
		p, options := pair(), O{Algorithm: "sbb"}
		spoil(p, &options)
		if _, err := solver.Solve(t.Context(), p, options); !errors.Is(err, solver.ErrRefused) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a refusal with %q", err, want)
		}
	}
}

func TestARefusalNamesAlgorithmsThatTakeTheProblem(t *testing.T) {
	p := solvertest.New(2, 2, 2)
	solvertest.Add(p, []int{0, 1, 2}, 5, 6, 7, 8, 1, 2, 3, 4)
	for _, algorithm := range solver.Algorithms() {
		_, err := solver.Solve(t.Context(), p, solver.Options{Algorithm: algorithm.Name, MaxCycles: 10})
		if unsuited := algorithm.Satisfaction; unsuited != errors.Is(err, solver.ErrRefused) {
			t.Fatalf("%s: %v", algorithm.Name, err)
		} else if !unsuited {
			continue
		}
		_, names, _ := strings.Cut(err.Error(), "these can take the problem: ")
		for name := range strings.SplitSeq(names, ", ") {
			if name == "" || solve(t, p, solver.Options{Algorithm: name, MaxCycles: 10}).Stats.Algorithm != name {
				t.Errorf("%s: %v", algorithm.Name, err)
			}
		}
	}
}

func TestProblemsThatNeedNoAgent(t *testing.T) {
	if result := solve(t, &dcop.Problem{}, solver.Options{}); result.Status != solver.Satisfied || result.Assignment == nil {
		t.Errorf("the empty problem: %+v", result)
	}
	p := solvertest.New(3, 2)
	solvertest.Add(p, nil, -7)
	solvertest.Add(p, []int{0}, 0, 2, 9)
	solvertest.Add(p, []int{0}, 9, 2, 0)
	if result := solve(t, p, solver.Options{}); result.Status != solver.Optimal || result.Objective != -3 || result.Stats.Messages != 0 {
		t.Errorf("a constant and two isolated variables: %+v", result)
	}
}

func TestNothingBetterThanTheLimitIsInfeasibleWithThatBound(t *testing.T) {
	p := solvertest.New(2, 2, 2, 2)
	for _, scope := range [][]int{{0, 1}, {2, 3}} {
		solvertest.Add(p, scope, 0, 5, 5, 5)
		solvertest.Add(p, scope, 3, 5, 5, 0)
	}
	// Each component alone stays under the limit.
	for limit, want := range map[float64]solver.Status{-1: solver.Infeasible, 4: solver.Infeasible, 6: solver.Infeasible, 6.001: solver.Optimal} {
		p.Limit = &limit
		if result := solve(t, p, solver.Options{Algorithm: "sbb"}); result.Status != want || result.Bound != min(limit, 6) {
			t.Errorf("limit %g: %+v", limit, result)
		}
	}
}

func TestOneUnitIsNotLostInAHugeObjective(t *testing.T) {
	p := solvertest.New(2, 2, 2)
	solvertest.Add(p, nil, 4e15)
	solvertest.Add(p, []int{0, 1}, 0, 0, 0, 0)
	solvertest.Add(p, []int{0, 2}, 1, 1, 0, 0)
	result := solve(t, p, solver.Options{Algorithm: "sbb", Order: "input", MaxCycles: 2})
	if result.Status != solver.Feasible || result.Objective != 4e15+1 || result.Bound != 4e15 {
		t.Errorf("%+v", result)
	}
}

func TestAnEndedContextGivesAResultAndSaysWhy(t *testing.T) {
	for _, goroutines := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		p := ring(60, 5)
		calls, last := 0, &p.Constraints[len(p.Constraints)-1]
		cost := last.Cost
		last.Cost = func(values []int) float64 {
			if calls++; calls == 100 {
				cancel()
			}
			return cost(values)
		}
		result, err := solver.Solve(ctx, p, solver.Options{Algorithm: "sbb", Goroutines: goroutines})
		if err != nil || result.Status != solver.Feasible || result.Stopped != "the run was interrupted" || result.Bound >= result.Objective {
			t.Errorf("%+v, %v", result, err)
		}
		if result, err = solver.Solve(ctx, pair(), solver.Options{Algorithm: "sbb"}); err != nil || result.Status != solver.Unknown || result.Bound > 1 {
			t.Errorf("cancelled from the start: %+v, %v", result, err)
		}
	}
}

func TestTheMemoryLimitStopsTheRun(t *testing.T) {
	result := solve(t, ring(60, 5), solver.Options{Algorithm: "sbb", MemoryLimit: 1000})
	if result.Status != solver.Unknown || !strings.Contains(result.Stopped, "memory limit") {
		t.Errorf("%+v", result)
	}
}

// The first values that DSA's agents take are already within so wide a gap.
func TestValuesTakenAloneCountUnlessTheNetworkIsDead(t *testing.T) {
	for _, test := range []struct {
		loss, corrupt float64
		status        solver.Status
		stopped       string
	}{{0.5, 0, solver.Feasible, "within the gap"}, {1, 0, solver.Unknown, "network failed"}, {0, 1, solver.Unknown, "network failed"}} {
		result := solve(t, ring(20, 3), solver.Options{Algorithm: "dsa", ErrorBound: 1e9, Loss: test.loss, Corrupt: test.corrupt})
		if result.Status != test.status || !strings.Contains(result.Stopped, test.stopped) {
			t.Errorf("%+v: got %+v", test, result)
		}
	}
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, errors.New("disk full") }

func TestTheTraceKeepsOddNamesOnOneLineAndReportsItsErrors(t *testing.T) {
	p := pair()
	p.Variables[0].Name = "two\nlines"
	var trace strings.Builder
	solve(t, p, solver.Options{Algorithm: "sbb", Trace: &trace})
	if want := `0 "two\nlines"#0 -> x1#1 EXTEND [0] cost=0 cutoff=+Inf` + "\n"; !strings.HasPrefix(trace.String(), want) {
		t.Errorf("got\n%swant it to start with\n%s", &trace, want)
	}
	if _, err := solver.Solve(t.Context(), p, solver.Options{Algorithm: "sbb", Trace: brokenWriter{}}); err == nil || !strings.Contains(err.Error(), "disk full") {
		t.Errorf("got %v", err)
	}
}
