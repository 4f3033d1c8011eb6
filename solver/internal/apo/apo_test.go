package apo

import (
	"fmt"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/awc"
	"github.com/pipeplan/pipeplan/solver/internal/discsp/discsptest"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var apo = Algorithms[0]

func TestThousandsOfProblemsEndUnderDelay(t *testing.T) {
	discsptest.NearTransition(t, apo, nil, 2000)
	discsptest.Large(t, apo, nil)
}

// Section 3.2 of the APO paper. There the later name wins a tie, so NDk is agent 7−k.
func TestExampleOfThePaper(t *testing.T) {
	const black, red, blue = 0, 1, 2
	first, names := []int{red, red, black, red, blue, blue, black, black}, []string{"black", "red", "blue"}
	var edges [][2]int
	for _, e := range [][2]int{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {1, 4}, {2, 4}, {3, 5}, {3, 6}, {3, 7}, {4, 6}, {4, 7}, {6, 7}} {
		edges = append(edges, [2]int{7 - e[0], 7 - e[1]})
	}
	algorithm := apo
	algorithm.New = func(view *agent.View) agent.Agent {
		m := newMediator(view)
		m.first = first[7-view.Self]
		return m
	}
	var got []string
	spied := discsptest.Spied(algorithm, func(from, to int, m agent.Message) {
		if m, is := m.(evaluation); is {
			line := fmt.Sprintf("ND%d to ND%d:", 7-from, 7-to)
			for _, l := range m.Labels {
				line += fmt.Sprintf(" %s ND%d", names[l.Value], 7-(l.Scope[0]+l.Scope[1]-from))
			}
			got = append(got, line)
		}
	})
	options := solvertest.Options{Order: "input", Structure: "chain"}
	result := solvertest.Transcript(t, "example", discsptest.Colouring(8, 3, edges...), spied, options)
	want := []string{
		"ND1 to ND3: black ND2 red ND0 red ND3 blue ND4",
		"ND5 to ND3: red ND3",
		"ND6 to ND3: black ND7 red ND3 blue ND4",
		"ND7 to ND3: black ND6 red ND3 blue ND4",
	}
	if len(got) < 4 || !slices.Equal(slices.Sorted(slices.Values(got[:4])), want) || result.Status != driver.Satisfied {
		t.Errorf("%s after the answers %q", result.Status, got)
	}
}

// watched is APO whose agents are checked, at each step, against the rules that make it end.
type watched struct {
	*mediator
	t                  *testing.T
	sessions, solitary map[int]int // by the size of the group
	seen               map[string]int
}

func (w *watched) Receive(port agent.Port, inbox []agent.Envelope) {
	before, stamp := w.session, w.status().Stamp
	w.mediator.Receive(port, inbox)
	changed := w.status().Stamp != stamp
	switch ended := before != nil && w.session != before; {
	case ended && len(before.members) < len(w.given.Sizes):
		if w.sessions[len(before.members)]++; w.sessions[len(before.members)] > 2 {
			w.t.Fatalf("a third session for a group of %d", len(before.members))
		}
		w.seen["repeated session"] += w.sessions[len(before.members)] - 1
	case ended:
		if w.sessions[len(before.members)]++; w.sessions[len(before.members)] > 1 && len(before.labels) < len(before.members) {
			if w.seen["refused whole session"]++; before.search != nil {
				w.t.Fatal("a refused session over the whole component went ahead")
			}
		}
	case changed && !slices.ContainsFunc(inbox, func(e agent.Envelope) bool { _, is := e.Message.(accept); return is }):
		if w.solitary[len(w.members)]++; w.solitary[len(w.members)] > 1 {
			w.t.Fatalf("a second change alone in a group of %d", len(w.members))
		}
		w.seen["change alone"]++
	}
}

func TestGroupsGrowWhenConflictsComeBack(t *testing.T) {
	seen := map[string]int{}
	algorithm := apo
	algorithm.New = func(view *agent.View) agent.Agent {
		return &watched{newMediator(view), t, map[int]int{}, map[int]int{}, seen}
	}
	for seed := range uint64(300) {
		p := discsptest.RandomClauses(seed, 8, 25)
		if seed%2 == 0 {
			p = discsptest.RandomColouring(seed, 20, 36)
		}
		solvertest.Run(t, p, algorithm, solvertest.Options{Seed: seed, Delay: 8})
	}
	for _, event := range []string{"repeated session", "refused whole session", "change alone"} {
		if seen[event] == 0 {
			t.Errorf("no run had a %s", event)
		}
	}
}

// Refuting this clique takes billions of checks, and tabulating these domains millions.
func TestLongWorkIsDoneInSlices(t *testing.T) {
	const cycles = 8
	for _, p := range []*dcop.Problem{discsptest.Clique(15, 14), discsptest.Clique(3, 2000)} {
		result := solvertest.Run(t, p, apo, solvertest.Options{MaxCycles: cycles})
		if checks := result.Stats.NCCC; result.Stopped == "" || checks < sliceOfWork || checks > (cycles+2)*sliceOfWork {
			t.Errorf("%d checks, then %s: %q", checks, result.Status, result.Stopped)
		}
	}
}

// With 15 variables, a parity constraint has no table, and half of all tuples are forbidden.
func TestConstraintsTooWideForATable(t *testing.T) {
	for seed := range uint64(20) {
		p, scope := discsptest.RandomClauses(seed, 15, 60), make([]int, 15)
		for v := range scope {
			scope[v] = v
		}
		discsptest.Forbid(p, func(values []int) bool {
			ones := 0
			for _, value := range values {
				ones += value
			}
			return ones%2 == 1
		}, scope...)
		discsptest.Decide(t, p, apo, solvertest.Options{Seed: seed, Delay: int(seed % 4)}, discsptest.Satisfiable(p))
	}
}

func TestFewerCyclesThanAWC(t *testing.T) {
	var problems []*dcop.Problem
	for seed := range uint64(10) {
		problems = append(problems, discsptest.RandomColouring(seed, 30, 69))
	}
	ours, theirs := discsptest.Totals(t, problems, apo, nil), discsptest.Totals(t, problems, awc.Algorithms[0], nil)
	if ours.Cycles >= theirs.Cycles || ours.Messages >= theirs.Messages {
		t.Errorf("APO %+v, AWC %+v", ours, theirs)
	}
}
