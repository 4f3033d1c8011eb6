package generate

import (
	"maps"
	"testing"
)

func TestClusteredMeetsItsClass(t *testing.T) {
	// Class 5 is (9, 54, 4, 15, 6, 10, 5, 5).
	p := must(Clustered(ClusteredOptions{Class: 5, Seed: 1}))
	between, scopes := map[[2]string]int{}, map[edge]bool{}
	for _, c := range p.Constraints {
		agents := [2]string{p.Variables[c.Scope[0]].Agent, p.Variables[c.Scope[1]].Agent}
		between[agents]++
		scopes[edge(c.Scope)] = true
		if got := tally(p, c)[forbidden]; got != map[bool]int{true: 6, false: 5}[agents[0] == agents[1]] {
			t.Errorf("a constraint of %v forbids %d pairs", agents, got)
		}
	}
	sizes := map[int]int{}
	for _, count := range between {
		sizes[count]++
	}
	if !maps.Equal(sizes, map[int]int{15: 9, 5: 10}) || len(scopes) != len(p.Constraints) || len(p.Variables) != 54 {
		t.Errorf("got %v", between)
	}
	if _, err := Clustered(ClusteredOptions{Class: 6}); err == nil {
		t.Error("there is no class 6")
	}
}

func TestRewardsHaveTheirGraphsDegrees(t *testing.T) {
	for graph, want := range map[string][5]int{"ring": {2, 2, 2, 2, 2}, "star": {4, 1, 1, 1, 1}, "binary-tree": {2, 3, 1, 1, 1}, "complete": {4, 4, 4, 4, 4}} {
		var degrees [5]int
		for _, c := range must(Rewards(RewardsOptions{Graph: graph, Variables: 5, Values: 2, MaxReward: 9})).Constraints {
			degrees[c.Scope[0]]++
			degrees[c.Scope[1]]++
		}
		if degrees != want {
			t.Errorf("%s: got %v", graph, degrees)
		}
	}
	if _, err := Rewards(RewardsOptions{Graph: "grid", Variables: 5, Values: 2, MaxReward: 9}); err == nil {
		t.Error("there is no grid")
	}
}
