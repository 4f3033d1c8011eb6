package ordering

import (
	"cmp"
	"container/heap"
	"context"
	"slices"
)

// Names are the orders that [Rank] knows.
var Names = []string{"domain", "degree", "small-tree", "connected", "min-fill", "input"}

// Rank lists the variables, highest first, by the named order.
//
// In a chain, "domain" sorts by rising domain size and "degree" by falling number of neighbours.
// For a tree they steer a depth-first search, so that every parent is a neighbour.
// Once ctx has ended, the slow heuristics settle for a poorer ranking.
func Rank(ctx context.Context, name string, g Graph, sizes []int, chain bool) []int {
	ranking := make([]int, len(g))
	for v := range ranking {
		ranking[v] = v
	}
	if name == "input" {
		return ranking
	}
	slices.SortFunc(ranking, func(a, b int) int {
		byDomain, byDegree := cmp.Compare(sizes[a], sizes[b]), cmp.Compare(len(g[b]), len(g[a]))
		if name == "domain" {
			return cmp.Or(byDomain, byDegree, a-b)
		}
		return cmp.Or(byDegree, byDomain, a-b)
	})
	// From here on a lower number is a better variable, which settles every tie.
	preferred := g.Renumber(ranking, places(ranking))
	var order []int
	switch {
	case name == "small-tree":
		order = shallowest(ctx, preferred)
	case name == "min-fill":
		order = minFill(ctx, preferred)
	case name == "connected":
		order = mostConnected(preferred)
	case chain:
		return ranking
	default:
		order = depthFirst(preferred)
	}
	for i, v := range order {
		order[i] = ranking[v]
	}
	return order
}

// depthFirst lists the variables as a depth-first search meets them.
func depthFirst(g Graph) []int {
	order := make([]int, 0, len(g))
	seen := make([]bool, len(g))
	tried := make([]int, len(g))
	var path []int
	enter := func(v int) {
		if !seen[v] {
			seen[v] = true
			order, path = append(order, v), append(path, v)
		}
	}
	for root := range g {
		for enter(root); len(path) > 0; {
			if v := path[len(path)-1]; tried[v] < len(g[v]) {
				tried[v]++
				enter(g[v][tried[v]-1])
			} else {
				path = path[:len(path)-1]
			}
		}
	}
	return order
}

// mostConnected always takes the variable with the most neighbours already taken (maximum
// cardinality search), so that a chain meets its constraints early.
func mostConnected(g Graph) []int {
	q := newQueue(make([]int, len(g)))
	order := make([]int, 0, len(g))
	for q.Len() > 0 {
		v := q.take()
		order = append(order, v)
		for _, u := range g[v] {
			q.rescore(u, q.score[u]-1)
		}
	}
	return order
}

// queue yields the variable with the lowest score, and of those the lowest number.
type queue struct {
	score []int
	heap  []int
	index []int // of each variable in heap; −1 once taken
}

func newQueue(score []int) *queue {
	q := &queue{score: score, heap: make([]int, len(score)), index: make([]int, len(score))}
	for v := range score {
		q.heap[v], q.index[v] = v, v
	}
	heap.Init(q)
	return q
}

func (q *queue) take() int { return heap.Pop(q).(int) }

// rescore changes the score of a variable, unless it has been taken.
func (q *queue) rescore(v, score int) {
	if q.index[v] >= 0 {
		q.score[v] = score
		heap.Fix(q, q.index[v])
	}
}

func (q *queue) Len() int { return len(q.heap) }

func (q *queue) Less(i, j int) bool {
	a, b := q.heap[i], q.heap[j]
	return q.score[a] < q.score[b] || q.score[a] == q.score[b] && a < b
}

func (q *queue) Swap(i, j int) {
	q.heap[i], q.heap[j] = q.heap[j], q.heap[i]
	q.index[q.heap[i]], q.index[q.heap[j]] = i, j
}

func (q *queue) Push(any) { panic("ordering: the queue only shrinks") }

func (q *queue) Pop() any {
	v := q.heap[len(q.heap)-1]
	q.heap, q.index[v] = q.heap[:len(q.heap)-1], -1
	return v
}
