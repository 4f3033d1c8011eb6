package sbb

import (
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// triangle costs 3 at best, with every variable 1. Its cheapest first step leads to 7.
func triangle() *dcop.Problem {
	p := solvertest.New(2, 2, 2)
	solvertest.Add(p, []int{0}, 0, 2)
	solvertest.Add(p, []int{0, 1}, 0, 4, 6, 1)
	solvertest.Add(p, []int{0, 1, 2}, 7, 8, 5, 9, 0, 0, 2, 0)
	return p
}

func TestTranscript(t *testing.T) {
	solvertest.Transcript(t, "triangle", triangle(), Algorithms[0], solvertest.Options{Order: "input"})
}

func TestTheBoundRisesAndTheCostFallsAsTheSearchGoesOn(t *testing.T) {
	var got [][2]float64
	for cycles := range int64(8) {
		result := solvertest.Check(t, triangle(), Algorithms[0], solvertest.Options{Order: "input", MaxCycles: cycles + 2})
		got = append(got, [2]float64{result.Bound, result.Objective})
	}
	if got, want := slices.Compact(got), [][2]float64{{0, 7}, {2, 7}, {3, 7}, {3, 3}}; !slices.Equal(got, want) {
		t.Errorf("bounds and costs are %v, want %v", got, want)
	}
}

func TestAnErrorBoundOrAThresholdSavesMessages(t *testing.T) {
	exact := solvertest.Check(t, triangle(), Algorithms[0], solvertest.Options{Order: "input"})
	for _, options := range []solvertest.Options{{Order: "input", ErrorBound: 5}, {Order: "input", Threshold: 3}} {
		if result := solvertest.Check(t, triangle(), Algorithms[0], options); result.Stats.Messages >= exact.Stats.Messages {
			t.Errorf("%+v: %d messages, against %d", options, result.Stats.Messages, exact.Stats.Messages)
		}
	}
}
