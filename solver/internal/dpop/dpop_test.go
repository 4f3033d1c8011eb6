package dpop

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/driver"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

var dpop, hdpop = Algorithms[0], Algorithms[1]

// clique gives every pair of variables random costs. With distinct, it is the H-DPOP paper's
// placement problem, in which no two servers run the same service.
func clique(variables, values int, distinct bool) *dcop.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := solvertest.New(slices.Repeat([]int{values}, variables)...)
	for v := range variables {
		for u := range v {
			costs := make([]float64, values*values)
			for i := range costs {
				if costs[i] = float64(random.IntN(100)); distinct && i/values == i%values {
					costs[i] = math.Inf(1)
				}
			}
			solvertest.Add(p, []int{u, v}, costs...)
		}
	}
	return p
}

// Section 2.1: of the 64 combinations that the last of four servers sends, 24 are allowed.
func TestPapersFourServers(t *testing.T) {
	p, options := clique(4, 4, true), solvertest.Options{Order: "input"}
	if stats := solvertest.Transcript(t, "dpop", p, dpop, options).Stats; stats.LargestSize != 64 || stats.Messages != 6 {
		t.Errorf("DPOP: %+v", stats)
	}
	const edges = 4 + 4*3 + 6*2 // a node for each set of services taken
	if size := solvertest.Transcript(t, "h-dpop", p, hdpop, options).Stats.LargestSize; size != 24+edges {
		t.Errorf("H-DPOP's largest message has size %d", size)
	}
}

// Table 1 gives the paper's largest messages.
func TestPapersSavings(t *testing.T) {
	for _, row := range []struct{ servers, services, size int }{{5, 5, 325}, {5, 10, 7500}, {6, 6, 1248}, {7, 7, 6321}, {8, 8, 43312}} {
		p := clique(row.servers, row.services, true)
		full, pruned := solvertest.Run(t, p, dpop, solvertest.Options{}), solvertest.Run(t, p, hdpop, solvertest.Options{})
		if full.Objective != pruned.Objective || pruned.Status != driver.Optimal {
			t.Errorf("%v: DPOP gives %+v and H-DPOP %+v", row, full, pruned)
		}
		if want := math.Pow(float64(row.services), float64(row.servers-1)); float64(full.Stats.LargestSize) != want || pruned.Stats.LargestSize > int64(row.size) {
			t.Errorf("%v: sizes %d and %d", row, full.Stats.LargestSize, pruned.Stats.LargestSize)
		}
	}
}

func TestSubtreeAloneCannotPrunePlacements(t *testing.T) {
	options := solvertest.Options{Variants: map[string]string{"consistency": "subtree"}}
	if size := solvertest.Check(t, clique(5, 5, true), hdpop, options).Stats.LargestSize; size < 5*5*5*5 {
		t.Errorf("the largest message has size %d", size)
	}
}

func TestTablesOfManySlicesAndPages(t *testing.T) {
	p := clique(7, 8, false)
	optimum, _ := solvertest.BruteForce(p)
	for _, algorithm := range Algorithms {
		result := solvertest.Run(t, p, algorithm, solvertest.Options{Delay: 2})
		if result.Status != driver.Optimal || result.Objective != optimum {
			t.Errorf("%s gives %+v, want %v", algorithm.Name, result, optimum)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	// The last has more combinations than an int64 counts.
	for _, p := range []*dcop.Problem{clique(8, 8, false), clique(70, 4, false)} {
		for _, algorithm := range Algorithms {
			result := solvertest.Run(t, p, algorithm, solvertest.Options{MemoryLimit: 4 << 20})
			if result.Status != driver.Unknown || !strings.Contains(result.Stopped, "memory") {
				t.Errorf("%s gives %+v", algorithm.Name, result)
			}
			if algorithm.Name == dpop.Name && result.Stats.Checks > 0 {
				t.Errorf("DPOP made %d checks before it stopped", result.Stats.Checks)
			}
		}
	}
}

// Each leaf's diagram fits, and takes many slices. Their parent's does not fit.
func TestFullDiagramsAreForeseen(t *testing.T) {
	p := solvertest.New(slices.Repeat([]int{10}, 15)...)
	for v := range 12 {
		for _, u := range []int{12, 13 + v%2} {
			p.Constraints = append(p.Constraints, solvertest.Table(p, []int{v, u}, func() float64 { return 1 }))
		}
	}
	solvertest.Add(p, []int{12, 13}, make([]float64, 100)...)
	solvertest.Add(p, []int{12, 14}, make([]float64, 100)...)
	result := solvertest.Run(t, p, hdpop, solvertest.Options{Order: "input"})
	if !strings.Contains(result.Stopped, "memory") || result.Stats.TotalSize > 0 {
		t.Errorf("%+v", result)
	}
}

func TestMemoryLimitWhileADiagramGrows(t *testing.T) {
	if result := solvertest.Run(t, clique(9, 10, true), hdpop, solvertest.Options{MemoryLimit: 1 << 20}); !strings.Contains(result.Stopped, "memory") {
		t.Errorf("%+v", result)
	}
}

func TestInterruptedWithinATable(t *testing.T) {
	for _, algorithm := range Algorithms {
		ctx, cancel := context.WithCancel(t.Context())
		p := solvertest.New(slices.Repeat([]int{10}, 8)...)
		p.Constraints = []dcop.Constraint{{Scope: []int{0, 1, 2, 3, 4, 5, 6, 7}, Best: new(0.0), Cost: func(values []int) float64 {
			if values[3] == 1 && values[4] == 2 {
				cancel()
			}
			return 1
		}}}
		result, err := driver.Solve(ctx, p, &algorithm, solvertest.Options{Order: "input"})
		if cancel(); err != nil || result.Stopped == "" || result.Stats.Checks > sliceWork {
			t.Errorf("%s gives %+v, %v", algorithm.Name, result, err)
		}
	}
}

// BenchmarkTenMillionEntries has a largest table of that size, with 2 values a variable and with 10.
func BenchmarkTenMillionEntries(b *testing.B) {
	for _, shape := range [][2]int{{8, 10}, {24, 2}} {
		p := clique(shape[0], shape[1], false)
		for _, algorithm := range Algorithms {
			b.Run(fmt.Sprintf("%s/%dx%d", algorithm.Name, shape[0], shape[1]), func(b *testing.B) {
				var entries int64
				for b.Loop() {
					entries += solvertest.Run(b, p, algorithm, solvertest.Options{}).Stats.TotalSize
				}
				b.ReportMetric(float64(entries)/b.Elapsed().Seconds(), "entries/s")
			})
		}
	}
}
