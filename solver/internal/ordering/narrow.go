package ordering

import (
	"context"
	"slices"
)

// effort bounds the steps of the two heuristics that are not linear. Past it they rank the rest
// by preference alone: a graph that takes so long has no narrow or shallow tree to find.
const effort = 30_000_000

// mayGoOn reports whether a heuristic has effort and time left.
func mayGoOn(ctx context.Context, steps int) bool { return steps < effort && ctx.Err() == nil }

// minFill ranks from the bottom: it eliminates the variable whose neighbours lack the fewest edges
// among themselves, and adds those edges. That keeps separators, and so DPOP's tables, small.
func minFill(ctx context.Context, g Graph) []int {
	n := len(g)
	left := make(Graph, n)
	for v := range g {
		left[v] = slices.Clone(g[v])
	}
	mark, stamp, steps := make([]int, n), 0, 0
	markNeighbours := func(v int) {
		stamp++
		steps += len(left[v])
		for _, u := range left[v] {
			mark[u] = stamp
		}
	}
	// Of equal fills, the least preferred variable goes lowest.
	score := func(v int) int {
		missing := len(left[v]) * (len(left[v]) - 1)
		if mayGoOn(ctx, steps) {
			markNeighbours(v)
			for _, u := range left[v] {
				steps += len(left[u])
				for _, w := range left[u] {
					if mark[w] == stamp {
						missing--
					}
				}
			}
		}
		return missing*n - v
	}
	scores := make([]int, n)
	for v := range scores {
		scores[v] = score(v)
	}
	q := newQueue(scores)
	order := make([]int, n)
	for i := n - 1; i >= 0; i-- {
		v := q.take()
		order[i] = v
		if !mayGoOn(ctx, steps) {
			continue
		}
		for _, u := range left[v] {
			left[u] = slices.DeleteFunc(left[u], func(w int) bool { return w == v })
		}
		for _, u := range left[v] {
			markNeighbours(u)
			for _, w := range left[v] {
				if w == u || mark[w] == stamp {
					continue
				}
				// Those next to both ends of the new edge lack one fewer, seen from each end.
				steps += len(left[w])
				for _, x := range left[w] {
					if mark[x] == stamp {
						q.rescore(x, q.score[x]-n)
					}
				}
				left[u] = append(left[u], w)
			}
		}
		for _, u := range left[v] {
			q.rescore(u, score(u))
		}
	}
	return order
}

// shallowest tries three rankings, and keeps the one whose tree has the fewest levels.
func shallowest(ctx context.Context, g Graph) []int {
	var best []int
	least := len(g) + 1
	for _, order := range [][]int{depthFirst(g), dissect(ctx, g), minFill(ctx, g)} {
		if depth := Eliminate(g.Renumber(order, places(order))).Depth(); depth < least {
			best, least = order, depth
		}
	}
	return best
}

// dissect ranks from the top: it takes the variable that splits what is left best, then goes on
// in each part.
func dissect(ctx context.Context, g Graph) []int {
	d := dissection{g: g, taken: make([]bool, len(g)), visits: make([]visit, len(g))}
	order := make([]int, 0, len(g))
	for v := range g {
		for !d.taken[v] {
			top := v
			if mayGoOn(ctx, d.steps) {
				top = d.bestCut(v)
			}
			d.taken[top] = true
			order = append(order, top)
		}
	}
	return order
}

type dissection struct {
	g      Graph
	taken  []bool
	visits []visit
	part   []int
	clock  int
	steps  int
}

// visit is what Hopcroft and Tarjan's search for cut vertices learns of one variable.
type visit struct {
	time, low       int
	below           int // variables in its subtree, itself included
	cutOff, largest int // variables in all parts below it that its removal frees, and in the largest
	degree          int
}

// bestCut picks from the part that holds start: a variable whose removal frees at least a tenth of
// the part, as evenly as possible, or else the one with the most neighbours left.
func (d *dissection) bestCut(start int) int {
	d.part = d.part[:0]
	d.search(start, d.clock)
	n := len(d.part)
	best, bestRest := start, n+1
	for _, v := range d.part {
		rest := max(d.visits[v].largest, n-1-d.visits[v].cutOff)
		if rest*10 > n*9 {
			rest = n
		}
		if rest < bestRest || rest == bestRest && d.visits[v].degree > d.visits[best].degree {
			best, bestRest = v, rest
		}
	}
	return best
}

// search visits what can be reached from v and has not been since the given time.
func (d *dissection) search(v, since int) {
	d.clock++
	d.steps += 4 * (1 + len(d.g[v]))
	d.part = append(d.part, v)
	here := &d.visits[v]
	*here = visit{time: d.clock, low: d.clock, below: 1}
	for _, u := range d.g[v] {
		if d.taken[u] {
			continue
		}
		here.degree++
		there := &d.visits[u]
		if there.time > since {
			here.low = min(here.low, there.time)
			continue
		}
		d.search(u, since)
		here.low = min(here.low, there.low)
		here.below += there.below
		if there.low >= here.time {
			here.cutOff += there.below
			here.largest = max(here.largest, there.below)
		}
	}
}
