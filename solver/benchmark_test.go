package solver_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/pipeplan/pipeplan/solver"
	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/solvertest"
)

// ring joins each of n variables to the next and to the seventh next, with random costs.
func ring(n, values int) *dcop.Problem {
	random := rand.New(rand.NewPCG(1, 1))
	p := solvertest.New(slices.Repeat([]int{values}, n)...)
	for v := range n {
		for _, step := range []int{7, 1} {
			c := solvertest.Table(p, []int{v, (v + step) % n}, func() float64 { return float64(random.IntN(100)) })
			c.Best = new(0.0)
			p.Constraints = append(p.Constraints, c)
		}
	}
	return p
}

// BenchmarkSetUp is a call that stops after one cycle, as the planner's many small searches may.
func BenchmarkSetUp(b *testing.B) {
	for _, algorithm := range []string{"sbb", "adopt"} {
		for _, n := range []int{10, 100, 10_000} {
			b.Run(fmt.Sprint(algorithm, "/", n), func(b *testing.B) {
				p := ring(n, 2)
				p.Limit = new(1e9)
				options := solver.Options{Algorithm: algorithm, MaxCycles: 1}
				for v := range n {
					options.Priority = append(options.Priority, v)
				}
				b.ReportAllocs()
				for b.Loop() {
					if _, err := solver.Solve(b.Context(), p, options); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// BenchmarkMessage is the time for one message of SBB, whose cycles have one each.
func BenchmarkMessage(b *testing.B) {
	for _, n := range []int{100, 10_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p, messages := ring(n, 3), int64(0)
			for b.Loop() {
				result, err := solver.Solve(b.Context(), p, solver.Options{Algorithm: "sbb", MaxCycles: 1_000_000})
				if err != nil {
					b.Fatal(err)
				}
				messages += result.Stats.Messages
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(messages), "ns/message")
		})
	}
}
