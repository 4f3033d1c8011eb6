package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pipeplan/pipeplan/solver/dcop"
	"github.com/pipeplan/pipeplan/solver/internal/ordering"
)

const (
	beyondCounting = 1e100   // stands for any larger count
	maxSeparators  = 1 << 22 // their total length; a tree with more is far too wide
	maxGraphSize   = 1 << 26 // the sum of the squared arities
)

// shape is what a pseudo-tree promises, before any search.
type shape struct {
	ranking      []int
	width, depth int
	entries      float64 // in all of DPOP's messages
	work         float64 // additions to make them
	allowedWork  float64 // an estimate of those that no hard constraint rules out
	branchBits   float64 // log2 of the assignments to the largest branch
	mostlyFree   bool    // most combinations have their constraint's best cost, so conflicts are what counts
}

// measure takes the shape under the options' order, or else under the best that it finds.
// Only if thorough does it look at costs, or try for a narrower tree.
func measure(ctx context.Context, p *dcop.Problem, options Options, thorough bool) shape {
	sizes, graphSize := make([]int, len(p.Variables)), 0
	for i, v := range p.Variables {
		sizes[i] = v.Size
	}
	for _, c := range p.Constraints {
		graphSize += len(c.Scope) * len(c.Scope)
	}
	if graphSize > maxGraphSize {
		return shape{entries: beyondCounting, work: beyondCounting, allowedWork: beyondCounting, branchBits: math.Inf(1)}
	}
	graph, chain := ordering.NewGraph(p), options.Structure == "chain"
	var allowed []float64
	mostlyFree := false
	if thorough {
		allowed, mostlyFree = sampleCosts(p)
	}
	of := func(ranking []int) shape {
		s := shapeOf(p, graph, ranking, chain, allowed)
		s.mostlyFree = mostlyFree
		return s
	}
	switch {
	case len(options.Priority) == len(sizes) && isRanking(options.Priority):
		return of(options.Priority)
	case options.Order == decentralisedOrder: // the agents have yet to build it, so assume a poor tree
		return of(ordering.Rank(ctx, "input", graph, sizes, chain))
	case options.Order != "":
		return of(ordering.Rank(ctx, options.Order, graph, sizes, chain))
	}
	s := of(ordering.Rank(ctx, "min-fill", graph, sizes, chain))
	if thorough && !chain && s.work > quickWork {
		if ranking := narrower(ctx, graph, sizes, s.work); ranking != nil {
			return of(ranking)
		}
	}
	return s
}

func isRanking(priority []int) bool {
	for i, v := range slices.Sorted(slices.Values(priority)) {
		if v != i {
			return false
		}
	}
	return true
}

// shapeOf takes allowed as each constraint's share of allowed combinations, or nil.
func shapeOf(p *dcop.Problem, graph ordering.Graph, ranking []int, chain bool, allowed []float64) shape {
	s := shape{ranking: ranking}
	if chain {
		ranking = slices.Concat(graph.Components(ranking)...)
	}
	place := make([]int, len(ranking))
	for i, v := range ranking {
		place[v] = i
	}
	ranked := graph.Renumber(ranking, place)
	tree := ordering.Eliminate(ranked)
	for v, parent := range tree {
		if chain && parent >= 0 {
			tree[v] = v - 1
		}
	}
	size := func(v int) float64 { return float64(p.Variables[ranking[v]].Size) }
	bits := make([]float64, len(tree))
	for v, parent := range tree {
		if bits[v] = math.Log2(size(v)); parent >= 0 {
			bits[v] += bits[parent]
		}
		s.branchBits = max(s.branchBits, bits[v])
	}
	s.depth = tree.Depth()
	separators, length := tree.Separators(ranked, maxSeparators)
	if length > maxSeparators {
		s.entries, s.work, s.allowedWork, s.width = beyondCounting, beyondCounting, beyondCounting, s.depth
		return s
	}

	pruning := make([][]int, len(tree)) // the constraints that forbid something, by their lowest variable
	for c, share := range allowed {
		if scope := p.Constraints[c].Scope; share < 1 && len(scope) > 0 {
			lowest := place[slices.MaxFunc(scope, func(a, b int) int { return place[a] - place[b] })]
			pruning[lowest] = append(pruning[lowest], c)
		}
	}
	joinedAt := slices.Repeat([]int{-1}, len(tree))
	for v, separator := range separators {
		entries, share := 1.0, 1.0
		for _, u := range append(slices.Clip(separator), v) { // rising, so a constraint's other variables come first
			joinedAt[u], entries = v, min(entries*size(u), beyondCounting)
			for _, c := range pruning[u] {
				if !slices.ContainsFunc(p.Constraints[c].Scope, func(x int) bool { return joinedAt[place[x]] != v }) {
					share *= allowed[c]
				}
			}
		}
		s.width, s.entries, s.work = max(s.width, len(separator)), s.entries+entries/size(v), s.work+entries
		if s.allowedWork += entries * share; entries == beyondCounting {
			s.entries, s.allowedWork = beyondCounting, beyondCounting
			break
		}
	}
	return s
}

// sampleCosts tries some combinations of each constraint, the same on every run.
func sampleCosts(p *dcop.Problem) (allowed []float64, mostlyFree bool) {
	samples := max(4, min(64, 1<<20/(1+len(p.Constraints))))
	random, free, tried := rand.New(rand.NewPCG(0, 0)), 0, 0
	allowed = make([]float64, len(p.Constraints))
	var values []int
	for i, c := range p.Constraints {
		best, atBest, finite := math.Inf(1), 0, 0
		for range samples {
			values = values[:0]
			for _, v := range c.Scope {
				values = append(values, random.IntN(p.Variables[v].Size))
			}
			cost := c.Cost(values)
			if p.Maximize {
				cost = -cost
			}
			if cost < best {
				best, atBest = cost, 0
			}
			if cost == best {
				atBest++
			}
			if !math.IsInf(cost, 0) {
				finite++
			}
		}
		allowed[i] = float64(max(finite, 1)) / float64(samples)
		free, tried = free+atBest, tried+samples
	}
	return allowed, 2*free > tried
}
