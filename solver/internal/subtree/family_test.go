package subtree_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/adopt"
	"github.com/pipeplan/pipeplan/solver/internal/adoptng"
	"github.com/pipeplan/pipeplan/solver/internal/agent"
	"github.com/pipeplan/pipeplan/solver/internal/bnbadopt"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/ncbb"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// These tests cover every algorithm that is built on this package, under each of its options.

var algorithms = slices.Concat(adopt.Algorithms, bnbadopt.Algorithms, adoptng.Algorithms, ncbb.Algorithms)

type variants = map[string]string

type member struct {
	name     string
	variants variants
}

var family = []member{
	{"adopt", nil},
	{"adopt", variants{"heuristic": "dp2", "cache": "1000"}},
	{"adopt", variants{"cache": "8"}},
	{"idb-adopt", nil},
	{"idb-adopt", variants{"heuristic": "none", "cache": "8"}},
	{"bnb-adopt", nil},
	{"bnb-adopt", variants{"heuristic": "none", "cache": "8"}},
	{"adopt-ng", variants{"variant": "pon"}},
	{"adopt-ng", variants{"variant": "aos"}},
	{"adopt-ng", variants{"variant": "Aos"}},
	{"adopt-ng", variants{"variant": "dos"}},
	{"adopt-ng", variants{"variant": "Dos"}},
	{"ncbb", nil},
}

// forEach runs a check for each member and seed. PIPEPLAN_SEEDS asks for a deeper run.
func forEach(t *testing.T, seeds int, check func(*testing.T, agent.Algorithm, solvertest.Options)) {
	if more, err := strconv.Atoi(os.Getenv("PIPEPLAN_SEEDS")); err == nil && seeds > 1 {
		seeds = more
	}
	for _, m := range family {
		t.Run(fmt.Sprint(m.name, m.variants), func(t *testing.T) {
			for seed := range uint64(seeds) {
				options := solvertest.Options{Variants: m.variants, Seed: seed, Structure: []string{"tree", "tree", "chain"}[seed%3]}
				check(t, solvertest.Named(algorithms, m.name), options)
			}
		})
	}
}

// awkward is a connected problem whose costs differ so much in size that sums round.
func awkward(seed uint64) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	sizes := make([]int, 3+random.IntN(5))
	for v := range sizes {
		sizes[v] = 1 + random.IntN(4)
	}
	p := solvertest.New(sizes...)
	p.Name = fmt.Sprint("awkward-", seed)
	cost := func() float64 {
		return []float64{0, 0.1, 0.3, 1e-7, 1.0 / 3, 7, 1e4 / 7, 1e4 / 7}[random.IntN(8)] * float64(1+random.IntN(3))
	}
	for v := 1; v < len(sizes); v++ {
		for range 1 + random.IntN(2) {
			scope := append(random.Perm(v)[:min(v, 1+random.IntN(2))], v)
			c := solvertest.Table(p, scope, cost)
			c.Best = new(0.0)
			p.Constraints = append(p.Constraints, c)
		}
	}
	return p
}

// shuffle delivers messages in a seeded order, far less fair than any delay, until the run is
// over. It shows each message to see, if that is given.
func shuffle(t *testing.T, m *driver.Manual, seed uint64, see func(driver.Letter)) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 2))
	for step := 0; !m.Over(); step++ {
		pending := m.Pending()
		if len(pending) == 0 || step > 1e6 {
			t.Fatalf("seed %d: the run had not ended after %d steps, with %d messages on their way", seed, step, len(pending))
		}
		to := pending[random.IntN(len(pending))].To
		var senders []int
		held := map[int]bool{}
		for _, letter := range pending {
			if letter.To != to || held[letter.From] {
				continue
			}
			if held[letter.From] = random.IntN(4) == 0; !held[letter.From] {
				if senders = append(senders, letter.From); see != nil {
					see(letter)
				}
			}
		}
		m.Deliver(to, senders...)
	}
}

func lastValues(p *dcop.Problem, m *driver.Manual) []int {
	values := make([]int, len(p.Variables))
	for v := range values {
		values[v] = m.Value(v)
	}
	return values
}

func TestAgreesWithBruteForce(t *testing.T) {
	forEach(t, 150, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		options.Delay = int(options.Seed % 4 * 2)
		solvertest.Check(t, solvertest.Random(options.Seed, solvertest.Shape{Variables: 8}), algorithm, options)
	})
}

// The driver keeps the best assignment that it saw, so this looks at the agents' own last values.
func TestAgentsEndWithinTheErrorBound(t *testing.T) {
	forEach(t, 100, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		p := awkward(options.Seed)
		optimum, _ := solvertest.BruteForce(p)
		options.ErrorBound = []float64{0, 0, 0.7, 2000}[options.Seed%4]
		options.Threshold = optimum * []float64{0, 0, 0, 0.5, 1}[options.Seed%5]
		m := solvertest.Script(t, p, algorithm, options)
		shuffle(t, m, options.Seed, nil)
		values := lastValues(p, m)
		result, err := m.Finish()
		if err != nil {
			t.Fatal(err)
		}
		const rounding = 1e-9
		if cost := p.Objective(values); result.Bound > optimum+rounding || cost > result.Bound+options.ErrorBound+rounding {
			t.Fatalf("%s with %+v: ended on %g with a bound of %g; the optimum is %g", p.Name, options, cost, result.Bound, optimum)
		}
	})
}

func TestTightLimit(t *testing.T) {
	forEach(t, 60, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		p := awkward(options.Seed)
		optimum, _ := solvertest.BruteForce(p)
		p.Limit, options.Delay = new(optimum+[]float64{-5e-8, 5e-8}[options.Seed%2]), int(options.Seed%5)
		solvertest.Check(t, p, algorithm, options)
	})
}

func TestStoppedEarlyClaimsNothingFalse(t *testing.T) {
	forEach(t, 40, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		options.MaxCycles = int64(1 + options.Seed%40)
		solvertest.Check(t, awkward(options.Seed), algorithm, options)
	})
}

func TestNoMessageIsRepeated(t *testing.T) {
	forEach(t, 30, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		if algorithm.Name == "ncbb" || algorithm.EndsInSilence {
			t.Skip("its answers and acknowledgements carry no context, so they may be alike")
		}
		last := map[[2]int]agent.Message{}
		shuffle(t, solvertest.Script(t, awkward(options.Seed), algorithm, options), options.Seed, func(l driver.Letter) {
			channel := [2]int{l.From, l.To}
			if reflect.DeepEqual(last[channel], l.Message) {
				t.Fatalf("seed %d: x%d sent x%d %v twice", options.Seed, l.From, l.To, l.Message)
			}
			last[channel] = l.Message
		})
	})
}

// wide has a variable of 100,000 values between two small ones.
func wide() *dcop.Problem {
	p := solvertest.New(2, 100_000, 2)
	p.Constraints = []dcop.Constraint{
		{Scope: []int{0, 1}, Best: new(0.0), Cost: func(v []int) float64 { return math.Abs(float64(v[1] - 70_000 - v[0])) }},
		{Scope: []int{1, 2}, Best: new(0.0), Cost: func(v []int) float64 { return float64(5 + v[0]%7 + v[1]) }},
	}
	return p
}

func TestLargeDomain(t *testing.T) {
	forEach(t, 1, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		options.Order = "input"
		if result := solvertest.Run(t, wide(), algorithm, options); result.Status != driver.Optimal || result.Objective != 5 {
			t.Errorf("got %+v, want the optimum 5", result)
		}
		options.MemoryLimit = 1 << 20
		if result := solvertest.Run(t, wide(), algorithm, options); result.Stopped == "" {
			t.Errorf("got %+v, want a stop at the memory limit", result)
		}
	})
}

// deep is like a planning problem: a long line of variables, most with one value, under wide constraints.
func deep(seed uint64) *dcop.Problem {
	random := rand.New(rand.NewPCG(seed, 3))
	sizes := slices.Repeat([]int{1}, 140)
	for v := 7; v < len(sizes); v += 22 {
		sizes[v] = 2
	}
	p := solvertest.New(sizes...)
	for v := 1; v < len(sizes); v++ {
		scope := []int{v - 1, v}
		for above := 7; above < v-1; above += 22 {
			if random.IntN(8) == 0 {
				scope = append(scope, above)
			}
		}
		p.Constraints = append(p.Constraints, solvertest.Table(p, scope, func() float64 { return float64(random.IntN(12)/10) * 1.5 }))
	}
	return p
}

func TestDeepTree(t *testing.T) {
	forEach(t, 1, func(t *testing.T, algorithm agent.Algorithm, options solvertest.Options) {
		options.Order = "input"
		solvertest.Check(t, deep(1), algorithm, options)
	})
}
