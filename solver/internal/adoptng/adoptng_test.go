package adoptng

import (
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

func variant(name string) solvertest.Options {
	return solvertest.Options{Order: "input", Variants: map[string]string{"variant": name}}
}

// The paper's Figure 3, with everything numbered from 0. The transcript holds its Figure 4.
func TestWorkedExample(t *testing.T) {
	p := solvertest.New(3, 1, 1)
	solvertest.Add(p, []int{0, 1}, 2, 0, 0)
	solvertest.Add(p, []int{0, 2}, 0, 1, 0)
	for _, name := range []string{"aos", "Aos"} {
		if result := solvertest.Transcript(t, "example", p, Algorithms[0], variant(name)); !slices.Equal(result.Assignment, []int{2, 0, 0}) {
			t.Errorf("%s: got %+v, want x0 on its third value", name, result)
		}
	}
}

// In this tree x4 has the ancestors x0, x1 and x3, and x2 is on another branch. Only x0 causes it a cost.
func branching() *dcop.Problem {
	p := solvertest.New(2, 2, 2, 2, 2)
	for _, scope := range [][]int{{0, 1}, {1, 2}, {1, 3}, {3, 4}} {
		solvertest.Add(p, scope, 0, 0, 0, 0)
	}
	solvertest.Add(p, []int{0, 4}, 1, 1, 2, 0)
	return p
}

func TestWhereNogoodsGo(t *testing.T) {
	for name, want := range map[string][]int{"pon": {3}, "Dos": {0, 3}, "dos": {0, 1, 3}, "Aos": {0, 3}, "aos": {0, 1, 2, 3}} {
		m := solvertest.Script(t, branching(), Algorithms[0], variant(name))
		var got []int
		for !m.Over() {
			// The root hears last, so that its value stands while the others learn their ancestors.
			pending := m.Pending()
			letter := pending[max(0, slices.IndexFunc(pending, func(l driver.Letter) bool { return l.To != 0 }))]
			if letter.From == 4 && strings.Contains(letter.Message.String(), "nogood") {
				got = append(got, letter.To)
			}
			m.Deliver(letter.To, letter.From)
		}
		if slices.Sort(got); !slices.Equal(slices.Compact(got), want) {
			t.Errorf("%s: x4 sent nogoods to %v, want %v", name, got, want)
		}
	}
}

func TestSumInference(t *testing.T) {
	of := func(cost float64, source, target int) *nogood {
		n := &nogood{cost, newAgentSet(70), newAgentSet(70), target}
		n.sources.add(source)
		n.variables.add(target)
		return n
	}
	sum := inferred(of(2, 5, 1), of(3, 69, 0))
	if sum.cost != 5 || sum.target != 1 || !slices.Equal(sum.sources.members(), []int{5, 69}) {
		t.Errorf("nogoods from different constraints gave %+v, want their sum", sum)
	}
	if kept := inferred(sum, of(4, 69, 0)); kept != sum {
		t.Errorf("nogoods that share a constraint gave %+v, want the dearer", kept)
	}
	if kept := inferred(sum, of(5, 69, 0)); kept.cost != 5 || kept.target != 0 {
		t.Errorf("equal nogoods gave %+v, want the one with the earlier target", kept)
	}
}
