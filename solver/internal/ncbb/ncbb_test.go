package ncbb

import (
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// fork has a leaf, x1, on one side of the root and a triangle on the other. Greed fails on it.
func fork() *dcop.Problem {
	p := solvertest.New(3, 2, 2, 2)
	solvertest.Add(p, []int{0, 1}, 4, 5, 0, 1, 20, 20)
	solvertest.Add(p, []int{0, 2}, 0, 2, 0, 1, 0, 0)
	solvertest.Add(p, []int{0, 3}, 0, 3, 1, 0, 0, 0)
	solvertest.Add(p, []int{2, 3}, 6, 7, 0, 2)
	return p
}

func TestConversation(t *testing.T) {
	if result := solvertest.Transcript(t, "fork", fork(), Algorithms[0], solvertest.Options{Order: "input"}); result.Objective != 2 {
		t.Errorf("got %+v, want a cost of 2", result)
	}
}

func TestSubtreesAreNotCommittedToOneValue(t *testing.T) {
	m := solvertest.Script(t, fork(), Algorithms[0], solvertest.Options{})
	announced := map[int][]int{} // by listener
	for moved := true; moved; {
		moved = false
		for _, letter := range m.Pending() {
			if _, searching := letter.Message.(search); searching && letter.To == 2 {
				continue // the triangle is held up
			}
			if a, ok := letter.Message.(announce); ok && letter.From == 0 {
				announced[letter.To] = append(announced[letter.To], a.Value)
			}
			moved = m.Deliver(letter.To, letter.From)
			break
		}
	}
	if len(announced[1]) != 3 || len(announced[2]) != 1 {
		t.Errorf("the root announced %v; want all three values to x1 while x2 is still on the first", announced)
	}
}
