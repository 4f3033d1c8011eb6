package ordering

// Tree gives each variable's parent, or −1 at a root. Variables are numbered by rank, so a
// parent's number is below its children's.
type Tree []int

// Chain is the tree of n variables in one branch.
func Chain(n int) Tree {
	t := make(Tree, n)
	for v := range t {
		t[v] = v - 1
	}
	return t
}

// Eliminate builds the pseudo-tree of a graph that is numbered by rank. It is Liu's elimination
// tree, and takes almost linear time, since the induced edges are never made.
func Eliminate(g Graph) Tree {
	t := make(Tree, len(g))
	shortcut := make([]int, len(g)) // towards the root of the subtree built so far
	for v := len(g) - 1; v >= 0; v-- {
		t[v], shortcut[v] = -1, -1
		for _, u := range g[v] {
			for u > v {
				next := shortcut[u]
				shortcut[u] = v
				if next < 0 {
					t[u] = v
				}
				u = next
			}
		}
	}
	return t
}

// Depth is the number of variables on the longest branch.
func (t Tree) Depth() int {
	depths := make([]int, len(t))
	deepest := 0
	for v, parent := range t {
		depths[v] = 1
		if parent >= 0 {
			depths[v] += depths[parent]
		}
		deepest = max(deepest, depths[v])
	}
	return deepest
}

// Children lists each variable's children, ascending.
func (t Tree) Children() [][]int {
	counts := make([]int, len(t))
	for _, parent := range t {
		if parent >= 0 {
			counts[parent]++
		}
	}
	children := Lists[int](counts)
	for v, parent := range t {
		if parent >= 0 {
			children[parent] = append(children[parent], v)
		}
	}
	return children
}

// Separators lists, for each variable, its parent and the ancestors that are neighbours of it or
// of a descendant, ascending. It also returns their total length, and no lists if that is above most.
func (t Tree) Separators(g Graph, most int64) ([][]int, int64) {
	counts := make([]int, len(t))
	total := int64(0)
	t.walkSeparators(g, func(v, _ int) bool {
		counts[v]++
		total++
		return total <= most
	})
	if total > most {
		return nil, total
	}
	separators := Lists[int](counts)
	t.walkSeparators(g, func(v, ancestor int) bool {
		separators[v] = append(separators[v], ancestor)
		return true
	})
	return separators, total
}

// walkSeparators visits each variable with each member of its separator, while visit agrees.
// An ancestor belongs to the separators along the paths up from its lower neighbours.
func (t Tree) walkSeparators(g Graph, visit func(v, ancestor int) bool) {
	latest := make([]int, len(t)) // the last ancestor visited with, plus 1
	for ancestor := range t {
		for _, v := range g[ancestor] {
			for ; v > ancestor && latest[v] != ancestor+1; v = t[v] {
				latest[v] = ancestor + 1
				if !visit(v, ancestor) {
					return
				}
			}
		}
	}
	for v, parent := range t {
		if parent >= 0 && latest[v] != parent+1 && !visit(v, parent) {
			return
		}
	}
}
