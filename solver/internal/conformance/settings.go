package conformance

import (
	"reflect"
	"strings"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// InOneProcess are the settings of the simulator and the goroutine runtime.
var InOneProcess = []Setting{
	{"plain", 200, func(t *Trial) { t.Verify(t.Solve()) }},
	{"delay", 200, func(t *Trial) {
		t.Options.Delay = 1 + t.Rand.IntN(6)
		t.Verify(t.Solve())
	}},
	{"orders", 100, func(t *Trial) {
		orders := solver.Orders()
		if i := t.Rand.IntN(len(orders) + 2); i < len(orders) {
			t.Options.Order = orders[i]
		} else {
			t.Options.Priority = t.Rand.Perm(len(t.Problem.Variables))
		}
		t.Options.Structure = []string{"tree", "tree", "chain"}[t.Rand.IntN(3)]
		t.Options.Delay = t.Rand.IntN(3)
		t.Verify(t.Solve())
	}},
	{"gap", 60, func(t *Trial) {
		if t.Rand.IntN(2) == 0 {
			t.Options.ErrorBound = 10 * t.Rand.Float64()
		} else {
			t.Options.RelativeGap = t.Rand.Float64() / 2
		}
		t.Options.Delay = t.Rand.IntN(3)
		t.Verify(t.Solve())
	}},
	{"threshold", 60, func(t *Trial) {
		if optimum, best := solvertest.BruteForce(t.Problem); best != nil && !t.Problem.Maximize {
			t.Options.Threshold = optimum - float64(t.Rand.IntN(3))
		}
		t.Verify(t.Solve())
	}},
	{"stopped", 60, func(t *Trial) {
		t.Options.MaxCycles, t.Options.Delay = 1+t.Rand.Int64N(15), t.Rand.IntN(2)
		t.Verify(t.Solve())
	}},
	{"faults", 40, func(t *Trial) {
		t.Options.Delay, t.Options.Loss, t.Options.Corrupt = t.Rand.IntN(4), 0.1, 0.05
		t.Verify(t.Solve())
	}},
	{"total-loss", 4, func(t *Trial) {
		t.Options.Loss = 1
		result := t.Solve()
		// One agent's own constraints can show that nothing is allowed.
		if result.Stats.Messages == 0 || result.Status == solver.Infeasible {
			t.Verify(result)
		} else if result.Status != solver.Unknown || !strings.Contains(result.Stopped, "network failed") {
			t.fail(*result)
		}
	}},
	{"goroutines", 40, func(t *Trial) {
		t.Options.Goroutines = true
		t.Verify(t.Solve())
	}},
	{"repeatable", 12, func(t *Trial) {
		t.Options.Delay = t.Rand.IntN(3)
		var first, second strings.Builder
		t.Options.Trace = &first
		result := t.Solve()
		t.Options.Trace = &second
		if again := t.Solve(); !reflect.DeepEqual(result, again) || first.String() != second.String() {
			t.fail("two runs with one seed differ")
		}
		stats := result.Stats
		if int64(strings.Count(first.String(), "\n")) != stats.Messages+stats.DetectionMessages {
			t.fail("the trace does not have one line for each message")
		}
	}},
}
