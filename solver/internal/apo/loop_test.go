package apo

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/discsp/discsptest"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// The example of "Termination Problem of the APO Algorithm", section 3. Agents are numbered from 1.
const (
	red = iota
	green
	blue
)

var (
	configuration1 = []int{red, red, blue, green, red, red, blue, green}
	configuration3 = []int{green, blue, red, red, green, blue, red, red}

	// Among equally good solutions, each mediator picks the paper's.
	choices = map[int]map[int]int{
		1: {1: green, 2: blue, 3: red, 7: blue, 8: red},
		5: {3: blue, 4: red, 5: green, 6: blue, 7: red},
		3: {1: green, 2: red, 3: blue, 4: green, 5: red},
		7: {1: red, 5: green, 6: red, 7: blue, 8: green},
	}
)

// adversary delays messages as the paper does.
type adversary struct {
	*driver.Manual
	problem *dcop.Problem
	agents  []*mediator
	served  map[[2]int]bool // the links on which it has delivered
	turn    int             // how far the script's numbers are rotated round the ring
}

func newAdversary(t *testing.T, published bool) *adversary {
	a := &adversary{problem: discsptest.Ring(8, 3), agents: make([]*mediator, 8), served: map[[2]int]bool{}}
	for v := 0; v < 8; v += 2 {
		discsptest.Forbid(a.problem, func(v []int) bool { return v[0] == v[1] && v[0] != red }, v, (v+2)%8)
	}
	algorithm := apo
	algorithm.EndsInSilence = false // no acknowledgements among the scripted messages
	algorithm.New = func(view *agent.View) agent.Agent {
		m := newMediator(view)
		m.first, m.published = configuration1[view.Self], published
		m.favourite = func(agent int) int { return choices[view.Self+1][agent+1] }
		a.agents[view.Self] = m
		return m
	}
	a.Manual = solvertest.Script(t, a.problem, algorithm, solvertest.Options{Structure: "chain"})
	for _, to := range []int{3, 4, 7, 8, 2, 6, 1, 5} {
		a.deliver(to, 1, 2, 3, 4, 5, 6, 7, 8)
	}
	return a
}

// deliver gives an agent all that the senders have sent it or, for a negative sender, the oldest.
func (a *adversary) deliver(to int, senders ...int) {
	index := func(number int) int { return (number - 1 + a.turn) % 8 }
	var inbox []int
	for _, sender := range senders {
		for _, letter := range a.Pending() {
			if letter.To == index(to) && letter.From == index(max(sender, -sender)) {
				a.served[[2]int{letter.From, letter.To}] = true
				if inbox = append(inbox, letter.From); sender < 0 {
					break
				}
			}
		}
	}
	a.Deliver(index(to), inbox...)
}

// halfRound leads from configuration 1 to configuration 3 or, a quarter turn on, back again.
func (a *adversary) halfRound() {
	for _, step := range [][]int{
		{2, 1}, {3, 1}, {7, 1}, {8, 1}, // they join A1's session
		{3, 5}, {4, 5}, {6, 5}, // A3 refuses A5; the invitation to A7 is late
		{1, 2, 3, 7, 8}, {2, -1}, {3, 1, 2}, {2, 1, 3}, {8, 1}, {7, 1}, {1, 2, 3, 7, 8}, {3, 2},
		{7, 5},           // configuration 2: A7 joins without having heard from A8
		{5, -3, 4, 6, 7}, // and A5 solves without having heard A3's new value
		{6, -5}, {7, 5, 6}, {6, 5, 7}, {4, 5}, {5, 3, 4, 6, 7}, {1, 7}, {7, 6},
		{3, 4, 5}, {7, 8}, // the conflicts come to light
	} {
		a.deliver(step[0], step[1:]...)
	}
	a.turn = 2 - a.turn
}

func (a *adversary) values() []int {
	values := make([]int, 8)
	for v := range values {
		values[v] = a.Value(v)
	}
	return values
}

// state is all that decides what happens next.
func (a *adversary) state() string {
	var text strings.Builder
	for _, m := range a.agents {
		fmt.Fprintln(&text, m.view.Values, m.members, m.locked, m.session != nil)
		for _, p := range m.peers {
			fmt.Fprint(&text, p.priority, p.wants, p.toldWants, " ")
		}
	}
	fmt.Fprint(&text, a.Pending())
	return text.String()
}

func TestPublishedAPOLoops(t *testing.T) {
	a := newAdversary(t, true)
	var states []string
	for range 3 {
		clear(a.served)
		for _, want := range [][]int{configuration3, configuration1} {
			if a.halfRound(); !slices.Equal(a.values(), want) {
				t.Fatalf("got %v, want %v", a.values(), want)
			}
		}
		states = append(states, a.state())
	}
	for _, letter := range a.Pending() {
		if !a.served[[2]int{letter.From, letter.To}] {
			t.Errorf("%v is held back for ever, and delays must be finite", letter)
		}
	}
	if states[1] != states[0] || states[2] != states[0] {
		t.Errorf("the state does not recur:\n%s", strings.Join(states, "\n\n"))
	}
}

func TestCorrectedAPOEndsUnderTheSameDelays(t *testing.T) {
	a := newAdversary(t, false)
	for range 6 {
		a.halfRound()
	}
	if a.problem.Objective(a.values()) != 0 {
		t.Errorf("%v is no solution", a.values())
	}
	solvertest.Drain(t, a.Manual, 100)
	if len(a.Pending()) > 0 || a.problem.Objective(a.values()) != 0 {
		t.Errorf("%v, with %v in flight", a.values(), a.Pending())
	}
}
