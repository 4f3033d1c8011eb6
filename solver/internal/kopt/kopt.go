// Package kopt bounds how good a k-optimum is: an assignment that no k variables can improve
// (Pearce and Tambe, "Lower Bounds on the Quality of k-optimal DCOP Solutions with Respect to the
// Global Optimum", 2007).
//
// If no reward is negative, a k-optimum earns at least a share of the best reward. The share
// depends on k and the constraint graph alone. It is 0 if any constraint has more than k variables.
//
// The paper's formulas cover any graph, rings and stars. The tight share for a given graph is the
// least value of a linear-fractional program (see [program]).
package kopt

import (
	"context"
	"fmt"
	"slices"
)

// The ways in which a share is found.
const (
	ByWhole   = "k covers every variable"
	ByAny     = "formula for any graph"
	ByRing    = "formula for a ring"
	ByStar    = "formula for a star"
	ByProgram = "linear-fractional program"
)

// Share is what any k-optimum is sure to earn, given the constraints' scopes, and how that was
// found. Of several components, the worst decides.
func Share(ctx context.Context, scopes [][]int, k int) (float64, string) {
	share, method := 1.0, ByWhole
	for _, g := range components(scopes) {
		if s, m := g.share(ctx, k); s < share {
			share, method = s, m
		}
	}
	return share, method
}

// anyGraph is C(n−m, k−m) / (C(n,k) − C(n−m,k)), for n variables and arity m ≤ k < n.
func anyGraph(n, m, k int) float64 {
	// Over C(n,k), these are the chances that k variables hold all of a scope, and some of it.
	all, some := 1.0, 0.0
	for i := range m {
		all *= float64(k-i) / float64(n-i)
		some += (1 - some) * min(1, float64(k)/float64(n-i))
	}
	return all / some
}

func ring(k int) float64 { return float64(k-1) / float64(k+1) }

func star(n, k int) float64 { return float64(k-1) / float64(n-1) }

// graph is one component, with its variables numbered from 0.
type graph struct {
	scopes [][]int // distinct, of two variables or more
	on     [][]int // by variable, the scopes that hold it
}

// components leaves out unary and repeated scopes, whose rewards can join another's.
func components(scopes [][]int) []*graph {
	var distinct [][]int
	on, seen := map[int][]int{}, map[string]bool{}
	for _, scope := range scopes {
		scope = slices.Sorted(slices.Values(scope))
		if key := fmt.Sprint(scope); len(scope) > 1 && !seen[key] {
			seen[key] = true
			for _, v := range scope {
				on[v] = append(on[v], len(distinct))
			}
			distinct = append(distinct, scope)
		}
	}
	var graphs []*graph
	taken, number := make([]bool, len(distinct)), map[int]int{}
	for first := range distinct {
		g := &graph{}
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if taken[queue[0]] {
				continue
			}
			taken[queue[0]] = true
			scope := distinct[queue[0]]
			for i, v := range scope {
				if _, known := number[v]; !known {
					number[v], g.on, queue = len(g.on), append(g.on, nil), append(queue, on[v]...)
				}
				scope[i] = number[v]
				g.on[scope[i]] = append(g.on[scope[i]], len(g.scopes))
			}
			g.scopes = append(g.scopes, scope)
		}
		if len(g.scopes) > 0 {
			graphs = append(graphs, g)
		}
	}
	return graphs
}

func longest(lists [][]int) int {
	return len(slices.MaxFunc(lists, func(a, b []int) int { return len(a) - len(b) }))
}

func (g *graph) share(ctx context.Context, k int) (float64, string) {
	n, edges, arity, degree := len(g.on), len(g.scopes), longest(g.scopes), longest(g.on)
	switch {
	case k >= n:
		return 1, ByWhole
	case k < arity:
		return 0, ByAny
	case arity == 2 && edges == n*(n-1)/2:
		return anyGraph(n, 2, k), ByAny
	case arity == 2 && edges == n && degree == 2:
		return ring(k), ByRing
	case arity == 2 && edges == n-1 && degree == n-1:
		return star(n, k), ByStar
	case k == 2:
		return g.programForPairs(), ByProgram
	}
	share, method := anyGraph(n, arity, k), ByAny
	if arity == 2 && degree == 2 {
		share, method = ring(k), ByRing // a chain is a ring with one reward of 0
	}
	if tight := g.program(ctx, k); tight > share*(1+tolerance) {
		return tight, ByProgram
	}
	return share, method
}
