package kopt

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

const (
	// The simplex is dense. Past these sizes it takes too long, and a formula stands in.
	maxScopes = 40
	maxGroups = 5000

	tolerance = 1e-9
)

// program solves the linear-fractional program. It gives 0, which is always true, if it cannot.
//
// Let x be each constraint's reward at the k-optimum, and y at the global one. At worst, all other
// rewards are 0. No connected group of up to k variables gains by taking its globally best values:
//
//	minimise Σx / Σy,  where  Σ x that the group touches ≥ Σ y that lie inside it.
//
// What is solved is the dual of its linear form: weigh the groups so that those that touch any one
// constraint weigh at most 1, and those that hold any one weigh at least the share. Any weights at
// all prove some share, so it is worked out afresh from them, and does not rest on the solver.
func (g *graph) program(ctx context.Context, k int) float64 {
	if len(g.scopes) > maxScopes || ctx.Err() != nil {
		return 0
	}
	groups := g.groups(k)
	if groups == nil {
		return 0
	}
	// The rows are "touch" and then "hold", by scope. The columns are groups, the share, and slacks.
	scopes, share := len(g.scopes), len(groups)
	a := mat.NewDense(2*scopes, share+1+2*scopes, nil)
	b, cost, basis := make([]float64, 2*scopes), make([]float64, share+1+2*scopes), make([]int, 2*scopes)
	cost[share] = -1
	for s, scope := range g.scopes {
		for column, group := range groups {
			if inside := overlap(scope, group); inside > 0 {
				a.Set(s, column, 1)
				a.Set(scopes+s, column, -float64(inside/len(scope)))
			}
		}
		a.Set(scopes+s, share, 1)
		b[s] = 1
	}
	for row := range basis {
		basis[row] = share + 1 + row
		a.Set(row, basis[row], 1)
		b[row] += tolerance * float64((row*row*row)%97+row+1) // ties make the simplex stall
	}
	_, solution, err := lp.Simplex(cost, a, b, tolerance, basis)
	if err != nil {
		return 0
	}
	touch, hold := make([]float64, scopes), make([]float64, scopes)
	for column, weight := range solution[:share] {
		for s := range g.scopes {
			touch[s] += max(0, weight) * a.At(s, column)
			hold[s] -= max(0, weight) * a.At(scopes+s, column)
		}
	}
	return slices.Min(hold) / max(slices.Max(touch), tolerance)
}

// programForPairs is the program's value for k = 2 and binary constraints, at any size. The
// groups are then the constraints themselves, and the worst case puts all of x on the one that
// touches most.
func (g *graph) programForPairs() float64 {
	most := 0
	for _, scope := range g.scopes {
		most = max(most, len(g.on[scope[0]])+len(g.on[scope[1]])-1)
	}
	return 1 / float64(most)
}

// groups lists the sets of up to k variables that are made of whole scopes and are connected, or
// nil if there are too many. A variable in no whole scope of its group would only add to x.
func (g *graph) groups(k int) [][]int {
	var groups [][]int
	seen := map[string]bool{}
	add := func(variables []int) {
		slices.Sort(variables)
		variables = slices.Compact(variables)
		if key := fmt.Sprint(variables); len(variables) <= k && !seen[key] {
			seen[key], groups = true, append(groups, variables)
		}
	}
	for _, scope := range g.scopes {
		add(slices.Clone(scope))
	}
	for i := 0; i < len(groups); i++ {
		if len(groups) > maxGroups {
			return nil
		}
		for _, scope := range g.scopes {
			if inside := overlap(scope, groups[i]); inside > 0 && len(groups[i])+len(scope)-inside <= k {
				add(slices.Concat(groups[i], scope))
			}
		}
	}
	return groups
}

// overlap counts a scope's variables that are in a group.
func overlap(scope, group []int) int {
	count := 0
	for _, v := range scope {
		if slices.Contains(group, v) {
			count++
		}
	}
	return count
}
