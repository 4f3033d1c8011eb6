package localsearch

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

type variants = map[string]string

// colouring has three colours, twice as many edges as vertices, and a random cost for each pair
// of colours. Its first edges make a chain, so it is connected.
func colouring(seed uint64, vertices int) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	p := solvertest.New(slices.Repeat([]int{3}, vertices)...)
	for edge := range 2 * vertices {
		u, v := edge, edge+1
		for v >= vertices || u == v {
			u, v = random.IntN(vertices), random.IntN(vertices)
		}
		p.Constraints = append(p.Constraints, solvertest.Table(p, []int{u, v}, func() float64 { return float64(random.IntN(10)) }))
	}
	return p
}

// cost is the objective as something to minimise.
func cost(p *dcop.Problem, assignment []int) float64 {
	if p.Maximize {
		return -p.Objective(assignment)
	}
	return p.Objective(assignment)
}

// canImprove tries every change of up to k variables, from first on.
func canImprove(p *dcop.Problem, assignment []int, k, first int, now float64) bool {
	for v := first; k > 0 && v < len(assignment); v++ {
		changed := slices.Clone(assignment)
		for changed[v] = range p.Variables[v].Size {
			if cost(p, changed) < now-1e-9 || canImprove(p, changed, k-1, v+1, now) {
				return true
			}
		}
	}
	return false
}

// Example 1 of Pearce and Tambe, with the values swapped so that the search starts at its
// 1-optimum of 16. A pair reaches 20, and then the optimum of 30 is one move away.
func TestPapersExample(t *testing.T) {
	p := solvertest.New(2, 2, 2)
	p.Maximize = true
	solvertest.Add(p, []int{0, 1}, 5, 0, 0, 10)
	solvertest.Add(p, []int{1, 2}, 11, 0, 0, 20)
	for name, want := range map[string]float64{"mgm": 16, "dsa": 16, "mgm2": 30} {
		options := solvertest.Options{Order: "input", Variants: variants{"initial": "first"}}
		if result := solvertest.Transcript(t, name, p, solvertest.Named(Algorithms, name), options); result.Objective != want {
			t.Errorf("%s ends at %v, want %v", name, result.Objective, want)
		}
	}
}

func TestEndsByItselfInALocalOptimum(t *testing.T) {
	for seed := range uint64(600) {
		p := solvertest.Random(seed, solvertest.Shape{Variables: 12, Values: 4})
		if p.Limit = nil; seed%10 == 0 {
			p = colouring(seed, 30)
		}
		for i, algorithm := range Algorithms[:2] {
			k := i + 1
			result := solvertest.Run(t, p, algorithm, solvertest.Options{Seed: seed, Delay: int(seed % 7), MaxCycles: 1e5})
			if result.Stopped != "" {
				t.Fatalf("%s, seed %d: %s", algorithm.Name, seed, result.Stopped)
			}
			if result.Assignment == nil || result.Stats.Messages == 0 {
				continue
			}
			if result.LocalOptimum != k || canImprove(p, result.Assignment, k, 0, cost(p, result.Assignment)) {
				t.Fatalf("%s, seed %d: not a %d-optimum: %+v", algorithm.Name, seed, k, result)
			}
		}
	}
}

// finalValues are the agents' own, not the best that the driver saw.
func finalValues(t *testing.T, p *dcop.Problem, name string, options solvertest.Options) ([]int, *solvertest.Result) {
	script := solvertest.Script(t, p, solvertest.Named(Algorithms, name), options)
	result := solvertest.Drain(t, script, math.MaxInt)
	values := make([]int, len(p.Variables))
	for v := range values {
		values[v] = script.Value(v)
	}
	return values, result
}

func TestCostNeverRisesAndACutRunClaimsNothing(t *testing.T) {
	for seed := range uint64(25) {
		p := colouring(seed, 10)
		random := rand.New(rand.NewPCG(seed, 1))
		p.Constraints = append(p.Constraints, solvertest.Table(p, random.Perm(10)[:3], random.NormFloat64))
		for i, algorithm := range Algorithms[:2] {
			last := math.Inf(1)
			for rounds := 1; rounds <= 10; rounds++ {
				values, result := finalValues(t, p, algorithm.Name, solvertest.Options{Seed: seed, Variants: variants{"rounds": strconv.Itoa(rounds)}})
				now := cost(p, values)
				if now > last {
					t.Fatalf("%s, seed %d: round %d took the cost from %v to %v", algorithm.Name, seed, rounds, last, now)
				}
				if result.LocalOptimum > 0 && canImprove(p, values, i+1, 0, now) {
					t.Fatalf("%s, seed %d: a false claim after %d rounds", algorithm.Name, seed, rounds)
				}
				last = now
			}
		}
	}
}

func TestDelaysChangeNoMove(t *testing.T) {
	for seed := range uint64(20) {
		p := colouring(seed, 40)
		for _, algorithm := range Algorithms[:2] {
			prompt := solvertest.Run(t, p, algorithm, solvertest.Options{Seed: seed})
			late := solvertest.Run(t, p, algorithm, solvertest.Options{Seed: seed, Delay: 9})
			if !slices.Equal(prompt.Assignment, late.Assignment) {
				t.Fatalf("%s, seed %d: %v, but %v under delay", algorithm.Name, seed, prompt.Assignment, late.Assignment)
			}
		}
	}
}

func TestClimbsOutOfForbiddenCombinations(t *testing.T) {
	const vertices = 30
	p := solvertest.New(slices.Repeat([]int{3}, vertices)...)
	for v := range vertices {
		solvertest.Add(p, []int{v, (v + 1) % vertices}, math.Inf(1), 1, 2, 3, math.Inf(1), 4, 5, 6, math.Inf(1))
	}
	for _, algorithm := range Algorithms {
		if result := solvertest.Run(t, p, algorithm, solvertest.Options{Variants: variants{"initial": "first"}, Delay: 3}); result.Assignment == nil {
			t.Errorf("%s found no colouring of a ring", algorithm.Name)
		}
	}
}

// Both variables start where neither gains alone, at no cost or at some.
func TestDSAVariants(t *testing.T) {
	for _, c := range []struct {
		variant string
		cost    float64
		moves   bool
	}{{"A", 1, false}, {"B", 1, true}, {"B", 0, false}, {"C", 0, true}} {
		p := solvertest.New(2, 2)
		solvertest.Add(p, []int{0, 1}, c.cost, c.cost, c.cost, 0)
		options := solvertest.Options{Variants: variants{"variant": c.variant, "probability": "1", "initial": "first", "rounds": "1"}}
		if values, _ := finalValues(t, p, "dsa", options); (values[0] == 1) != c.moves {
			t.Errorf("%+v: ends at %v", c, values)
		}
	}
}

func TestRoundingIsNoGain(t *testing.T) {
	a, b, c := 0.1, 0.2, 0.3
	if gain := gainOf(score{Cost: a + b + c}, score{Cost: c + b + a}, 3); gain != (score{}) {
		t.Errorf("adding in another order gains %v", gain)
	}
	if gain := gainOf(score{Cost: 1e12 + 1}, score{Cost: 1e12}, 100); gain.Cost != 1 {
		t.Errorf("a unit beside a large penalty gains %v", gain)
	}
}

func TestTheEndIsKnownSoonAlongAChain(t *testing.T) {
	const length = 2000
	p := colouring(1, length)
	p.Constraints = p.Constraints[:length-1]
	if result := solvertest.Run(t, p, Algorithms[0], solvertest.Options{}); result.LocalOptimum != 1 || result.Stats.Cycles > 100 {
		t.Errorf("%+v", result.Stats)
	}
}

// BenchmarkColouring times whole runs, with their set-up.
func BenchmarkColouring(b *testing.B) {
	// pyDCOP's messages a second with 100 variables, on one core. It is not run here.
	pyDCOP := map[string]float64{"mgm": 38_000, "dsa": 27_000}
	for _, algorithm := range Algorithms {
		for _, vertices := range []int{100, 1000, 10_000} {
			b.Run(fmt.Sprint(algorithm.Name, "/", vertices), func(b *testing.B) {
				p, messages := colouring(1, vertices), int64(0)
				for b.Loop() {
					messages += solvertest.Run(b, p, algorithm, solvertest.Options{Variants: variants{"rounds": "100"}}).Stats.Messages
				}
				rate := float64(messages) / b.Elapsed().Seconds()
				b.ReportMetric(rate, "messages/s")
				b.ReportMetric(1e9/rate, "ns/message")
				if peer := pyDCOP[algorithm.Name]; peer > 0 && vertices == 100 {
					b.ReportMetric(rate/peer, "×pyDCOP's-recorded-rate")
				}
			})
		}
	}
}
