package importers

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/reports"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/generate"
)

func TestGeneratedProblemsReadBack(t *testing.T) {
	for seed := range uint64(12) {
		random, _ := generate.Random(generate.RandomOptions{Variables: 4, Values: 3, Density: 0.8, Tightness: float64(seed) / 11, MaxCost: int(seed % 3), Agents: 2, Seed: seed})
		coloring, _ := generate.Coloring(generate.ColoringOptions{Vertices: 5, Edges: 7, Colors: 3, MaxCost: int(seed%3) * 5_000_000, AllPairs: seed%3 == 2, Agents: 5, Seed: seed})
		placement, _ := generate.Placement(generate.PlacementOptions{Servers: 3, Services: 4, Density: 0.7, MaxUtility: 100, Seed: seed})
		for _, p := range []*dcop.Problem{random, coloring, placement, fractionalProblem(seed)} {
			for _, format := range []string{"yaml", "xcsp", "wcsp"} {
				checkReadsBack(t, p, format)
			}
		}
	}
}

// fractionalProblem has what the generators lack: arities 0 to 3, and tiny and negative costs.
func fractionalProblem(seed uint64) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &dcop.Problem{Name: "fractional", Scored: true}
	for i, scope := range [][]int{{}, {1}, {2, 0}, {0, 1, 2}} {
		p.Variables = append(p.Variables, dcop.Variable{Name: "v" + strconv.Itoa(i), Size: 1 + random.IntN(3)})
		costs := []float64{-1e-9 * random.Float64(), random.NormFloat64(), math.Inf(1), 1e21}
		p.Constraints = append(p.Constraints, dcop.Constraint{Scope: scope, Cost: func(values []int) float64 {
			sum := 0
			for _, value := range values {
				sum += value
			}
			return costs[sum%len(costs)]
		}})
	}
	return p
}

func checkReadsBack(t *testing.T, p *dcop.Problem, format string) {
	var text strings.Builder
	err := reports.WriteProblem(&text, p, format)
	if cannot := format == "wcsp" && (p.Maximize || p.Name == "fractional"); cannot || err != nil {
		if !cannot || err == nil || text.Len() > 0 {
			t.Errorf("%s as %s: %v", p.Name, format, err)
		}
		return
	}
	back, notes, err := parseText("p."+format, text.String())
	if err != nil || len(notes) > 0 {
		t.Fatalf("%s as %s: %v %v\n%s", p.Name, format, err, notes, &text)
	}
	if allObjectives(back) != allObjectives(p) || back.Name != p.Name || back.Maximize != p.Maximize || format == "xcsp" && back.Scored != p.Scored {
		t.Errorf("%s changed as %s:\n%s", p.Name, format, &text)
	}
	for i, v := range p.Variables {
		if got := back.Variables[i]; got.Name != v.Name || format != "wcsp" && v.Agent != "" && got.Agent != v.Agent {
			t.Errorf("%s as %s: %v became %v", p.Name, format, v, got)
		}
	}
}
