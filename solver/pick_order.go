package solver

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

// One variable fewer in the widest separator divides DPOP's work by a whole domain, so where that
// work is large it pays to look further than one run of min-fill.
const (
	maxNarrowed   = 512 // variables
	maxTries      = 200
	narrowingWork = 1 << 24 // word operations in all tries
	withinReach   = 1 << 50 // past this much work, no better tree would be good enough
)

type vertexSet [maxNarrowed / 64]uint64

func (s *vertexSet) add(v int)    { s[v/64] |= 1 << (v % 64) }
func (s *vertexSet) remove(v int) { s[v/64] &^= 1 << (v % 64) }

func (s *vertexSet) members(into []int) []int {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			into = append(into, i*64+bits.TrailingZeros64(word))
		}
	}
	return into
}

// narrower runs min-fill with random noise in its scores, the same on every run. It gives a
// ranking under which DPOP does less than the given work, or nil.
func narrower(ctx context.Context, graph ordering.Graph, sizes []int, work float64) (best []int) {
	if len(graph) > maxNarrowed || work > withinReach {
		return nil
	}
	e := &eliminator{sizes: sizes, words: (len(graph) + 63) / 64, random: rand.New(rand.NewPCG(0, 0))}
	start := make([]vertexSet, len(graph))
	for v, neighbours := range graph {
		for _, u := range neighbours {
			start[v].add(u)
		}
	}
	for try := 0; try < maxTries && float64(e.steps) < min(narrowingWork, work/4) && ctx.Err() == nil; try++ {
		if ranking, needed := e.run(slices.Clone(start), work); ranking != nil {
			best, work = ranking, needed
		}
	}
	return best
}

type eliminator struct {
	sizes        []int
	words, steps int
	random       *rand.Rand
	around       []int
}

// run ranks from the bottom, and gives up once the work reaches the limit.
func (e *eliminator) run(graph []vertexSet, limit float64) (ranking []int, work float64) {
	scores, ranking := make([]float64, len(graph)), make([]int, len(graph))
	for v := range graph {
		scores[v] = e.score(graph, v)
	}
	for i := len(graph) - 1; i >= 0; i-- {
		v := slices.Index(scores, slices.Min(scores))
		ranking[i], scores[v] = v, math.Inf(1)
		entries, touched, neighbours := float64(e.sizes[v]), vertexSet{}, graph[v].members(nil)
		for _, u := range neighbours {
			entries *= float64(e.sizes[u])
			for w := range e.words {
				graph[u][w] |= graph[v][w]
				touched[w] |= graph[u][w]
			}
			graph[u].remove(u)
			graph[u].remove(v)
		}
		if work += entries; work >= limit {
			return nil, work
		}
		touched.remove(v)
		for _, u := range touched.members(neighbours[:0]) {
			scores[u] = e.score(graph, u)
		}
		e.steps += len(graph)
	}
	return ranking, work
}

// score counts the edges that eliminating v would add, with noise that leaves 0 at 0.
func (e *eliminator) score(graph []vertexSet, v int) float64 {
	e.around = graph[v].members(e.around[:0])
	missing := -len(e.around) // each neighbour lacks itself
	for _, u := range e.around {
		for w := range e.words {
			missing += bits.OnesCount64(graph[v][w] &^ graph[u][w])
		}
	}
	e.steps += 8 + len(e.around)*e.words
	return float64(missing) * (1 + e.random.Float64())
}
