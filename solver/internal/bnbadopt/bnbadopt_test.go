package bnbadopt

import (
	"testing"

	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// The first value is the best, so the root has moved on from it by the time its bounds meet.
func TestEndsOnTheBestAssignmentNotTheLastTried(t *testing.T) {
	p := solvertest.New(2, 2, 2)
	solvertest.Add(p, []int{0, 1}, 2, 6, 0, 1)
	solvertest.Add(p, []int{0, 2}, 0, 3, 4, 5)
	solvertest.Add(p, []int{1, 2}, 1, 0, 2, 2)
	options := solvertest.Options{Order: "input", Variants: map[string]string{"heuristic": "none"}}
	solvertest.Transcript(t, "triangle", p, Algorithms[0], options)

	m := solvertest.Script(t, p, Algorithms[0], options)
	solvertest.Drain(t, m, 1000)
	if cost := p.Objective([]int{m.Value(0), m.Value(1), m.Value(2)}); cost != 3 {
		t.Errorf("the agents end on a cost of %g, want 3", cost)
	}
}
